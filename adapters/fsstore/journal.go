package fsstore

import (
	"encoding/json"
	"errors"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"

	"homeboy/adapters/internal/durable"
	"homeboy/adapters/internal/staging"
	"homeboy/ports"
)

const (
	journalName   = "journal.json"
	journalFormat = 1
)

// A journal holds the records as they were before an update of several files.
// It is on the disk before the first file changes, and removing it commits.
// Undoing, unlike redoing, also serves an update that meets a full disk.
type journal struct {
	Format  int     `json:"format"`
	Entries []entry `json:"entries"`
}

type entry struct {
	Kind    ports.Kind  `json:"kind"`
	ID      string      `json:"id"`
	Existed bool        `json:"existed"`
	Old     []byte      `json:"old,omitempty"`
	Mode    fs.FileMode `json:"mode,omitempty"`
	// Link is the text of the link, if the record's file was one.
	Link   string `json:"link,omitempty"`
	OldSum uint32 `json:"old_crc32"`
	// NewSum tells the update's own write from a later edit by hand.
	NewSum uint32 `json:"new_crc32"`
}

func (e entry) key() staging.Key { return staging.Key{Kind: e.Kind, ID: e.ID} }

func journalPath(files *folder) string { return filepath.Join(files.root, journalName) }

func writeJournal(files *folder, changes []staging.Change) error {
	undo := journal{Format: journalFormat}
	for _, change := range changes {
		before := entry{
			Kind: change.Kind, ID: change.ID, Existed: change.Existed, Old: change.Old,
			OldSum: crc32.ChecksumIEEE(change.Old), NewSum: crc32.ChecksumIEEE(change.New),
		}
		if change.Existed {
			path := files.Locate(change.Key)
			info, err := os.Stat(path)
			if err != nil {
				return err
			}
			before.Mode = info.Mode().Perm()
			before.Link, _ = os.Readlink(path)
		}
		undo.Entries = append(undo.Entries, before)
	}
	text, err := json.Marshal(undo)
	if err != nil {
		return err
	}
	return durable.WriteFile(journalPath(files), text, 0o600)
}

// readJournal returns no entries if every update has finished.
func readJournal(files *folder) (journal, error) {
	path := journalPath(files)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return journal{}, nil
	}
	if err != nil {
		return journal{}, err
	}
	var undo journal
	err = json.Unmarshal(text, &undo)
	if undo.Format > journalFormat {
		return journal{}, damaged(path, "it has format %d, from a later Homeboy; run that release to finish its update", undo.Format)
	}
	if err != nil || !undo.sound() {
		return journal{}, damaged(path, "this journal of an interrupted update is damaged; check the records last changed, then move it away")
	}
	return undo, nil
}

func (j journal) sound() bool {
	for _, before := range j.Entries {
		if before.key().Check() != nil || crc32.ChecksumIEEE(before.Old) != before.OldSum {
			return false
		}
	}
	return j.Format == journalFormat && len(j.Entries) > 0
}

// reversal returns the changes that lead back to the state before the update.
func (j journal) reversal() []staging.Change {
	changes := make([]staging.Change, len(j.Entries))
	for i, before := range j.Entries {
		changes[i] = staging.Change{Key: before.key(), New: before.Old, Deleted: !before.Existed}
	}
	return changes
}

func removeJournal(files *folder) error {
	var batch durable.Batch
	if err := batch.Remove(journalPath(files)); err != nil {
		return err
	}
	return batch.Flush()
}
