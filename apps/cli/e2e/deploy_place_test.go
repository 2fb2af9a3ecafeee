//go:build unix

package e2e_test

import (
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

func TestARemotePathMayStartAtHome(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	s.configure(record{"remote_path": "~/apps/shop"})
	s.Target = filepath.Join(s.server.Home, "apps", "shop")
	s.ship("1.0.0", nil)
	for remotePath, complaint := range map[string]string{"~": "base path", "~/www": "base path", "~/../x": "climbs out", "~other/x": "another user's home"} {
		s.configure(record{"remote_path": remotePath})
		wantText(t, s.deploy(1), "error", complaint)
	}
}

func TestALinkCannotHideThatTheTargetIsTheSite(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	writeTree(t, s.Base, tree{"index.php": "site", "up": linkTo + ".."})
	s.configure(record{"remote_path": "up/www"})
	s.release("1.0.0", nil)
	wantText(t, s.deploy(1), "error", "is really "+s.Base)
	if got := readTree(t, filepath.Dir(s.Base)); len(got) != 2 {
		t.Errorf("the server has %q", got)
	}
}

func TestComponentsDoNotWipeEachOtherOut(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.ship("1.0.0", tree{"lib/a.php": "a"})
	writeTree(t, s.Dir, tree{"other/dist/blog.php": "blog", "other/rates.php": "7", "other/tweaks.php": "tweak"})
	for id, where := range map[string][2]string{
		"blog": {"dist", "plugins/shop"}, "rates": {"rates.php", "plugins/shop"}, "tweaks": {"tweaks.php", "plugins/shop/lib/tweaks.php"},
	} {
		s.create("component", id, record{"local_path": filepath.Join(s.Dir, "other"), "build_artifact": where[0], "remote_path": where[1]})
		s.exits(0, "project", "components", "add", "site", id)
	}
	wantText(t, s.exits(1, "deploy", "site", "blog", "--force").get("data.results.0"), "error", `holds the component "shop"`)
	s.exits(0, "deploy", "site", "rates", "tweaks", "--force")

	want := s.release("1.1.0", tree{"lib/a.php": "mended"})
	s.deploy(0)
	want["rates.php"], want["lib/tweaks.php"] = "7", "tweak"
	got := readTree(t, s.Target)
	maps.DeleteFunc(got, func(name, _ string) bool { return strings.HasPrefix(name, ".homeboy/") })
	if wrong := differences(got, want); wrong != "" {
		t.Error(wrong)
	}
}

func TestAFirstInstallThatIsNestedIsRefused(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.release("1.0.0", nil)
	s.configure(record{"build_artifact": "shop.zip", "build_command": "cp -R dist shop && touch README && zip -qr shop.zip shop README"})
	wantText(t, s.deploy(1), "error", "one folder too deep")
}

func TestALaterStatePathWarnsOfTheEarlierState(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.ship("1.0.0", nil)
	s.set("project", "site", record{"state_path": "../state"})
	_, result := s.ship("1.1.0", nil)
	wantText(t, result, "warnings", "its earlier releases are in "+s.stateDir())
}

func TestATreeWithoutTheLiveVersionFileNeverGoesLive(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.configure(record{"version_targets": []record{{"file": "dist/shop.php", "pattern": `Version: (\S+)`}}})
	want, _ := s.ship("1.0.0", nil)
	wantFields(t, s.deploy(0, "--check"), map[string]string{"component_status": "up_to_date"})
	s.release("1.1.0", nil)
	writeTree(t, s.Source, tree{"nested/a/shop.php": "Version: 1.1.0", "nested/readme": ""})
	for _, fields := range []record{
		{"build_artifact": "nested"},
		{"build_artifact": "n.tar", "build_command": "tar -cf n.tar -C nested .", "extract_command": "tar -xf {artifact} && touch made"},
	} {
		s.configure(fields)
		wantText(t, s.deploy(1), "error", "lacks shop.php")
		s.wantLive(want)
	}
}
