package extstore

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"slices"

	"homeboy/adapters/internal/durable"
	"homeboy/adapters/internal/staging"
	"homeboy/ports"
)

const journalFormat = 1

// A journal holds records as the back end must come to have them. Writing it
// commits an update, and it is removed once the script has taken every change.
type journal struct{ path string }

type journalFile struct {
	Format  int     `json:"format"`
	Entries []entry `json:"entries"`
}

type entry struct {
	Kind    ports.Kind `json:"kind"`
	ID      string     `json:"id"`
	Deleted bool       `json:"deleted"`
	Body    []byte     `json:"body,omitempty"`
	Sum     uint32     `json:"crc32"`
}

func (e entry) key() staging.Key { return staging.Key{Kind: e.Kind, ID: e.ID} }

func (e entry) damaged() bool { return e.key().Check() != nil || crc32.ChecksumIEEE(e.Body) != e.Sum }

func (j journal) write(changes []staging.Change) error {
	file := journalFile{Format: journalFormat}
	for _, change := range changes {
		file.Entries = append(file.Entries, entry{
			Kind: change.Kind, ID: change.ID, Deleted: change.Deleted, Body: change.New, Sum: crc32.ChecksumIEEE(change.New),
		})
	}
	text, err := json.Marshal(file)
	if err != nil {
		return err
	}
	return durable.WriteFile(j.path, text, 0o600)
}

// read returns no changes if every update has finished.
func (j journal) read() (changes []staging.Change, err error) {
	text, err := os.ReadFile(j.path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	var file journalFile
	err = json.Unmarshal(text, &file)
	if file.Format > journalFormat {
		return nil, j.damage("it has format %d, from a later Homeboy; run that release to finish its update", file.Format)
	}
	if err != nil || file.Format != journalFormat || len(file.Entries) == 0 || slices.ContainsFunc(file.Entries, entry.damaged) {
		return nil, j.damage("this journal of an interrupted update is damaged; check the records last changed, then move it away")
	}
	for _, wanted := range file.Entries {
		changes = append(changes, staging.Change{Key: wanted.key(), New: wanted.Body, Deleted: wanted.Deleted})
	}
	return changes, nil
}

func (j journal) damage(format string, args ...any) error {
	return &ports.DamagedStoreError{Location: j.path, Err: fmt.Errorf(format, args...)}
}

func (j journal) remove() error {
	var batch durable.Batch
	if err := batch.Remove(j.path); err != nil {
		return err
	}
	return batch.Flush()
}
