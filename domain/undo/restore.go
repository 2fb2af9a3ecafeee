package undo

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/ports"
)

// Restored is the outcome of an undo. With Errors, the snapshot is kept.
type Restored struct {
	SnapshotID    string   `json:"snapshot_id"`
	Label         string   `json:"label"`
	Root          string   `json:"root"`
	FilesRestored int      `json:"files_restored"`
	FilesRemoved  int      `json:"files_removed"`
	Errors        []string `json:"errors"`
}

// Restore undoes a snapshot, the newest for an empty id, and then deletes it.
// If a file has changed since, it does nothing unless forced.
func (s *Store) Restore(ctx context.Context, id string, force bool) (Restored, error) {
	unlock, err := s.lock(ctx)
	if err != nil {
		return Restored{}, err
	}
	defer unlock()
	if id, err = s.find(id); err != nil {
		return Restored{}, err
	}
	saved, err := s.load(id)
	if err != nil {
		return Restored{}, err
	}
	return s.restore(saved, force), nil
}

// restoration is one attempt to undo a snapshot. It can start from any state that
// a stopped write or undo leaves, and so takes no context: it runs to its end.
type restoration struct {
	Restored

	store *Store
	saved *manifest
	bytes ports.File
}

func (s *Store) restore(saved *manifest, force bool) Restored {
	run := restoration{store: s, saved: saved, Restored: Restored{SnapshotID: saved.id, Label: saved.Label, Root: string(saved.Root), Errors: []string{}}}
	if _, err := s.Files.ReadDir(run.Root); run.failed(err) {
		return run.Restored
	}
	var err error
	if run.bytes, err = s.Files.Open(filepath.Join(s.Dir(), saved.id, bytesName)); run.failed(err) {
		return run.Restored
	}
	if asWritten := run.inspect(force); len(run.Errors) == 0 {
		run.putBack(asWritten)
	}
	_ = run.bytes.Close()
	if len(run.Errors) == 0 {
		run.failed(s.discard(saved.id))
	}
	return run.Restored
}

func (r *restoration) failed(err error) bool {
	if err != nil {
		r.Errors = append(r.Errors, err.Error())
	}
	return err != nil
}

func (r *restoration) putBack(asWritten bool) {
	store, saved := r.store, r.saved
	stopped := saved.Unfinished
	if stopped {
		r.removeDrafts()
	} else if r.failed(store.markUnfinished(saved, true)) {
		return
	}
	r.removeOrMoveBack(asWritten)
	if len(r.Errors) > 0 || r.failed(store.removeEmpty(saved, saved.NewFolders)) || r.failed(store.makeFolders(saved, saved.OldFolders)) {
		return
	}
	if stopped {
		// An earlier attempt may have made a folder, and got no further.
		for _, dir := range saved.OldFolders {
			r.failed(r.setMode(dir.Path, dir.Mode))
		}
	}
	tree := newLayout(store.Files, r.Root)
	for _, file := range saved.Files {
		if file.Before != "" && !r.failed(r.rewrite(tree, file)) {
			r.FilesRestored++
		}
	}
	if len(r.Errors) == 0 {
		r.failed(store.Files.RemoveAll(saved.parking()))
	}
}

// removeOrMoveBack clears the paths that the write made. Moving a file back keeps
// its owner and times, which the snapshot's bytes would not.
func (r *restoration) removeOrMoveBack(asWritten bool) {
	store, saved := r.store, r.saved
	made := func() (paths []name) {
		tree := newLayout(store.Files, r.Root)
		for _, file := range saved.Files {
			if entry, err := tree.entry(string(file.Path)); file.Before == "" && !r.failed(err) && entry != nil && !entry.IsDir() {
				paths = append(paths, file.Path)
			}
		}
		return paths
	}
	r.FilesRemoved = len(made())
	if asWritten {
		back := make([]move, len(saved.Moves))
		for index, moved := range saved.Moves {
			back[index] = move{From: moved.To, To: moved.From}
		}
		if r.failed(store.relocate(context.Background(), saved, back, saved.NewFolders, saved.OldFolders)) {
			return
		}
	}
	for _, path := range made() {
		if r.failed(store.Files.Remove(saved.at(path))) {
			r.FilesRemoved--
		}
	}
}

func (r *restoration) rewrite(tree *layout, file record) error {
	files, target := r.store.Files, r.saved.at(file.Path)
	current, err := stateOf(tree, string(file.Path))
	if err == nil && current == notAFile {
		err = files.Remove(target)
	}
	if err == nil && current != file.Before {
		var content []byte
		if content, err = r.prior(file); err == nil {
			err = files.WriteFile(target, content, file.Mode.Perm())
		}
	}
	if err != nil {
		return err
	}
	return r.setMode(file.Path, file.Mode)
}

func (r *restoration) setMode(path name, mode fs.FileMode) error {
	if info, err := r.store.Files.Lstat(r.saved.at(path)); err != nil || info.Mode()&^fs.ModeDir == mode {
		return err
	}
	return r.store.Files.Chmod(r.saved.at(path), mode)
}

func (r *restoration) prior(file record) ([]byte, error) {
	content := make([]byte, file.Size)
	if count, _ := r.bytes.ReadAt(content, file.Offset); count < len(content) || digest(content) != file.Before {
		return nil, fmt.Errorf("%s: the snapshot's copy is damaged", file.Path)
	}
	return content, nil
}

// removeDrafts clears what a killed WriteFile leaves beside its target.
func (r *restoration) removeDrafts() {
	tree := newLayout(r.store.Files, r.Root)
	for _, file := range r.saved.Files {
		_, _ = tree.entry(string(file.Path))
	}
	for dir, listing := range tree.listings {
		for _, entry := range listing {
			draft := path.Join(dir, entry.Name())
			isDraft := strings.HasPrefix(entry.Name(), ".homeboy-") && strings.HasSuffix(entry.Name(), ".tmp")
			if !isDraft || slices.ContainsFunc(r.saved.Files, func(file record) bool { return string(file.Path) == draft }) {
				continue
			}
			if err := r.store.Files.Remove(tree.at(draft)); !errors.Is(err, fs.ErrNotExist) {
				r.failed(err)
			}
		}
	}
}
