package version_test

import (
	"bytes"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"pgregory.net/rapid"

	"homeboy/domain/component"
	"homeboy/domain/extension"
	"homeboy/domain/settings"
	"homeboy/domain/textfile"
	"homeboy/domain/version"
	"homeboy/ports"
)

// folder holds files in memory, under the path ".".
type folder struct {
	ports.FileReader

	files fstest.MapFS
}

func (f folder) ReadFile(path string, _ int64) ([]byte, error) {
	return f.files.ReadFile(filepath.ToSlash(path))
}

func (f folder) ReadDir(path string) ([]fs.DirEntry, error) {
	return f.files.ReadDir(filepath.ToSlash(path))
}
func (folder) RealPath(path string) (string, error) { return path, nil }

func holding(name string, data []byte) folder { return folder{files: fstest.MapFS{name: {Data: data}}} }

func (f folder) plan(to string, targets ...component.VersionTarget) (version.Plan, []error) {
	reader := version.NewReader(f, nil, extension.NewRegistry(ports.Workstation{}, f))
	return reader.Plan(".", component.Component{VersionTargets: targets}, to)
}

func TestNext(t *testing.T) {
	for _, test := range [][4]string{
		{"1.2.3", "major", "", "2.0.0"},
		{"1.2", "patch", "", "1.2.1"},
		{"1.2.3.4", "minor", "", "1.3.0.0"},
		{"1.3.0-rc.1", "patch", "", "1.3.0"},
		{"1.3.0-rc.1", "minor", "", "1.4.0"},
		{"1.2.3+b7", "patch", "rc", "1.2.4-rc.1"},
		{"1.3.0-rc.9", "minor", "rc", "1.3.0-rc.10"},
		{"1.3.0-beta.2", "patch", "rc", "1.3.0-rc.1"},
		{"1.3.0-rc.2", "major", "rc", "2.0.0-rc.1"},
		{"1.3.0-rc.2", "patch", "beta", ""},
		{"1.2.3", "patch", "r c", ""},
		{"2024.01.05", "patch", "", "2024.01.06"},
		{"2.2.0.dev", "patch", "", "2.2.0"},
		{"2.2.0rc1", "minor", "", "2.3.0"},
		{"2.2.0.post1", "patch", "", "2.2.1"},
		{"trunk", "patch", "", ""},
	} {
		if got, err := version.Next(test[0], version.Bump(test[1]), test[2]); got != test[3] || (err != nil) != (got == "") {
			t.Errorf("%q gave %q, %v", test, got, err)
		}
	}
}

func TestPlanListsEveryProblem(t *testing.T) {
	files := holding("a", []byte("x=1.2.0 y=1.1.0"))
	target := func(file, pattern string) component.VersionTarget {
		return component.VersionTarget{File: file, Pattern: pattern}
	}
	if plan, problems := files.plan("2.0.0", target("a", `=(\S+)`), target("a", `z(.)`), target("b", `(.)`)); len(problems) != 3 || plan.Edits != nil {
		t.Errorf("the problems are %v", problems)
	}
	if _, problems := files.plan("2.0.0-rc.1", target("a", `x=([0-9.]+)`)); len(problems) != 1 {
		t.Errorf("a pattern that cannot hold a prerelease gave %v", problems)
	}
}

// Each manifest has OWN for its version, among dependencies at the old and the new one.
func TestADetectedTargetChangesOnlyItsOwnBytes(t *testing.T) {
	manifests := [][2]string{
		{"package.json", "{\n\"version\": \"OWN\",\n\"a\": {\"version\": \"1.2.0\"}}"},
		{"composer.json", "{\"note\": \"}\\\"\", \"r\": [{\"p\": {\n\"version\": \"1.2.0\"}}],\n\"version\": \"OWN\", \"z\": {\"version\": \"1.10.0-rc.1\"}}"},
		{"Cargo.toml", "[dependencies.a]\nversion = \"1.2.0\"\n[package]\nrust-version = \"1.2.0\"\n\nversion = \"OWN\"\n[dependencies.b]\nversion = \"11.2.0\""},
		{"pyproject.toml", "[project]\ndynamic = [\"version\"]\n[tool.x]\nversion = \"1.2.0\"\n[tool.poetry]\nversion = 'OWN'"},
		{"shop.php", "<?php\n/* lib caf\xe9\nVersion: 1.2.0 */\n/**\n * Plugin Name: Shop\n * Version: OWN\n */\n// Version: 1.2.0"},
		{"style.css", "/*\nVersion: OWN\nTheme Name: Shop\n*/\n/* Version: 1.2.0 */"},
	}
	rapid.Check(t, func(t *rapid.T) {
		manifest := rapid.SampledFrom(manifests).Draw(t, "manifest")
		text := strings.ReplaceAll(manifest[1]+rapid.SampledFrom([]string{"", "\n"}).Draw(t, "end"), "\n", rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "ending"))
		encoding := textfile.Detect([]byte(rapid.SampledFrom([]string{"", "\xef\xbb\xbf", "\xff\xfe", "\xfe\xff", "a\x00"}).Draw(t, "start")))
		at := func(own string) []byte { return encoding.Encode(strings.Replace(text, "OWN", own, 1)) }
		files := holding(manifest[0], at("1.2.0"))
		found, _ := version.Detect(files, ".", settings.Builtin().Defaults.VersionCandidates)
		if len(found) != 1 {
			t.Fatalf("detected %v", found)
		}
		plan, problems := files.plan("1.10.0-rc.1", found[0].VersionTarget, found[0].VersionTarget)
		if len(plan.Edits) != 1 || !bytes.Equal(plan.Edits[0].After, at("1.10.0-rc.1")) {
			t.Fatalf("the edits are %q: %v", plan.Edits, problems)
		}
	})
}

func TestDetectTakesNoDependency(t *testing.T) {
	for name, text := range map[string]string{
		"package.json":   `{"volta": {"version": "1.2.0"}}`,
		"Cargo.toml":     "[package]\nversion.workspace = true\n[dependencies.a]\nversion = \"1.2.0\"\n",
		"pyproject.toml": "[project]\nreadme = '''\nversion = \"1.2.0\"\n'''\n",
		"shop.php":       "<?php\n/* Plugin Name: Shop */\n/* Version: 1.2.0 */",
	} {
		if found, _ := version.Detect(holding(name, []byte(text)), ".", settings.Builtin().Defaults.VersionCandidates); found != nil {
			t.Errorf("detected %v", found)
		}
	}
}
