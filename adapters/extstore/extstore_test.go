package extstore_test

import (
	_ "embed"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/extstore"
	"homeboy/adapters/process"
	"homeboy/ports"
	"homeboy/ports/storetest"
)

//go:embed testdata/store.pl
var backend string

const journalName = "journal-vault.json"

func running(args ...string) storetest.Open {
	return func(configDir string) ports.Store {
		station := ports.Workstation{ConfigDir: configDir, Env: []string{"PATH=" + os.Getenv("PATH")}}
		return extstore.New(station, process.New(station), ports.StoreScript{Name: "vault", Process: ports.Process{
			Args: args, Dir: filepath.Dir(configDir), Env: []string{"DATA=" + filepath.Join(configDir, "data")},
		}})
	}
}

func open(configDir string) ports.Store { return running("perl", "-e", backend)(configDir) }

func TestContract(t *testing.T) {
	t.Parallel()
	storetest.Contract(t, open)
}

func TestFolder(t *testing.T) {
	t.Parallel()
	storetest.Folder(t, open)
}

func TestProcesses(t *testing.T) {
	t.Parallel()
	storetest.Processes(t, open)
}

func TestKills(t *testing.T) {
	t.Parallel()
	journals := 0
	storetest.Kills(t, open, func(s storetest.Subject) {
		if _, err := os.Stat(s.Path(journalName)); err == nil {
			journals++
		}
	})
	if journals == 0 {
		t.Error("no kill fell within a commit")
	}
}

func TestARefusedWriteUndoesTheOthers(t *testing.T) {
	t.Parallel()
	s := storetest.New(t, open)
	s.Write("a", "1", "c", "1")
	s.Must(os.WriteFile(s.Path("data/refuse-put-c"), nil, 0o600))
	if err := s.TryWrite("a", "2", "b", "2", "c", "2"); err == nil || !strings.Contains(err.Error(), "put is refused") {
		t.Fatalf("got %v, want the script's complaint", err)
	}
	files := s.Files()
	if _, left := files[journalName]; left || files["data/component/a.json"] != "1" {
		t.Errorf("the update was not undone: %v", files)
	}
	s.Holds("a", "1", "c", "1")
}

func TestAnUndoThatFailsIsFinishedLater(t *testing.T) {
	t.Parallel()
	s := storetest.New(t, open)
	s.Write("b", "1")
	s.Must(os.WriteFile(s.Path("data/refuse-delete"), nil, 0o600))
	if err := s.TryWrite("a", "2", "b", ""); err == nil {
		t.Fatal("the update succeeded")
	}
	if s.Files()["data/component/a.json"] != "2" {
		t.Fatal("the back end should still hold half of the update")
	}
	s.Holds("b", "1")
	s.Must(os.Remove(s.Path("data/refuse-delete")))
	s.Write("c", "1")
	if _, left := s.Files()["data/component/a.json"]; left {
		t.Error("the next writer did not finish the undo")
	}
	s.Holds("b", "1", "c", "1")
}

func TestAWrongReplyIsNeverAnEmptyStore(t *testing.T) {
	t.Parallel()
	for _, script := range []string{"true", "echo {}", "echo hello", `echo '{"ids": 3}'`, `echo '{"value": null, "ids": []}'; exit 3`} {
		s := storetest.New(t, running("sh", "-c", script))
		_, getErr := s.Get("a")
		_, listErr := s.List()
		for _, err := range []error{getErr, listErr} {
			if _, ok := errors.AsType[*fs.PathError](err); !ok {
				t.Errorf("%s gives %v, want a storage error", script, err)
			}
		}
	}
}

func TestAnUnusableJournalIsLeftAlone(t *testing.T) {
	t.Parallel()
	for _, text := range []string{"{", `{"format":2}`, `{"format":1,"entries":[{"kind":"component","id":"a","body":"Mg==","crc32":1}]}`} {
		s := storetest.New(t, open)
		s.Write("a", "1")
		s.Must(os.WriteFile(s.Path(journalName), []byte(text), 0o600))
		if err := s.TryWrite("a", "3"); !storetest.IsDamage(err, s.Path(journalName)) || s.Files()[journalName] != text {
			t.Errorf("%s gives %v", text, err)
		}
	}
}

func TestOnlyJSONIsStoredAndOnOneLine(t *testing.T) {
	t.Parallel()
	s := storetest.New(t, open)
	s.Write("a", "\uFEFF{\r\n  \"k\": \"<\\n>\"\r\n}\r\n")
	s.Holds("a", `{"k":"<\n>"}`)
	for _, body := range []string{"{", "null"} {
		if _, ok := errors.AsType[*ports.UnstorableError](s.TryWrite("a", body)); !ok {
			t.Errorf("%s was not refused", body)
		}
	}
}
