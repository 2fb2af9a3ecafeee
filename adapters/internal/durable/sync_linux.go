package durable

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

// manyFiles is where one sync of the filesystem, which also waits for other
// programs' writes, becomes quicker than a sync of each file.
const manyFiles = 64

func syncFiles(files, folders []string) error {
	if len(files) < manyFiles {
		return syncEach(files)
	}
	// Links can put the folders on different filesystems.
	for _, folder := range folders {
		open, err := os.Open(folder)
		if err != nil {
			return err
		}
		if err := errors.Join(unix.Syncfs(int(open.Fd())), open.Close()); err != nil {
			return &fs.PathError{Op: "sync", Path: folder, Err: err}
		}
	}
	return nil
}
