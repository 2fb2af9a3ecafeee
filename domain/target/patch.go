package target

import (
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"

	"homeboy/domain/artifact"
)

// worthOpenSSL is the size from which its speed repays its slower start.
const worthOpenSSL = 512 << 10

// patch turns a copy of what is live into the artifact.
type patch struct {
	// sends has one element for each entry of the artifact.
	sends []bool
	// removals is what must go first. It names no path under another.
	removals []string
	// gone names each of those paths, and all that lay under them.
	gone []string
}

// diff sends only what the copy lacks, and nothing under a path that the server owns.
func diff(shipped *artifact.Artifact, copied listing) patch {
	plan := patch{sends: make([]bool, len(shipped.Entries))}
	for i, entry := range shipped.Entries {
		if entry.Kind == artifact.Folder {
			plan.sends[i] = !copied.folders[entry.Path]
		} else {
			plan.sends[i] = copied.items[entry.Path] != itemOf(entry)
		}
		plan.sends[i] = plan.sends[i] && !within(copied.owned, entry.Path)
	}
	doomed := maps.Clone(copied.special)
	for name, is := range copied.items {
		// tar replaces a file with a file by itself.
		entry, found := shipped.Find(name)
		if !found || (is != itemOf(entry) && (entry.Kind != artifact.File || is.isLink())) {
			doomed[name] = true
		}
	}
	for name := range copied.folders {
		if entry, found := shipped.Find(name); name != "." && (!found || entry.Kind != artifact.Folder) {
			doomed[name] = true
		}
	}
	plan.gone = slices.Sorted(maps.Keys(doomed))
	for _, name := range plan.gone {
		if !within(doomed, path.Dir(name)) {
			plan.removals = append(plan.removals, name)
		}
	}
	return plan
}

// everything is the patch for an empty stage.
func everything(shipped *artifact.Artifact) patch { return diff(shipped, newListing()) }

// lists returns the files, by name, that complete_stage in stage.sh reads.
func (p patch) lists(shipped *artifact.Artifact, place Place, owned map[string]bool) map[string][]byte {
	lists, plain, bulky := map[string][]byte{"declared": {}}, plainMode(shipped), sentSize(shipped, p.sends) > worthOpenSSL
	for _, name := range p.gone {
		lists["declared"] = forget(lists["declared"], name)
	}
	for i, entry := range shipped.Entries {
		if entry.Kind != artifact.Link && entry.Mode != blanketMode(plain, entry) && !within(owned, entry.Path) {
			name := "mode." + octal(entry.Mode)
			lists[name] = fmt.Appendf(lists[name], "./%s\x00", entry.Path)
		}
		if !p.sends[i] || place.exempts(entry.Path) {
			continue
		}
		lists["declared"] = declare(lists["declared"], entry)
		if entry.Kind == artifact.File {
			name := "sent"
			if needsEscapes(entry.Path) || !bulky {
				name = "sent-escaped"
			}
			lists[name] = fmt.Appendf(lists[name], "./%s\x00", entry.Path)
		}
	}
	return lists
}

func sentSize(shipped *artifact.Artifact, sends []bool) (size int64) {
	for i, entry := range shipped.Entries {
		if sends[i] {
			size += entry.Size
		}
	}
	return size
}

// plainMode is the commonest mode of files that are not executable.
func plainMode(shipped *artifact.Artifact) fs.FileMode {
	usual, tally := fs.FileMode(0o644), map[fs.FileMode]int{}
	for _, entry := range shipped.Entries {
		if entry.Kind == artifact.File && entry.Mode&(anyExecute|specialModes) == 0 && entry.Mode&0o600 == 0o600 {
			if tally[entry.Mode]++; tally[entry.Mode] > tally[usual] {
				usual = entry.Mode
			}
		}
	}
	return usual
}

// blanketMode is the mode that an entry gets from blanket.
func blanketMode(plain fs.FileMode, entry artifact.Entry) fs.FileMode {
	if entry.Kind == artifact.Folder || entry.Mode&anyExecute != 0 {
		return searchable(plain)
	}
	return plain
}
