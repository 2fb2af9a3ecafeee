package filelock

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
)

// Folder locks a folder, or fails with fs.ErrNotExist. Windows locks only
// files, so the lock is a file inside. A reader that may not create that file
// goes without: no writer has been here.
func Folder(ctx context.Context, path string, mode Mode) (unlock func(), err error) {
	unlock, err = File(ctx, filepath.Join(path, ".lock"), mode)
	if mode == Shared && errors.Is(err, fs.ErrPermission) {
		return func() {}, nil
	}
	return unlock, err
}
