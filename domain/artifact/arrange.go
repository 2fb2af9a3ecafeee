package artifact

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
)

// arrange turns collected entries into a sorted tree that is safe to unpack.
func arrange(collected map[string]Entry, topFolder string) ([]Entry, error) {
	if err := addParents(collected); err != nil {
		return nil, err
	}
	entries := slices.SortedFunc(maps.Values(collected), func(a, b Entry) int { return strings.Compare(a.Path, b.Path) })
	entries = dropTopFolder(entries, topFolder)
	if !slices.ContainsFunc(entries, func(entry Entry) bool { return entry.Kind != Folder }) {
		return nil, errors.New("it is empty")
	}
	for _, entry := range entries {
		if entry.Kind == Link && !staysInside(entries, entry.Path) {
			return nil, fmt.Errorf("the link %q, to %q, leaves the tree", entry.Path, entry.LinkText)
		}
	}
	return entries, nil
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

func dropTopFolder(entries []Entry, name string) []Entry {
	prefix := name + "/"
	if len(entries) == 0 || entries[0].Path != name || entries[0].Kind != Folder ||
		slices.ContainsFunc(entries[1:], func(entry Entry) bool { return !strings.HasPrefix(entry.Path, prefix) }) {
		return entries
	}
	entries = entries[1:]
	for i := range entries {
		entries[i].Path = entries[i].Path[len(prefix):]
	}
	return entries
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
