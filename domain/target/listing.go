package target

import (
	"io/fs"
	"maps"
	"path"
	"slices"

	"homeboy/domain/artifact"
)

// kind is the type of a path, as the letter that ls gives it.
type kind byte

const (
	regular kind = '-'
	folder  kind = 'd'
	link    kind = 'l'
)

// item is what a release says of one path.
type item struct {
	kind kind
	// content is a file's hash or a link's text. It is empty for a file that was not read.
	content string
	// mode leaves out a folder's setgid bit, which follows the site and not the release.
	mode fs.FileMode
	// owner is "uid:gid". In a release it is empty for the owner of the target itself.
	owner string
}

// hasContent is false for a folder, and for a device, pipe or socket.
func (i item) hasContent() bool { return i.kind == regular || i.kind == link }

// sameContent reports whether two paths are known to hold the same.
func (i item) sameContent(other item) bool {
	return i.kind == other.kind && i.content == other.content && (i.kind != regular || i.content != "")
}

// listing holds items by path. That of a folder has "." and every parent.
type listing map[string]item

func itemOf(entry artifact.Entry) item {
	switch entry.Kind {
	case artifact.Link:
		return item{kind: link, content: entry.LinkText}
	case artifact.Folder:
		return item{kind: folder, mode: entry.Mode &^ setgid}
	default:
		return item{kind: regular, content: entry.Hash, mode: entry.Mode}
	}
}

func listingOf(shipped *artifact.Artifact) listing {
	files := make(listing, len(shipped.Entries)+1)
	for _, entry := range shipped.Entries {
		files[entry.Path] = itemOf(entry)
	}
	return files
}

// only returns the part of a listing that passes a test.
func (l listing) only(wanted func(name string, is item) bool) listing {
	part := make(listing, len(l))
	for name, is := range l {
		if wanted(name, is) {
			part[name] = is
		}
	}
	return part
}

// shipped leaves out what is preserved or volatile.
func (l listing) shipped(rules *matcher) listing {
	return l.only(func(name string, _ item) bool { return !rules.judge(name).exempt() })
}

// contentDigest covers the path and content of each file and link, and no mode, owner or time.
func (l listing) contentDigest() string { return "sha256:" + l.digest() }

func (l listing) isEmpty() bool {
	for _, is := range l {
		if is.hasContent() {
			return false
		}
	}
	return true
}

// addParents gives each path the folders above it, as they are in another listing.
func (l listing) addParents(from listing) {
	for _, name := range sorted(l) {
		for above := path.Dir(name); above != "." && l[above].kind == 0; above = path.Dir(above) {
			if l[above] = from[above]; from[above].kind != folder {
				l[above] = item{kind: folder, mode: usualFolder}
			}
		}
	}
}

func sorted[Value any](byName map[string]Value) []string { return slices.Sorted(maps.Keys(byName)) }

// within reports whether a path is one of roots, or lies under one.
func within(roots map[string]bool, name string) bool {
	for ; len(roots) > 0 && name != "."; name = path.Dir(name) {
		if roots[name] {
			return true
		}
	}
	return roots["."]
}

// topmost lists the paths that lie under no other.
func topmost(paths map[string]bool) []string {
	return slices.DeleteFunc(sorted(paths), func(name string) bool { return name != "." && within(paths, path.Dir(name)) })
}
