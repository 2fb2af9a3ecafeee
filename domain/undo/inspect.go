package undo

import "fmt"

// notAFile is the state of a path that holds a link, a folder or a device.
const notAFile = "other"

// stateOf gives a file's digest, notAFile, or "" if nothing is there.
func stateOf(tree *layout, file string) (string, error) {
	entry, err := tree.entry(file)
	if err != nil || entry == nil {
		return "", err
	}
	if !entry.Type().IsRegular() {
		return notAFile, nil
	}
	content, err := tree.files.ReadFile(tree.at(file), maxFileBytes)
	return digest(content), err
}

// inspect records all that stands in the way of an undo, before anything is
// touched. It reports whether the tree is just as the write left it.
func (r *restoration) inspect(force bool) (asWritten bool) {
	tree := newLayout(r.store.Files, r.Root)
	ownPaths, ownStates := map[string]bool{}, map[string]bool{"": true}
	for _, file := range r.saved.Files {
		ownPaths[string(file.Path)] = file.Before == ""
		ownStates[file.Before], ownStates[file.After] = true, true
	}
	asWritten = !r.saved.Unfinished
	for _, file := range r.saved.Files {
		current, err := r.inspectFile(tree, file, ownPaths)
		if r.failed(err) {
			continue
		}
		asWritten = asWritten && current == file.After
		// Part of the way through, a path may hold any of the snapshot's contents.
		expected := current == file.After || current == file.Before || r.saved.Unfinished && ownStates[current]
		if !expected && !force {
			r.failed(fmt.Errorf("%s has changed since the snapshot; --force discards that change", file.Path))
		}
	}
	return asWritten
}

// inspectFile gives a file's state, if it can be restored without leaving the root.
func (r *restoration) inspectFile(tree *layout, file record, created map[string]bool) (string, error) {
	if file.Before != "" {
		obstacle, err := tree.obstacle(string(file.Path))
		if err != nil {
			return "", err
		}
		if obstacle != "" && !created[obstacle] {
			return "", fmt.Errorf("%s cannot be restored while %s is a link or a file", file.Path, obstacle)
		}
		if _, err := r.prior(file); err != nil {
			return "", err
		}
	}
	current, err := stateOf(tree, string(file.Path))
	if current == notAFile && r.isOwnFolder(file.Path) {
		if entry, _ := tree.entry(string(file.Path)); entry.IsDir() {
			return "", nil
		}
	}
	return current, err
}

// isOwnFolder is true where a folder took the place of a file that moved.
func (r *restoration) isOwnFolder(path name) bool {
	for _, dir := range r.saved.NewFolders {
		if dir.Path == path {
			return true
		}
	}
	return false
}
