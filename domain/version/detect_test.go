package version_test

import (
	"context"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"homeboy/domain/version"
	"homeboy/ports"
)

// tree gives each file's text, with OWN where a maintainer changes it at each release.
type tree map[string]string

func (files tree) at(own string) folder {
	held := fstest.MapFS{".git/HEAD": {}}
	for name, text := range files {
		held[name] = &fstest.MapFile{Data: []byte(strings.ReplaceAll(text, "OWN", own))}
	}
	return folder{files: held}
}

// released is the history of a tree that was tagged at some versions.
type released struct {
	files tree
	tags  string
}

func (h released) Tracked(context.Context, string) ([]string, error) {
	return slices.Sorted(maps.Keys(h.files)), nil
}

func (h released) FileAt(_ context.Context, _, tag, path string) ([]byte, error) {
	return h.files.at(tag).ReadFile(path, 0)
}

func (h released) Tags(context.Context, string) ([]ports.GitTag, error) { return gitTags(h.tags), nil }

func (h released) AllTags(context.Context, string) ([]ports.GitTag, error) {
	return gitTags(h.tags), nil
}

const pluginHeader = "<?php\n/*\n * Plugin Name: Shop\n * Version: OWN\n */\n"

// Each tree is at 1.2.0, and has that number by chance too.
func maintainedTrees() map[string]released {
	const history = "1.0.0 1.1.0 1.2.0"
	return map[string]released{
		"a plugin with no history": {files: tree{
			"shop.php":             pluginHeader + "define( 'SHOP_VERSION', 'OWN' );\ndefine( 'SHOP_DB_VERSION', '1.2.0' );\n/** @since 1.2.0 */",
			"readme.txt":           "=== Shop ===\nStable tag: OWN\n\n== Changelog ==\n\n= 1.2.0 =\n",
			"includes/class.php":   "<?php class Shop {\n\tconst VERSION = 'OWN';\n\tconst MIN_PRO_VERSION = '1.2.0';\n}",
			"includes/upgrade.php": "<?php if ( version_compare( $version, '1.2.0' ) ) update_option( 'shop_version', '1.2.0' );",
			"css/rtl.css":          "/*\nTheme Name: Shop\nVersion: OWN\n*/",
			"lib/a/b/lib.php":      "<?php define( 'LIB_VERSION', '1.2.0' );",
			"vendor/lib.php":       "<?php const VERSION = '1.2.0';",
			"block.json":           `{"version": "1.2.0"}`,
		}},
		"a theme with history": {tags: history, files: tree{
			"style.css":         "/*\nTheme Name: Shop\nVersion: OWN\nStable tag: OWN\n*/",
			"sass/a/style.scss": "/*!\nTheme Name: Shop\nVersion: OWN\n*/",
			"functions.php":     "<?php\n/** @version OWN */\ndefine( 'SLIDER_VERSION', '1.2.0' );",
			"README.md":         "**Stable tag:** OWN\n\nNew in version 1.2.0: tabs.",
			"block.json":        `{"version": "OWN"}`,
			"cart.php":          "<?php\n/** @version 1.2.0 */",
		}},
		"an npm workspace": {tags: history, files: tree{
			"package.json":            `{"version": "OWN", "dependencies": {"left": "1.2.0"}}`,
			"packages/a/package.json": `{"name": "a", "version": "OWN"}`,
			"packages/b/package.json": `{"name": "b", "version": "OWN", "dependencies": {"a": "^OWN"}}`,
			"packages/c/package.json": `{"name": "c", "version": "1.2.0"}`,
			"package-lock.json": "{\"version\": \"OWN\", \"packages\": {\n\"\": {\"version\": \"OWN\"},\n\"node_modules/left\": {\"version\": \"1.2.0\"},\n" +
				"\"packages/a\": {\"version\": \"OWN\"},\n\"packages/b\": {\"version\": \"OWN\", \"dependencies\": {\"a\": \"^OWN\"}}}}",
		}},
		"a Python package": {files: tree{
			"pyproject.toml":       "[project]\ndynamic = [\"version\"]\n",
			".bumpversion.cfg":     "[bumpversion]\ncurrent_version = OWN\n",
			"src/shop/__init__.py": "__version__: str = \"OWN\"\nAPI_VERSION = \"1.2.0\"\n",
		}},
		"uv's lock": {files: tree{
			"pyproject.toml": "[project]\nversion = \"OWN\"\n",
			"uv.lock":        "name = \"a\"\nversion = \"1.2.0\"\nsource = { registry = \"r\" }\nname = \"shop\"\nversion = \"OWN\"\nsource = { editable = \".\" }\n",
		}},
		"a Go module beside its tools": {tags: history, files: tree{
			"go.mod": "module shop\n", "package.json": `{"version": "3.0.0"}`, "internal/build1/version.go": "const Version string = \"vOWN\"\n",
		}},
		"a Cargo workspace": {files: tree{
			"Cargo.toml":      "[workspace]\n[workspace.package]\nversion = \"OWN\"\n[workspace.dependencies]\nbase = { version = \"=OWN\", path = \"base\" }\nx = { version = \"1.2.0\" }\n",
			"base/Cargo.toml": "[package]\nname = \"base\"\nversion.workspace = true\n",
			"own/Cargo.toml":  "[package]\nname = \"own\"\nversion = \"1.2.0\"\n[dependencies]\nbase = { path = \"../base\", version = \"1\" }\n",
			"app/Cargo.toml": "[package]\nname = \"app\"\nversion = { workspace = true }\n\n[dependencies.base]\nversion = \"OWN\"\n\npath = \"../base\"\n" +
				"[dev-dependencies]\nown = { path = \"../own\", version = \"1.2.0\" }\n",
			"Cargo.lock.msrv": "[[package]]\nname = \"base\"\nversion = \"OWN\"\n",
			"Cargo.lock": "[[package]]\nname = \"app\"\nversion = \"OWN\"\ndependencies = [\n \"base OWN\",\n]\n\n[[package]]\nname = \"base\"\nversion = \"0.1.0\"\nsource = \"r\"\n\n" +
				"[[package]]\nname = \"base\"\nversion = \"OWN\"\n\n[[package]]\nname = \"own\"\nversion = \"1.2.0\"\n",
		}},
	}
}

