//go:build unix

package e2e_test

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

func awkwardFiles() tree {
	return tree{
		"with space.txt": "a", `quo'te"s.txt`: "b", "$HOME `id` !x.txt": "c", "-rf": "d", "line\nbreak.txt": "e",
		"café/naïve.txt": "f", `back\slash.txt`: "g", "star*[1]?.txt": "h", " padded ": "i", "empty.txt": "",
		"empty": emptyFolder, "bin/run": executable + "#!/bin/sh\n", "latest": linkTo + "bin/run", "café/up": linkTo + "..",
		strings.Repeat("long/", 30) + strings.Repeat("n", 200): "j",
	}
}

func TestFilesArriveExactlyOnEveryKindOfHost(t *testing.T) {
	t.Parallel()
	for name, options := range map[string]sshtest.Options{
		"plain":        {},
		"busybox":      {BusyBox: true},
		"tcsh":         {Shell: "tcsh", Greeting: "Welcome!"},
		"fish":         {Shell: "fish"},
		"unprivileged": {Unprivileged: true, Config: []string{"MaxSessions 1"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newShop(t, options)
			s.Base = filepath.Join(s.server.Home, "it's $ite!")
			s.Target = filepath.Join(s.Base, "plugins", "shop")
			s.set("project", "site", record{"base_path": s.Base})
			files := awkwardFiles()
			maps.Copy(files, tree{"old/moves.php": "moved", "becomes-folder": "file", "becomes-file/a": "a"})
			_, first := s.ship("1.0.0", files)
			wantFields(t, first, map[string]string{"status": "deployed", "release": "1", "remote_version": "1.0.0", "warnings.#": "1"})
			wantText(t, first, "warnings.0", "did not exist, and was made")

			files = awkwardFiles()
			maps.Copy(files, tree{"new/moves.php": "moved", "becomes-folder/a": "a", "becomes-file": "file", "bin/run": "#!/bin/sh\n"})
			_, second := s.ship("1.1.0", files)
			wantFields(t, second, map[string]string{
				"release": "2", "warnings": "", "files": `{"added":3,"changed":2,"removed":3,"unchanged":13}`,
				"switch": map[bool]string{true: "rename", false: "exchange"}[options.BusyBox],
			})
			wantFields(t, s.deploy(0, "--check"), map[string]string{"component_status": "up_to_date", "drift": "[]", "missing_files": ""})
			s.wantTidy()
			if got := s.server.Connections(); got != 3 {
				t.Errorf("three commands made %d connections", got)
			}
		})
	}
}

func TestOnlyWhatTheHostLacksIsSent(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	files := tree{"big.bin": noise(1 << 20), "private.txt": "p"}
	s.ship("1.0.0", files)
	before := s.server.Sent()

	files["new.sh"] = executable + "x"
	s.release("1.0.1", files)
	must(t, os.Chmod(filepath.Join(s.Source, "dist", "private.txt"), 0o600))
	s.deploy(0)
	if sent := s.server.Sent() - before; sent > 40<<10 {
		t.Errorf("sent %d bytes to change one small file", sent)
	}
	if modes := s.shell(s.Target, "stat -c %a . big.bin private.txt new.sh"); modes != "775\n664\n620\n775" {
		t.Errorf("the modes are %q", modes)
	}
}

func TestArchivesAreUnpackedHere(t *testing.T) {
	t.Parallel()
	for name, fields := range map[string]record{
		"zip with a top folder": {"build_artifact": "shop.zip", "build_command": "cp -a dist shop && zip -qry shop.zip shop"},
		"zip with unzip": {
			"build_artifact": "*.zip", "build_command": "cd dist && zip -qry ../shop-1.zip .", "extract_command": "unzip -qo {artifact} && rm {artifact}",
		},
		"tarball": {"build_artifact": "shop.tgz", "build_command": "tar -czf shop.tgz -C dist ."},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newShop(t, sshtest.Options{BusyBox: true})
			s.configure(fields)
			_, result := s.ship("1.0.0", tree{"bin/run": executable + "x", "latest": linkTo + "bin/run", "empty": emptyFolder})
			wantFields(t, result, map[string]string{"build_exit_code": "0", "deploy_exit_code": "0", "files.added": "3"})
			wantFields(t, s.deploy(0, "--check"), map[string]string{"component_status": "up_to_date"})
		})
	}
}

func TestABadArtifactTouchesNoServer(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.release("2.0.0", nil)
	for build, complaint := range map[string]string{
		"echo '<!DOCTYPE html><p>Not found' >shop.zip":                               "web page",
		"zip -qr whole.zip dist && head -c 100 whole.zip >shop.zip":                  "corrupt",
		"echo 'Version: 1.4.0' >dist/shop.php && cd dist && zip -q ../shop.zip *":    "says 1.4.0, but the local version is 2.0.0",
		"mkdir -p out && cd out && ln -sf /etc/passwd link && zip -qy ../shop.zip *": "leaves the tree",
		"true": "no artifact",
	} {
		s.configure(record{"build_artifact": "shop.zip", "build_command": "rm -f shop.zip; " + build})
		result := s.deploy(1)
		wantText(t, result, "error", complaint)
		wantFields(t, result, map[string]string{"error_code": "deploy.invalid_artifact"})
	}
	if left := readTree(t, s.Base); len(left) > 0 {
		t.Errorf("the server has %v", left)
	}
}

func TestAnExtractCommandRunsInAnEmptyStage(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	s.configure(record{
		"build_artifact": "it's.tar", "build_command": `tar -cf "it's.tar" -C dist .`,
		"extract_command": `ls -A >../seen && mv ../seen . && tar -xf "{{artifact}}" -C {targetDir}`,
	})
	want := s.release("1.0.0", tree{"a.txt": "a"})
	s.deploy(0)
	want["seen"] = ".homeboy-it's.tar\n"
	s.wantLive(want)

	s.release("1.1.0", nil)
	for command, fields := range map[string]map[string]string{
		"true":                              {"error_code": "deploy.invalid_artifact"},
		"touch half; echo no room; exit 7":  {"deploy_exit_code": "7", "error": "extract_command failed with exit status 7: no room"},
		"echo 'Version: 0.9.0' >./shop.php": {"error_code": "deploy.invalid_artifact"},
	} {
		s.configure(record{"extract_command": command})
		wantFields(t, s.deploy(1), fields)
		s.wantLive(want)
	}
	s.wantTidy()
}

func TestAFileReplacesOnlyItself(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	s.configure(record{"build_artifact": "dist/shop.php"})
	s.edit(tree{"neighbour": "stays", "shop.php": "Version: 0.1.0"})
	for _, version := range []string{"1.0.0", "1.1.0"} {
		want := s.release(version, nil)
		wantFields(t, s.deploy(0), map[string]string{"remote_version": version, "files.changed": "1", "files.removed": "0"})
		want["neighbour"] = "stays"
		s.wantLive(want)
	}
	s.deploy(0)
	s.edit(tree{"neighbour": "edited", "another": "added"})
	wantFields(t, s.deploy(0, "--check"), map[string]string{"drift": "[]"})
	s.edit(tree{"shop.php": "edited"})
	wantFields(t, s.deploy(1), map[string]string{"drift": `[{"path":"shop.php","change":"modified"}]`})
}

func TestABasePathMayStartAtHome(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	for _, base := range []string{"~/www", "www"} {
		s.set("project", "site", record{"base_path": base})
		_, result := s.ship("1.0.0", nil)
		wantFields(t, result, map[string]string{"remote_path": s.Target})
	}
}
