package serverkey

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"homeboy/domain/fault"
	"homeboy/ports"
)

const (
	publicSuffix = ".pub"
	privateMode  = 0o600
	publicMode   = 0o644
)

func (k *Keeper) managedPath(serverID string) string {
	return filepath.Join(k.Station.ConfigDir, "keys", serverID+"_id_rsa")
}

// install makes a pair the server's managed key. The old one may be the only way
// into the server, so it is moved and never overwritten, and comes back on failure.
func (k *Keeper) install(ctx context.Context, serverID string, pair ports.KeyPair) (Outcome, error) {
	path := k.managedPath(serverID)
	unlock, err := k.Files.Lock(ctx, path)
	if err != nil {
		return Outcome{}, fmt.Errorf("lock %s: %w", path, err)
	}
	defer unlock()

	var outcome Outcome
	change := &swap{files: k.Files}
	backup := k.freeBackupPath(path)
	err = change.replace(path, backup, pair.Private.Reveal(), privateMode)
	if err == nil {
		err = change.replace(path+publicSuffix, backup+publicSuffix, pair.Public+"\n", publicMode)
	}
	if err == nil {
		outcome, err = k.point(ctx, serverID, path)
	}
	if err != nil {
		if undoErr := change.undo(); undoErr != nil {
			return Outcome{}, fault.From(err).Hint("The old key could not be put back (%v). It is at %s", undoErr, backup)
		}
		return Outcome{}, err
	}
	outcome.PublicKey = pair.Public
	if k.exists(backup) {
		outcome.Backup = backup
	}
	return outcome, nil
}

// freeBackupPath names a backup by the time. Keys' backups are never pruned.
func (k *Keeper) freeBackupPath(path string) string {
	stem := filepath.Join(k.Station.ConfigDir, "backups", "keys", filepath.Base(path)+k.Clock().UTC().Format(".20060102T150405Z"))
	free := stem
	for n := 2; k.exists(free) || k.exists(free+publicSuffix); n++ {
		free = fmt.Sprintf("%s-%d", stem, n)
	}
	return free
}

func (k *Keeper) exists(path string) bool {
	_, err := k.Files.Lstat(path)
	return err == nil
}

// swap replaces files, and remembers how to take that back.
type swap struct {
	files ports.Files
	steps []func() error
}

// replace moves the file at path to backup, if there is one, and writes text there.
func (s *swap) replace(path, backup, text string, mode fs.FileMode) error {
	_, err := s.files.Lstat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		s.steps = append(s.steps, func() error { return s.files.RemoveAll(path) })
	case err != nil:
		return fault.IO("read "+path, err)
	default:
		if err := s.files.Rename(path, backup); err != nil {
			return fault.IO("back up "+path, err)
		}
		s.steps = append(s.steps, func() error { return s.files.Rename(backup, path) })
	}
	if err := s.files.WriteFile(path, []byte(text), mode); err != nil {
		return fault.IO("write "+path, err)
	}
	return nil
}

func (s *swap) undo() error {
	var problems []error
	for _, step := range s.steps {
		problems = append(problems, step())
	}
	return errors.Join(problems...)
}