func bumped(t *testing.T, history released, now folder, to string) map[string]string {
	t.Helper()
	found := version.Search{Files: now, History: history}.In(t.Context(), ".")
	plan, problems := now.plan(to, found.Stored()...)
	if problems != nil {
		t.Fatalf("with %+v: %v", found, problems)
	}
	after := map[string]string{}
	for name, file := range now.files {
		after[name] = string(file.Data)
	}
	for _, edit := range plan.Edits {
		after[edit.Path] = string(edit.After)
	}
	return after
}

func TestAReleaseChangesWhatTheMaintainerWould(t *testing.T) {
	for name, history := range maintainedTrees() {
		t.Run(name, func(t *testing.T) {
			after := bumped(t, history, history.files.at("1.2.0"), "1.3.0")
			for file, want := range history.files.at("1.3.0").files {
				if after[file] != string(want.Data) {
					t.Errorf("%s became:\n%s", file, after[file])
				}
			}
		})
	}
}

func TestTheStableTagTakesOnlyFinalVersionsAndMayLag(t *testing.T) {
	history := released{files: tree{"shop.php": pluginHeader, "readme.txt": "Stable tag: 1.1.0", "package.json": `{"version": "1.2.0"}`}}
	if after := bumped(t, history, history.files.at("1.2"), "1.3.0-rc.1"); after["readme.txt"] != "Stable tag: 1.1.0" {
		t.Errorf("a prerelease gave %q", after)
	}
	if after := bumped(t, history, history.files.at("1.2"), "1.3"); after["readme.txt"] != "Stable tag: 1.3" || after["package.json"] != `{"version": "1.3.0"}` {
		t.Errorf("a release gave %q", after)
	}
}

func TestTagsAloneGiveTheVersionWhereNoFileMoves(t *testing.T) {
	for _, files := range []tree{
		{"go.mod": "module shop\n", "main.go": "var version = \"0.0.0\"\n", "package.json": `{"version": "1.0.0"}`},
		{"package.json": `{"version": "0.0.0-development"}`},
	} {
		found := version.Search{Files: files.at(""), History: released{files, "1.1.0 1.2.0"}}.In(t.Context(), ".")
		if len(found.Targets) > 0 || !strings.Contains(found.Lack(), "1.2.0") {
			t.Errorf("found %+v", found)
		}
	}
}
