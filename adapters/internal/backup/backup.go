// Package backup keeps the earlier versions of records as plain files, whatever
// the store: backups/KIND/ID.1.json is the newest and ID.10.json the oldest.
// The names are known in advance, so no folder is ever listed.
package backup

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"

	"homeboy/adapters/internal/durable"
	"homeboy/adapters/internal/staging"
	"homeboy/ports"
)

const versionsKept = 10

// Keep saves the version that each change replaces or deletes.
func Keep(configDir string, changes []staging.Change) error {
	batch := durable.Batch{Bulk: true}
	for _, change := range changes {
		if !change.Existed {
			continue
		}
		if err := keep(&batch, filepath.Join(configDir, "backups", string(change.Kind), change.ID), change); err != nil {
			return fmt.Errorf("back up %s %q: %w", change.Kind, change.ID, err)
		}
	}
	return batch.Flush()
}

func keep(batch *durable.Batch, stem string, change staging.Change) error {
	slot := func(age int) string { return fmt.Sprintf("%s.%d.json", stem, age) }
	body := change.Old
	if change.Kind == ports.KindProject {
		body = withoutPassword(body)
		for age := 1; age <= versionsKept; age++ {
			if err := scrub(slot(age)); err != nil {
				return err
			}
		}
	}
	// An update that failed or was killed has saved this version already.
	if newest, err := os.ReadFile(slot(1)); err == nil && bytes.Equal(newest, body) {
		return nil
	}
	free := 1
	for ; free < versionsKept; free++ {
		if _, err := os.Lstat(slot(free)); err != nil {
			break
		}
	}
	for age := free; age > 1; age-- {
		if err := batch.Rename(slot(age-1), slot(age)); err != nil {
			return err
		}
	}
	return batch.Write(slot(1), body, 0o600)
}
