package artifact

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
)

// arrange turns collected entries into a sorted tree that is safe to unpack and
// fit to serve. packed says that they come from an archive.
func (a *Artifact) arrange(collected map[string]Entry, packed bool, options Options) error {
	if err := addParents(collected); err != nil {
		return err
	}
	a.Entries = slices.SortedFunc(maps.Values(collected), func(a, b Entry) int { return strings.Compare(a.Path, b.Path) })
	if a.Form == Upload {
		// It lies on the server only for a moment, and is not for serving.
		a.Entries[0].Mode = unshared(a.Entries[0].Mode)
		return nil
	}
	var origins []string
	if packed {
		origins = []string{a.unwrap(options), a.packedFrom(options.Version.File)}
	} else {
		origins = []string{options.folderOf(a.Path, a.Form)}
	}
	a.applyScope(options.Scope.matcher(origins...))
	a.Entries = slices.DeleteFunc(a.Entries, func(entry Entry) bool {
		return entry.Kind != Folder && path.Base(entry.Path) == options.Withheld
	})
	if err := a.check(options.Scope); err != nil {
		return err
	}
	a.mendModes(options.Version.File)
	return nil
}

func (a *Artifact) check(scope Scope) error {
	if !slices.ContainsFunc(a.Entries, func(entry Entry) bool { return entry.Kind != Folder }) {
		if scope.Narrows() {
			return errors.New("it is empty once scopes.deploy is applied")
		}
		return errors.New("it is empty")
	}
	for _, entry := range a.Entries {
		if entry.Kind == Link && !staysInside(a.Entries, entry.Path) {
			return fmt.Errorf("the link %q, to %q, leaves the tree", entry.Path, entry.LinkText)
		}
	}
	return nil
}

func addParents(entries map[string]Entry) error {
	for _, name := range slices.Collect(maps.Keys(entries)) {
		for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
			parent, found := entries[dir]
			if found && parent.Kind != Folder {
				return fmt.Errorf("%q lies under %q, which is not a folder", name, dir)
			}
			if found {
				break
			}
			entries[dir] = Entry{Path: dir, Kind: Folder, Mode: 0o755}
		}
	}
	return nil
}

// staysInside resolves a path as the kernel would, since a chain of links can
// climb out where the text of each stays in.
func staysInside(entries []Entry, name string) bool {
	const maxLinks = 40
	var reached []string
	links := 0
	for pending := strings.Split(name, "/"); len(pending) > 0; {
		step := pending[0]
		pending = pending[1:]
		switch entry, _ := find(entries, path.Join(path.Join(reached...), step)); {
		case step == "" || step == ".":
		case step == ".." && len(reached) == 0:
			return false
		case step == "..":
			reached = reached[:len(reached)-1]
		case entry.Kind != Link:
			reached = append(reached, step)
		case entry.LinkText == "" || path.IsAbs(entry.LinkText):
			return false
		case links == maxLinks:
			return true // a loop leads nowhere
		default:
			links++
			pending = append(strings.Split(entry.LinkText, "/"), pending...)
		}
	}
	return true
}
