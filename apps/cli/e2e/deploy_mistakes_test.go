//go:build unix

package e2e_test

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestRepeatedDeploysKeepTheWayBack(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.configure(record{"keep_releases": 1})
	first, _ := s.ship("1.0.0", tree{"same.php": "same", "a.php": "old"})
	for range 3 {
		s.ship("1.1.0", tree{"same.php": "same", "a.php": "new"})
	}
	s.edit(tree{"same.php": "edited"})
	s.exits(0, "rollback", "site", "shop", "--overwrite-drift")
	s.wantLive(first)
}

func TestAMistypedBasePathFailsItsSite(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.ship("1.0.0", nil)
	base := s.Base + "w"
	s.addSite("typo", "web", base)
	refused := func(args ...string) {
		for _, flags := range [][]string{{"--dry-run"}, nil} {
			wantText(t, s.exits(1, append(args, flags...)...).get("data"), "@this", base+" does not exist")
		}
	}
	refused("promote", "shop", "--from", "site", "--to", "typo")
	s.configure(record{"extensions": record{"wordpress": record{}}})
	refused("deploy", "typo", "shop", "--artifact", filepath.Join(s.Source, "dist"))
	if exists(base) {
		t.Error("the base path was made")
	}
}

func TestADeployWarnsOfLikelyMistakes(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	writeTree(t, s.Base, tree{"plugins": emptyFolder})
	s.configure(record{"remote_path": "plugns/shop"})
	s.Target = filepath.Join(s.Base, "plugns", "shop")
	want := s.release("1.0.0", tree{"lib/.env": "A=1", ".env.example": "A="})
	writeTree(t, s.Source, tree{"homeboy.json": `{"hooks": {"predeploy": ["true"]}}`, "dist/homeboy.workspace.json": "{}"})
	for _, flags := range [][]string{{"--dry-run"}, nil} {
		said := s.exits(0, append([]string{"deploy", "site", "shop", "--force"}, flags...)...).Stderr
		for _, text := range []string{"mean " + s.Base + "/plugins?", "did you mean pre:deploy?", "give away: lib/.env;"} {
			if strings.Count(said, text) != 1 {
				t.Errorf("%q is not said once in\n%s", text, said)
			}
		}
	}
	s.wantLive(want)
}

func TestAWorkspacesUnknownHookEventIsWarnedOfOnce(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.release("1.0.0", nil)
	s.addSite("other", "web", t.TempDir())
	s.configure(record{"hooks": record{"pre-deploy": []string{"true"}}})
	s.create("fleet", "both", record{"project_ids": []string{"site", "other"}})
	s.exits(0, "workspace", "export", "both", "--file", "team.json")
	s.Env = append(s.Env, "HOMEBOY_WORKSPACE=team.json", "HOMEBOY_CONFIG_DIR="+t.TempDir())
	if said := s.exits(0, "deploy", "shop", "--shared", "--force").Stderr; strings.Count(said, "did you mean pre:deploy?") != 1 {
		t.Error(said)
	}
}
