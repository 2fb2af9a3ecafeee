// Package durable changes files so that neither a kill nor a power cut leaves
// part of one. Callers hold a lock that covers the files.
package durable

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
)

// Batch changes files, each atomically, and makes them last at Flush.
// The zero value syncs every file before it takes its name.
type Batch struct {
	// Bulk leaves all syncing to Flush, which is far quicker for many files.
	// A power cut before then may empty a file, so the caller must be able to
	// write it again.
	Bulk bool

	unsynced []string
	folders  map[string]bool
}

// WriteFile replaces one file durably.
func WriteFile(path string, data []byte, mode fs.FileMode) error {
	var batch Batch
	if err := batch.Write(path, data, mode); err != nil {
		return err
	}
	return batch.Flush()
}

// Write replaces the file at path, or the one that it links to, making missing
// folders. An existing file keeps its mode; a new one gets mode.
func (b *Batch) Write(path string, data []byte, mode fs.FileMode) error {
	path, existing, err := resolve(path)
	if err != nil {
		return err
	}
	draft, err := createDraft(path, mode)
	if err != nil {
		return err
	}
	err = errors.Join(b.fill(draft, data, existing), draft.Close())
	if err == nil {
		err = b.Rename(draft.Name(), path)
	}
	if err != nil {
		_ = os.Remove(draft.Name())
		return err
	}
	if b.Bulk {
		b.unsynced = append(b.unsynced, path)
	}
	return nil
}

func (b *Batch) fill(draft *os.File, data []byte, existing fs.FileInfo) error {
	if existing != nil {
		if err := draft.Chmod(existing.Mode().Perm()); err != nil {
			return err
		}
	}
	if _, err := draft.Write(data); err != nil || b.Bulk {
		return err
	}
	return draft.Sync()
}

// Rename moves a file within its folder.
func (b *Batch) Rename(from, to string) error {
	if err := os.Rename(from, to); err != nil {
		return &fs.PathError{Op: "replace", Path: to, Err: errors.Unwrap(err)}
	}
	b.touch(to)
	return nil
}

// Remove deletes a file, or a link but not what it links to. An absent one is
// not an error.
func (b *Batch) Remove(path string) error {
	err := os.Remove(path)
	if err == nil {
		b.touch(path)
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Symlink makes path, which must not exist, a link with the text.
func (b *Batch) Symlink(text, path string) error {
	b.touch(path)
	return os.Symlink(text, path)
}

// Flush returns once the changes so far are on the disk.
func (b *Batch) Flush() error {
	folders, files := slices.Collect(maps.Keys(b.folders)), b.unsynced
	b.folders, b.unsynced = nil, nil
	if err := syncFiles(files, folders); err != nil {
		return err
	}
	for _, folder := range folders {
		// Windows and some network filesystems cannot sync a folder.
		_ = syncPath(folder, os.O_RDONLY)
	}
	return nil
}

// DiscardDraft removes what a killed Write to path may have left.
func DiscardDraft(path string) {
	if path, _, err := resolve(path); err == nil {
		_ = os.Remove(draftPath(path))
	}
}

func (b *Batch) touch(path string) {
	if b.folders == nil {
		b.folders = map[string]bool{}
	}
	b.folders[filepath.Dir(path)] = true
}

// resolve follows a link at path, and describes the file if there is one.
func resolve(path string) (target string, existing fs.FileInfo, err error) {
	existing, err = os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return path, nil, nil
	}
	if err != nil || existing.Mode()&fs.ModeSymlink == 0 {
		return path, existing, err
	}
	if target, err = filepath.EvalSymlinks(path); err != nil {
		return "", nil, err
	}
	return resolve(target)
}

// draftPath is always the same for a file, so that drafts never pile up, and is
// short however long the file's name is.
func draftPath(path string) string {
	folder, name := filepath.Split(path)
	return fmt.Sprintf("%s.homeboy-%08x.tmp", folder, crc32.ChecksumIEEE([]byte(name)))
}

func createDraft(path string, mode fs.FileMode) (*os.File, error) {
	const flags = os.O_WRONLY | os.O_CREATE | os.O_EXCL
	name := draftPath(path)
	draft, err := os.OpenFile(name, flags, mode)
	switch {
	case errors.Is(err, fs.ErrExist):
		err = os.Remove(name)
	case errors.Is(err, fs.ErrNotExist):
		err = os.MkdirAll(filepath.Dir(path), 0o755)
	default:
		return draft, err
	}
	if err != nil {
		return nil, err
	}
	return os.OpenFile(name, flags, mode)
}

func syncEach(files []string) error {
	flag := os.O_RDONLY
	if runtime.GOOS == "windows" {
		flag = os.O_RDWR // Windows syncs only a file that is open for writing.
	}
	for _, file := range files {
		if err := syncPath(file, flag); err != nil {
			return err
		}
	}
	return nil
}

func syncPath(path string, flag int) error {
	file, err := os.OpenFile(path, flag, 0)
	if err != nil {
		return err
	}
	return errors.Join(file.Sync(), file.Close())
}
