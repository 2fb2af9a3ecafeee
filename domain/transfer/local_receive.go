package transfer

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"homeboy/ports"
)

func (l localSide) receive(_ context.Context, target string, fill func(emit) error) (err error) {
	home := l.nearestFolder(target)
	stage := filepath.Join(home, stagePrefix+rand.Text())
	if err := l.builder.NewFolder(stage, 0o700); err != nil {
		return fmt.Errorf("cannot write in %s: %w", home, err)
	}
	defer func() { err = errors.Join(err, l.files.RemoveAll(stage)) }()
	gathered := filepath.Join(stage, "copy")
	if err := fill(func(e entry) error { return l.store(gathered, e) }); err != nil {
		return err
	}
	// The first pass moves nothing, so that a clash leaves the destination as it was.
	if err := l.merge(gathered, target, l.inherit); err != nil {
		return err
	}
	return l.merge(gathered, target, l.files.Rename)
}

// inherit gives a file the mode and owner of the one that it is to replace.
func (l localSide) inherit(from, to string) error {
	inheritor, able := l.builder.(ports.Inheritor)
	old, err := l.files.Lstat(to)
	if !able || errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	fresh, err := l.files.Lstat(from)
	if err != nil || !fresh.Mode().IsRegular() || !old.Mode().IsRegular() {
		return err
	}
	return inheritor.Inherit(from, old)
}

// nearestFolder is on the target's filesystem, so that a rename reaches the target.
func (l localSide) nearestFolder(full string) string {
	for full != filepath.Dir(full) {
		if info, err := l.files.Lstat(full); err == nil && info.IsDir() {
			break
		}
		full = filepath.Dir(full)
		if info, err := l.files.Stat(full); err == nil && info.IsDir() {
			break
		}
	}
	return full
}

func (l localSide) store(root string, e entry) error {
	if !filepath.IsLocal(e.name) || filepath.Separator != '/' && strings.ContainsRune(e.name, filepath.Separator) {
		return fmt.Errorf("%q cannot be a file's name on this machine: leave it out with --exclude", e.name)
	}
	full := filepath.Join(root, e.name)
	switch e.kind {
	case folder:
		return l.builder.NewFolder(full, e.mode)
	case link:
		return l.files.Symlink(e.linkText, full)
	default:
		return l.builder.NewFile(full, e.mode, e.modified, e.content)
	}
}

// merge follows no link at the destination, since an earlier copy may have made it.
func (l localSide) merge(from, to string, move func(from, to string) error) error {
	old, err := l.files.Lstat(to)
	if errors.Is(err, fs.ErrNotExist) {
		return move(from, to)
	}
	if err != nil {
		return err
	}
	fresh, err := l.files.Lstat(from)
	switch {
	case err != nil:
		return err
	case fresh.IsDir() && !old.IsDir():
		return fmt.Errorf("%s is a file or a link, where the source has a folder: move it, or use --exclude", to)
	case !fresh.IsDir() && old.IsDir():
		return fmt.Errorf("%s is a folder, where the source has a file or a link: move it, or use --exclude", to)
	case !fresh.IsDir():
		return move(from, to)
	}
	children, err := l.files.ReadDir(from)
	if err != nil {
		return err
	}
	for _, child := range children {
		if err := l.merge(filepath.Join(from, child.Name()), filepath.Join(to, child.Name()), move); err != nil {
			return err
		}
	}
	return nil
}
