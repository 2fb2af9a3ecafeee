package localfs

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

const (
	folderMode  = 0o755
	privateMode = 0o600
	maxLinks    = 40
)

// WriteFile replaces a file atomically, through a link if path is one.
func (*Files) WriteFile(path string, data []byte, mode fs.FileMode) error {
	existing, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if existing != nil && !existing.Mode().IsRegular() {
		// A rename would destroy a device or a pipe, such as /dev/null.
		return os.WriteFile(path, data, mode)
	}
	target, err := followLinks(path)
	if err != nil {
		return err
	}
	if err := makeParent(target); err != nil {
		return err
	}
	if err := replace(target, data, mode, existing); err != nil {
		// The draft's name would mean nothing to the user.
		if cause := errors.Unwrap(err); cause != nil {
			err = cause
		}
		return &fs.PathError{Op: "write", Path: path, Err: err}
	}
	return nil
}

func replace(target string, data []byte, mode fs.FileMode, existing fs.FileInfo) error {
	if existing != nil {
		mode = privateMode
	}
	name := filepath.Join(filepath.Dir(target), ".homeboy-"+rand.Text()+".tmp")
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	err = fill(draft, data, existing)
	if closeErr := draft.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(name, target)
	}
	if err != nil {
		_ = os.Remove(name)
	}
	return err
}

func fill(draft *os.File, data []byte, existing fs.FileInfo) error {
	if _, err := draft.Write(data); err != nil {
		return err
	}
	if existing != nil {
		keepOwner(draft.Name(), existing)
		if err := draft.Chmod(existing.Mode()); err != nil {
			return err
		}
	}
	return draft.Sync()
}

// followLinks finds the file that a path leads to, even if it does not exist yet.
func followLinks(path string) (string, error) {
	for range maxLinks {
		if dir, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
			path = filepath.Join(dir, filepath.Base(path))
		}
		text, isLink := linkText(path)
		if !isLink {
			return path, nil
		}
		if !filepath.IsAbs(text) {
			text = filepath.Join(filepath.Dir(path), text)
		}
		path = text
	}
	return "", &fs.PathError{Op: "resolve", Path: path, Err: syscall.ELOOP}
}

func linkText(path string) (string, bool) {
	text, err := os.Readlink(path)
	return text, err == nil
}

// Create opens a new private file for streaming.
func (*Files) Create(path string) (io.WriteCloser, error) {
	if err := makeParent(path); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, privateMode)
	if err != nil {
		return nil, err
	}
	return file, nil
}

// MakeDir makes a folder and its parents.
func (*Files) MakeDir(path string) error { return os.MkdirAll(path, folderMode) }

// Symlink makes path a link that holds text.
func (*Files) Symlink(text, path string) error {
	if err := makeParent(path); err != nil {
		return err
	}
	return os.Symlink(text, path)
}

// Rename moves a file, link or tree.
func (*Files) Rename(from, to string) error {
	if err := makeParent(to); err != nil {
		return err
	}
	return os.Rename(from, to)
}

// RemoveAll deletes a file, link or tree.
func (*Files) RemoveAll(path string) error { return os.RemoveAll(path) }

// TempDir makes a fresh private folder.
func (f *Files) TempDir() (string, error) { return os.MkdirTemp(f.tempDir, "homeboy-") }

func makeParent(path string) error { return os.MkdirAll(filepath.Dir(path), folderMode) }
