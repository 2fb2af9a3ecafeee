package settings

import (
	"context"
	"crypto/sha256"
	"fmt"
	"path/filepath"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
)

// Reset tells what Editor.Reset did.
type Reset struct {
	// Deleted is false if there was nothing to delete.
	Deleted  bool     `json:"deleted"`
	Path     string   `json:"path"`
	Defaults Defaults `json:"defaults"`
	// Backup is a copy of the file as it was.
	Backup string `json:"backup,omitempty"`
}

// Reset deletes the settings, except those that say where records and secrets
// are. The file as it was goes to the backups, even if it is not JSON.
func (e Editor) Reset(ctx context.Context) (Reset, error) {
	done := Reset{Path: e.File.Path(), Defaults: Builtin().Defaults}
	unlock, err := e.File.lock(ctx)
	if err != nil {
		return done, err
	}
	defer unlock()

	original, stored, unreadable := e.File.read()
	if !fault.Is(unreadable, fault.ConfigInvalidJSON) && original == nil {
		return done, unreadable
	}
	kept := only(stored, "storage", "secrets")
	if len(kept.Members()) > 0 && kept.Equal(stored) {
		return done, nil
	}
	if done.Backup, err = e.File.backUp(original); err != nil {
		return done, err
	}
	if err := e.File.replace(original, kept); err != nil {
		return done, err
	}
	if unreadable != nil {
		e.Reporter.Warn(fmt.Sprintf("%v. It is now at %s. If it chose a back end for storage or secrets, set that again", unreadable, done.Backup))
	}
	done.Deleted = true
	return done, nil
}

// backUp names the copy by its content, so it never replaces a different one.
func (f *File) backUp(original []byte) (string, error) {
	sum := sha256.Sum256(original)
	path := filepath.Join(f.workstation.ConfigDir, "backups", "settings", fmt.Sprintf("homeboy.%x.json", sum[:6]))
	if err := f.files.WriteFile(path, original, 0o600); err != nil {
		return "", fault.IO("back up "+f.Path(), err)
	}
	return path, nil
}

func (f *File) replace(original []byte, kept jsondoc.Value) error {
	if len(kept.Members()) > 0 {
		return f.write(original, kept)
	}
	return f.files.RemoveAll(f.Path())
}
