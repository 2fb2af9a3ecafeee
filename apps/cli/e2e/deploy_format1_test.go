//go:build unix

package e2e_test

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const format1Token = "aaaaaaaaaaaaaaaaaaaaaaaaaa"

func (s *shop) stateDir() string { return filepath.Join(filepath.Dir(s.Target), ".homeboy", "shop") }

// format1Records returns NUMBER.json and NUMBER.list, as format 1 has them.
func format1Records(number int, files tree, more string) tree {
	list := "//d.\x00"
	for name, content := range files {
		if text, ok := strings.CutPrefix(content, linkTo); ok {
			list += "//l./" + name + "\x00" + text + "\n\x00"
			continue
		}
		if text, ok := strings.CutPrefix(content, executable); ok {
			list, content = list+"//x./"+name+"\x00", text
		}
		list += fmt.Sprintf("%x *./%s\n", sha256.Sum256([]byte(content)), name)
	}
	return tree{
		fmt.Sprint(number, ".list"): list,
		fmt.Sprint(number, ".json"): fmt.Sprintf(`{"number":%d,"turn":%[1]d,"component":"shop","version":%q,"who":"a@b","when":"2026-01-02T03:04:05Z","outcome":"deployed"%s}`+"\n",
			number, versionOf(files), more),
	}
}

// writeFormat1 leaves the last release live, and the others kept.
func (s *shop) writeFormat1(releases ...tree) (vault string) {
	s.t.Helper()
	vault = filepath.Join(s.stateDir(), "v1."+format1Token)
	for i, files := range releases {
		writeTree(s.t, vault, format1Records(i+1, files, ""))
		if i < len(releases)-1 {
			writeTree(s.t, filepath.Join(vault, fmt.Sprint(i+1), "shop"), files)
		} else {
			writeTree(s.t, s.Target, files)
		}
	}
	return vault
}

func TestFormat1OpensWholeAndIsUpgradedByAChange(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	first, second := s.release("1.0.0", tree{"a.php": "a", "run": executable + "x", "latest": linkTo + "run"}), s.release("1.1.0", tree{"a.php": "a"})
	vault := s.writeFormat1(first, second, s.release("1.2.0", tree{"a.php": "b"}))

	// The second was put away with an edited version, which its record vouches for.
	edited := tree{"a.php": "a", "shop.php": "<?php // Version: 1.1.5\n"}
	digest := sha256.Sum256(fmt.Appendf(nil, "a.php\x00%x\x00shop.php\x00%x\x00", sha256.Sum256([]byte("a")), sha256.Sum256([]byte(edited["shop.php"]))))
	writeTree(t, vault, format1Records(2, second, fmt.Sprintf(`,"edited_as":"%x"`, digest)))
	writeTree(t, filepath.Join(vault, "2", "shop"), edited)

	before := readTree(t, s.Base)
	wantFields(t, s.exits(0, "history", "site").get("data.releases"), map[string]string{"#.kept": "[false,true,true]", "0.live": "true"})
	wantFields(t, s.rollback(0, "--dry-run"), map[string]string{"planned_version": "1.1.5"})
	s.exits(0, "drift", "site")
	if !maps.Equal(readTree(t, s.Base), before) {
		t.Error("looking changed the server")
	}

	last, _ := s.ship("1.3.0", nil)
	if left := append(s.inState("v1.*"), append(s.inState("v2.*/*.list"), s.inState("v2.*/1")...)...); len(left) > 0 {
		t.Errorf("left of format 1: %q", left)
	}
	for number, want := range []tree{1: first, 2: edited, 4: last} {
		if want != nil {
			s.rollback(0, "--overwrite-drift", "--to", fmt.Sprint(number))
			s.wantLive(want)
		}
	}
}

func TestAnInterruptedDeployOfFormat1IsFinished(t *testing.T) {
	t.Parallel()
	// Each is the shell that takes a staged deploy, run in its work folder, to the point of the kill.
	for name, test := range map[string]struct{ sofar, version string }{
		"before the switch":    {"cp -al $live/uploads new/shop/", "1.0.0"},
		"between two renames":  {"cp -al $live/uploads new/shop/ && mv $live old/", "1.1.0"},
		"after the exchange":   {"cp -al $live/uploads new/shop/ && mv $live was && mv new/shop $live && mv was new/shop", "1.1.0"},
		"with no loan":         {"mv $live old/ && mv new/shop $live", "1.1.0"},
		"with uploads on loan": {"mv $live old/ && mv new/shop $live && mkdir -p loan/uploads && cp -al old/shop/uploads loan/", "1.1.0"},
		"during an override":   {"rm journal records/* && echo 1 >guard && mkdir ../v1.$token/1 && cp -a $live ../v1.$token/1/ && rm -r $live/*", "1.0.0"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newLocalShop(t)
			s.configure(record{"preserve": []string{"uploads"}})
			releases := map[string]tree{"1.0.0": s.release("1.0.0", tree{"a.php": "a"}), "1.1.0": s.release("1.1.0", nil)}
			s.writeFormat1(releases["1.0.0"])
			s.edit(tree{"uploads/photo.jpg": "photo"})
			work := filepath.Join(s.stateDir(), "work.b")
			writeTree(t, filepath.Join(work, "new", "shop"), releases["1.1.0"])
			writeTree(t, filepath.Join(work, "records"), format1Records(2, releases["1.1.0"], ""))
			must(t, os.Mkdir(filepath.Join(work, "old"), 0o755))
			s.shell(work, fmt.Sprintf(`live=%s token=%s; printf '\n1\n\n%%s\n' "$(stat -c %%i new/shop)" >journal; %s`, s.Target, format1Token, test.sofar))

			wantFields(t, s.exits(0, "history", "site").get("data.releases"), map[string]string{"#(live==true).version": test.version})
			want := maps.Clone(releases[test.version])
			want["uploads/photo.jpg"] = "photo"
			s.wantLive(want)
			s.release("1.2.0", nil)
			s.deploy(0)
			s.rollback(0, "--to", "1")
			releases["1.0.0"]["uploads/photo.jpg"] = "photo"
			s.wantLive(releases["1.0.0"])
		})
	}
}
