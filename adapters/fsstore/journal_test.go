package fsstore

import (
	"fmt"
	"hash/crc32"
	"maps"
	"os"
	"strings"
	"testing"

	"homeboy/adapters/internal/durable"
	"homeboy/adapters/internal/staging"
	"homeboy/ports"
	"homeboy/ports/storetest"
)

const interruptedChanges = 4

// interrupted returns a store whose update stopped after some of its changes.
func interrupted(t *testing.T, done int) storetest.Subject {
	t.Helper()
	s := storetest.New(t, open)
	s.Write("changed", "1", "deleted", "1")
	handWrite(s, "dotfiles/linked.json", "1")
	s.Must(os.Symlink("../dotfiles/linked.json", s.Path("components/linked.json")))

	files := newFolder(s.Dir)
	tx := staging.Over(files)
	s.Must(tx.Put(ports.KindComponent, "added", []byte("2")))
	s.Must(tx.Put(ports.KindComponent, "changed", []byte("2")))
	s.Must(tx.Delete(ports.KindComponent, "deleted"))
	s.Must(tx.Delete(ports.KindComponent, "linked"))
	s.Must(writeJournal(files, tx.Changes()))
	s.Must(apply(&durable.Batch{}, files, tx.Changes()[:done]))
	return s
}

func TestAnUpdateStoppedAtAnyStepIsUndone(t *testing.T) {
	for done := range interruptedChanges + 1 {
		s := interrupted(t, done)
		before := s.Files()
		s.Holds("changed", "1", "deleted", "1", "linked", "1")
		if !maps.Equal(s.Files(), before) {
			t.Errorf("after %d changes, reading wrote to the folder", done)
		}

		s.Write()
		want := map[string]string{"components/changed.json": "1", "components/deleted.json": "1", "dotfiles/linked.json": "1"}
		if got := s.Files(); !maps.Equal(got, want) {
			t.Errorf("after %d changes, recovery left %v", done, got)
		}
		s.Holds("changed", "1", "deleted", "1", "linked", "1")
	}
}

func TestRecoveryKeepsAnEditByHand(t *testing.T) {
	s := interrupted(t, interruptedChanges)
	handWrite(s, "components/changed.json", "by hand")
	s.Write()
	if got := s.Files()["backups/component/changed.1.json"]; got != "by hand" {
		t.Errorf("the backup has %q", got)
	}
}

func TestAFailedWriteUndoesTheOthers(t *testing.T) {
	s := storetest.New(t, open)
	s.Write("a", "1", "b", "1", "z", "1")
	// A full folder where the draft of z.json belongs stops even root.
	handWrite(s, fmt.Sprintf("components/.homeboy-%08x.tmp/obstacle", crc32.ChecksumIEEE([]byte("z.json"))), "")
	if err := s.TryWrite("a", "2", "b", "", "c", "2", "z", "2"); err == nil {
		t.Fatal("the update succeeded")
	}
	if _, left := s.Files()[journalName]; left {
		t.Error("the journal is still there")
	}
	s.Holds("a", "1", "b", "1", "z", "1")
}

func TestADamagedJournalIsNamedAndKept(t *testing.T) {
	for name, spoil := range map[string]*strings.Replacer{
		"garbage":        strings.NewReplacer(`"`, "\x00"),
		"truncated":      strings.NewReplacer("]}", ""),
		"empty":          nil,
		"later format":   strings.NewReplacer(`"format":1`, `"format":2`),
		"altered body":   strings.NewReplacer(`"MQ=="`, `"Mg=="`),
		"path for an id": strings.NewReplacer(`"added"`, `"../homeboy"`),
	} {
		t.Run(name, func(t *testing.T) {
			s := interrupted(t, 2)
			spoiled := ""
			if spoil != nil {
				spoiled = spoil.Replace(s.Files()[journalName])
			}
			handWrite(s, journalName, spoiled)
			before := s.Files()

			_, readErr := s.Get("changed")
			for _, err := range []error{readErr, s.TryWrite("other", "1")} {
				if !storetest.IsDamage(err, s.Path(journalName)) || strings.Contains(err.Error(), "later") != (name == "later format") {
					t.Errorf("got %v", err)
				}
			}
			if !maps.Equal(s.Files(), before) {
				t.Error("the folder changed")
			}
		})
	}
}
