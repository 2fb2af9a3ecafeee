package fsstore

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/ports"
	"homeboy/ports/storetest"
)

func open(dir string) ports.Store { return New(ports.Workstation{ConfigDir: dir}) }

func TestContract(t *testing.T)  { storetest.Contract(t, open) }
func TestFolder(t *testing.T)    { storetest.Folder(t, open) }
func TestProcesses(t *testing.T) { storetest.Processes(t, open) }

func TestKills(t *testing.T) {
	midway := 0
	storetest.Kills(t, open, func(s storetest.Subject) {
		if _, err := os.Stat(s.Path(journalName)); err == nil {
			midway++
		}
	})
	t.Logf("%d kills left a journal", midway)
	if midway == 0 {
		t.Error("no kill fell within a commit, so recovery went untested")
	}
}

func handWrite(s storetest.Subject, name, content string) {
	s.Must(os.MkdirAll(filepath.Dir(s.Path(name)), 0o755))
	s.Must(os.WriteFile(s.Path(name), []byte(content), 0o600))
}

func TestHandWrittenFilesAreRecords(t *testing.T) {
	s := storetest.New(t, open)
	handWrite(s, "components/shop.json", "1")
	for _, other := range []string{"README.md", "shop.json~", ".json"} {
		handWrite(s, "components/"+other, "not a record")
	}
	s.Holds("shop", "1")

	s.Write("shop", "2")
	info, err := os.Stat(s.Path("components/shop.json"))
	s.Must(err)
	if got := s.Files()["components/shop.json"]; got != "2" || info.Mode().Perm() != 0o600 {
		t.Errorf("the file has %q and mode %v, want the new body and the old mode", got, info.Mode())
	}
}

func TestALinkStaysALink(t *testing.T) {
	s := storetest.New(t, open)
	handWrite(s, "dotfiles/shop.json", "1")
	s.Write("other", "1")
	s.Must(os.Symlink("../dotfiles/shop.json", s.Path("components/shop.json")))

	s.Write("shop", "2")
	s.Write("shop", "3", "other", "3")
	_, err := os.Readlink(s.Path("components/shop.json"))
	s.Must(err)
	s.Write("shop", "")
	s.Holds("other", "3")
	if got := s.Files()["dotfiles/shop.json"]; got != "3" {
		t.Errorf("the link's target has %q, want it updated and then left alone", got)
	}
}

func TestAnUnreadableRecordIsNamedAndKept(t *testing.T) {
	for name, create := range map[string]func(path string) error{
		"folder":      func(path string) error { return os.Mkdir(path, 0o755) },
		"broken link": func(path string) error { return os.Symlink("nowhere", path) },
		"too large":   func(path string) error { return os.WriteFile(path, make([]byte, ports.MaxDocumentSize+1), 0o600) },
	} {
		t.Run(name, func(t *testing.T) {
			s := storetest.New(t, open)
			s.Write("good", "1")
			path := s.Path("components/bad.json")
			s.Must(create(path))
			before := s.Files()

			listed, err := s.List()
			if err != nil || len(listed) != 2 || string(listed[1].Body) != "1" {
				t.Fatalf("List gives %v, %v", listed, err)
			}
			_, getErr := s.Get("bad")
			for _, err := range []error{listed[0].Err, getErr, s.TryWrite("bad", "2"), s.TryWrite("bad", "")} {
				if !storetest.IsDamage(err, path) {
					t.Errorf("got %v, want damage at %s", err, path)
				}
			}
			if !maps.Equal(s.Files(), before) {
				t.Error("the folder changed")
			}
		})
	}
}

// A link by the folder's upper-case name looks like a filesystem that ignores case.
func TestTwinsAreRefusedWhereCaseIsIgnored(t *testing.T) {
	s := storetest.New(t, open)
	s.Write("Shop", "1")
	if err := os.Symlink("components", s.Path("COMPONENTS")); !errors.Is(err, os.ErrExist) {
		s.Must(err)
	}
	for _, err := range []error{s.TryWrite("shop", "2"), s.TryWrite("blog", "2", "Blog", "2")} {
		if err == nil || !strings.Contains(err.Error(), "cannot tell") {
			t.Errorf("got %v, want a refusal", err)
		}
	}
	s.Write("Shop", "", "shop", "3")
	s.Holds("shop", "3")
}
