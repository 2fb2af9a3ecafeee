package localfs

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"time"

	"homeboy/ports"
)

// NewFolder implements ports.TreeBuilder.
func (*Files) NewFolder(path string, mode fs.FileMode) error {
	if err := os.Mkdir(path, mode); err != nil {
		return err
	}
	made, err := os.Lstat(path)
	if err != nil || made.Mode().Perm() == mode {
		return err
	}
	// A shared folder hands its group down by this bit.
	return os.Chmod(path, mode|made.Mode()&fs.ModeSetgid)
}

// NewFile implements ports.TreeBuilder.
func (*Files) NewFile(path string, mode fs.FileMode, modified time.Time, content io.Reader) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, privateMode)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, content)
	if err := errors.Join(err, file.Chmod(mode), file.Close()); err != nil {
		return err
	}
	return os.Chtimes(path, time.Time{}, modified)
}

var _ ports.Inheritor = (*Files)(nil)

// Inherit implements ports.Inheritor.
func (*Files) Inherit(path string, old fs.FileInfo) error {
	// The owner goes first, since a change of owner clears the set-id bits.
	if !keepOwner(path, old) {
		return os.Chmod(path, old.Mode().Perm())
	}
	return os.Chmod(path, old.Mode())
}
