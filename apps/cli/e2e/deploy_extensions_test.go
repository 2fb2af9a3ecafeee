//go:build unix

package e2e_test

import (
	"maps"
	"path/filepath"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

// installKit writes the extension "kit" into the config folder.
func (s *shop) installKit(manifest record) {
	s.t.Helper()
	manifest["name"], manifest["version"] = "Kit", "1.0.0"
	writeTree(s.t, s.ConfigDir, tree{"extensions/kit/kit.json": asJSON(s.t, manifest)})
}

// overrideWith makes the shop ship a tarball that an extension's command installs.
func (s *shop) overrideWith(command string) (staging string) {
	s.t.Helper()
	staging = filepath.Join(filepath.Dir(s.Base), "staging")
	s.installKit(record{"deploy": record{"overrides": []record{{"path_pattern": "/plugins/", "staging_path": staging, "install_command": command}}}})
	s.configure(record{"build_artifact": "shop.tgz", "build_command": "tar -czf shop.tgz -C dist ."})
	return staging
}

const wipeAndUnpack = "rm -rf {{targetDir}} && mkdir {{targetDir}} && tar -xzf {{stagingArtifact}} -C {{targetDir}}"

func TestAnOverrideThatFailsIsUndone(t *testing.T) {
	t.Parallel()
	for name, options := range map[string]sshtest.Options{"plain": {Unprivileged: true}, "busybox": {BusyBox: true}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newShop(t, options)
			s.configure(record{"preserve": []string{"uploads", ".env"}})
			staging := s.overrideWith(wipeAndUnpack)
			s.ship("1.0.0", tree{"a.php": "a"})
			owned := tree{"uploads/photo.jpg": "photo", ".env": "secret"}
			s.edit(owned)
			want := s.release("1.1.0", tree{"a.php": "a", ".env": "seed", "uploads/index.php": ""})
			maps.Copy(want, owned)
			wantFields(t, s.deploy(0), map[string]string{"release": "2", "remote_version": "1.1.0", "warnings": ""})
			s.wantLive(want)

			s.release("1.2.0", nil)
			for command, complaint := range map[string]string{
				"true": "read back from the server is 1.1.0, not 1.2.0",
				"echo torn >{{targetDir}}/a.php; rm -r {{targetDir}}/uploads; exit 3": "exit status 3",
				"rm -rf {{targetDir}}": "missing",
			} {
				s.overrideWith(command)
				result := s.deploy(1)
				wantText(t, result, "error", complaint)
				wantFields(t, result, map[string]string{"rolled_back": "true", "remote_version": "1.1.0"})
				s.wantLive(want)
			}
			s.wantTidy()
			if left := readTree(t, staging); len(left) > 0 {
				t.Errorf("uploads were left: %v", left)
			}

			s.edit(tree{"a.php": "hotfix"})
			wantFields(t, s.deploy(1), map[string]string{"error_code": "deploy.drift"})
			s.configure(record{"deploy_strategy": "staged"})
			wantFields(t, s.deploy(0, "--overwrite-drift"), map[string]string{"remote_version": "1.2.0"})
		})
	}
}

func TestAnOverrideWhoseClientIsLostIsUndone(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	want, _ := s.ship("1.0.0", tree{"a.php": "a"})
	gate := s.newGate()
	s.overrideWith("rm {{targetDir}}/a.php; " + gate.command())
	s.release("1.1.0", nil)
	client, wait := s.start("deploy", "site", "shop", "--force")
	gate.await()
	must(t, client.Kill())
	wait()
	s.wantTidy()
	s.wantLive(want)
	s.overrideWith(wipeAndUnpack)
	_, result := s.ship("1.1.0", nil)
	wantFields(t, result, map[string]string{"release": "2", "adopted_release": ""})
}

func TestAnExtensionBuildsVerifiesHooksAndCleansUp(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.installKit(record{
		"settings": []record{{"id": "tone", "type": "text", "label": "Tone", "default": "plain"}},
		"build": record{
			"script_names": []string{"pack.sh"}, "pre_build_script": "before.sh", "artifact_pattern": "{local_path}/{component_id}.tar",
			"cleanup_paths": []string{"deps", "../outside", "link/inner"},
		},
		"hooks": hooks("echo {{first_install}} {{settings.tone}} >>{{base_path}}/log"),
		"deploy": record{
			"version_patterns": []record{{"extension": ".php", "pattern": `Version: (\S+)`}},
			"verifications": []record{
				{"path_pattern": "/themes/", "verify_command": "false"},
				{"path_pattern": "/plugins/", "verify_command": "cat {{targetDir}}/header", "verify_error_message": "no header in {{targetDir}}"},
			},
		},
	})
	writeTree(t, s.ConfigDir, tree{"extensions/kit/before.sh": executable + "#!/bin/sh\nmkdir -p deps; exit $(cat status)"})
	writeTree(t, s.Source, tree{"pack.sh": "tar -cf shop.tar -C dist .", "status": "6", "../outside/inner": "x", "link": linkTo + "../outside"})
	s.configure(record{"build_artifact": nil, "auto_cleanup": true, "version_targets": []record{{"file": "shop.php"}}, "extensions": record{"kit": record{"version": "^2"}}})
	s.exits(4, "deploy", "site", "shop", "--force")
	s.configure(record{"extensions": record{"kit": record{"version": "^1", "settings": record{"tone": "loud"}}}})
	s.exits(6, "build", "shop")

	writeTree(t, s.Source, tree{"status": "0"})
	good := s.release("1.0.0", tree{"header": "Plugin Name"})
	wantFields(t, s.deploy(0, "--keep-deps"), map[string]string{"build_command": "sh pack.sh", "remote_version": "1.0.0"})
	s.release("1.1.0", tree{"header": " \n"})
	wantText(t, s.deploy(1), "error", "no header in "+s.Target)
	s.wantLive(good)
	if !exists(filepath.Join(s.Source, "deps")) {
		t.Error("the dependencies went too soon")
	}
	s.ship("1.1.0", tree{"header": "Plugin Name"})
	if exists(filepath.Join(s.Source, "deps")) || !exists(filepath.Join(s.Dir, "outside/inner")) {
		t.Error("auto_cleanup did not remove exactly what is inside the component")
	}
	if got := sshtest.Read(t, filepath.Join(s.Base, "log")); got != "true loud\nfalse loud\nfalse loud\n" {
		t.Errorf("the hooks saw %q", got)
	}
}
