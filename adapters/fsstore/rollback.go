package fsstore

import (
	"bytes"
	"errors"
	"hash/crc32"
	"os"

	"homeboy/adapters/internal/backup"
	"homeboy/adapters/internal/durable"
	"homeboy/adapters/internal/staging"
	"homeboy/ports"
)

// rollBack undoes an unfinished update, if there is one. It can itself be
// killed and run again.
func rollBack(files *folder) error {
	undo, err := readJournal(files)
	if err != nil || len(undo.Entries) == 0 {
		return err
	}
	created, altered, err := survey(files, undo)
	if err != nil {
		return err
	}
	batch := durable.Batch{Bulk: true}
	for _, path := range created {
		if err := batch.Remove(path); err != nil {
			return err
		}
	}
	for _, before := range altered {
		if err := restore(&batch, files.Locate(before.key()), before); err != nil {
			return err
		}
	}
	if err := batch.Flush(); err != nil {
		return err
	}
	return removeJournal(files)
}

// survey finds how far the update got. Any file that has since been edited by
// hand goes to the backups.
func survey(files *folder, undo journal) (created []string, altered []entry, err error) {
	var edited []staging.Change
	for _, before := range undo.Entries {
		path := files.Locate(before.key())
		durable.DiscardDraft(path)
		now, err := files.Get(before.Kind, before.ID)
		exists := err == nil
		if !exists && !errors.Is(err, ports.ErrNoDocument) {
			return nil, nil, err
		}
		if exists == before.Existed && bytes.Equal(now.Body, before.Old) {
			continue
		}
		if exists && crc32.ChecksumIEEE(now.Body) != before.NewSum {
			edited = append(edited, staging.Change{Key: before.key(), Old: now.Body, Existed: true})
		}
		if before.Existed {
			altered = append(altered, before)
		} else {
			created = append(created, path)
		}
	}
	return created, altered, backup.Keep(files.root, edited)
}

func restore(batch *durable.Batch, path string, before entry) error {
	if _, err := os.Lstat(path); err != nil && before.Link != "" {
		// Deleting the record removed only the link.
		return batch.Symlink(before.Link, path)
	}
	return batch.Write(path, before.Old, before.Mode)
}
