//go:build unix

package e2e_test

import (
	"strings"
	"testing"
)

func TestAWrappedArchiveLandsAtTheTargetsTop(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	for _, top := range []string{"shop-1.1.0", "acme-store-fix"} {
		s.configure(record{
			"build_artifact": "shop.zip",
			"build_command":  "rm -f shop.zip && cp -a dist " + top + " && touch ._shop .DS_Store && zip -qr shop.zip ._shop .DS_Store " + top,
		})
		s.ship("1.1.0", tree{`inc/back\slash.php`: top})
	}
}

func TestWhatWasBuiltUnderAnyUmaskCanBeServed(t *testing.T) {
	t.Parallel()
	for _, artifact := range []string{"dist", "shop.zip", "dist/shop.php"} {
		for _, change := range []string{"go=", "a+w"} {
			t.Run(artifact+" "+change, func(t *testing.T) {
				t.Parallel()
				s := newLocalShop(t)
				s.configure(record{"build_artifact": artifact, "build_command": "chmod -R " + change + " dist && cd dist && zip -qr ../shop.zip ."})
				s.release("1.0.0", tree{"inc/a.php": "a"})
				s.deploy(0)
				if odd := s.shell(s.Target, "test -f shop.php && find * -type f ! -perm 664 -o -type d ! -perm 775"); odd != "" {
					t.Errorf("these have other modes: %s", odd)
				}
			})
		}
	}
}

func TestTheSettingsHaveTheLastWordOnModes(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.configure(record{"build_artifact": "dist/shop.php", "build_command": "chmod 600 dist/shop.php"})
	s.release("1.0.0", nil)
	for _, test := range []struct {
		setting, want string
		warns         bool
	}{{"go-w", "644", true}, {"o-rwx", "640", false}, {"a+w", "666", true}} {
		s.exits(0, "config", "set", "/defaults/permissions/remote/file_mode", `"`+test.setting+`"`)
		said := s.exits(0, "deploy", "site", "shop", "--force").Stderr
		if got := s.shell(s.Target, "stat -c %a shop.php"); got != test.want || strings.Contains(said, "is made readable") != test.warns {
			t.Errorf("%s gave %s, and said %q", test.setting, got, said)
		}
	}
}

func TestAnUploadStaysPrivate(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.configure(record{
		"build_artifact": "shop.tar", "build_command": "tar -cf shop.tar -C dist . && chmod 600 shop.tar",
		"extract_command": "stat -c %a {artifact} >mode && tar -xf {artifact}",
	})
	want := s.release("1.0.0", nil)
	s.deploy(0)
	want["mode"] = "600\n"
	s.wantLive(want)
}

func TestAStaleArtifactIsFoundBelowTheVersionTargetsFolder(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.release("1.0.0", nil)
	s.shell(s.Source, "zip -qj shop.zip dist/shop.php && cp -R dist out")
	s.release("1.1.0", nil)
	for _, artifact := range []string{"shop.zip", "out", "out/shop.php"} {
		s.configure(record{"build_artifact": artifact, "version_targets": []record{{"file": "dist/shop.php", "pattern": `Version: (\S+)`}}})
		wantText(t, s.deploy(1), "error", "says 1.0.0, but the local version is 1.1.0")
	}
}

func TestTheDeployScopeNarrowsWhatShips(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.configure(record{"scopes": record{
		"defaults": record{"exclude": []string{"vendor/**"}},
		"deploy":   record{"exclude": []string{".env", "dist/tests"}},
	}})
	want := s.release("1.0.0", tree{"vendor/a.php": "a", ".env": "KEY=1", "tests/t.php": "t"})
	s.shell(s.Source, "mkfifo dist/tests/pipe")
	s.deploy(0)
	delete(want, ".env")
	delete(want, "tests/t.php")
	s.wantLive(want)

	s.set("project", "site", record{"component_overrides": record{"shop": record{"scopes": record{"deploy": record{"include": []string{"dist/*.php"}}}}}})
	s.deploy(0)
	s.wantLive(tree{"shop.php": want["shop.php"]})
}

func TestAScopeThatCannotBeAppliedIsNotPassedOver(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.release("1.0.0", tree{".env": "KEY=1"})
	s.shell(s.Source, "tar -cf shop.tar -C dist . && cp shop.tar shop.bundle")
	s.configure(record{
		"build_artifact": "shop.tar", "extract_command": "tar -xf {artifact} && true", "scopes": record{"deploy": record{"exclude": []string{".env"}}},
	})
	wantText(t, s.deploy(1), "error", "scopes.deploy leaves out .env")
	if exists(s.Target) {
		t.Error("the refused artifact reached the server")
	}
	s.configure(record{"build_artifact": "shop.bundle"})
	if said := s.exits(0, "deploy", "site", "shop", "--force").Stderr; !strings.Contains(said, "scopes.deploy is not applied") {
		t.Errorf("the deploy said %q", said)
	}
}
