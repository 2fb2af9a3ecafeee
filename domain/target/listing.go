package target

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"homeboy/domain/artifact"
)

// A listing is what find and a SHA-256 tool print on the server, and is stored
// there as a release's record. It is a run of these, in any order:
//
//	HASH  ./PATH newline          a file, as sha256sum prints it
//	//x./PATH NUL                 that file is executable
//	//d./PATH NUL                 a folder
//	//l./PATH NUL TEXT newline NUL  a link
//	//o./PATH NUL                 a device, pipe or socket
//	//p./PATH NUL, //v./PATH NUL  a preserved or volatile path, not looked into
//	//r./PATH NUL                 forget what came before for this path
//
// So the listing of a stage is that of a copy, followed by what was done to it.
type listing struct {
	// items holds files and links.
	items   map[string]item
	folders map[string]bool
	// owned and volatile hold the paths that were not looked into.
	owned, volatile map[string]bool
	// special holds devices, pipes and sockets, which have no content to lose.
	special map[string]bool
}

// item is a file or a link.
type item struct {
	// content is a file's hash, or linkPrefix and the text of a link.
	content    string
	executable bool
}

const (
	linkPrefix = "-> "
	hashLength = 2 * sha256.Size
)

func newListing() listing {
	return listing{
		items: map[string]item{}, folders: map[string]bool{},
		owned: map[string]bool{}, volatile: map[string]bool{}, special: map[string]bool{},
	}
}

// within reports whether a path is one of roots, or lies under one.
func within(roots map[string]bool, name string) bool {
	for ; len(roots) > 0 && name != "."; name = path.Dir(name) {
		if roots[name] {
			return true
		}
	}
	return false
}

func itemOf(entry artifact.Entry) item {
	if entry.Kind == artifact.Link {
		return item{content: linkPrefix + entry.LinkText}
	}
	return item{content: entry.Hash, executable: entry.Mode&anyExecute != 0}
}

func (i item) isLink() bool { return strings.HasPrefix(i.content, linkPrefix) }

// declare adds all of an entry but its hash to a listing's text.
func declare(text []byte, entry artifact.Entry) []byte {
	switch text = forget(text, entry.Path); {
	case entry.Kind == artifact.Folder:
		return fmt.Appendf(text, "//d./%s\x00", entry.Path)
	case entry.Kind == artifact.Link:
		return fmt.Appendf(text, "//l./%s\x00%s\n\x00", entry.Path, entry.LinkText)
	case entry.Mode&anyExecute != 0:
		return fmt.Appendf(text, "//x./%s\x00", entry.Path)
	}
	return text
}

func forget(text []byte, name string) []byte { return fmt.Appendf(text, "//r./%s\x00", name) }

// needsEscapes reports whether a hash line cannot hold a name as it is.
func needsEscapes(name string) bool { return strings.ContainsAny(name, "\\\n") }

// expect returns the listing that a server gives of an artifact at a place.
func expect(shipped *artifact.Artifact, place Place) listing {
	expected := newListing()
	for _, entry := range shipped.Entries {
		switch {
		case place.exempts(entry.Path):
		case entry.Kind == artifact.Folder:
			expected.folders[entry.Path] = true
		default:
			expected.items[entry.Path] = itemOf(entry)
		}
	}
	return expected
}

func parseListing(text string) (listing, error) {
	parsed := newListing()
	return parsed, parsed.read(text)
}

// after returns the listing with more text read into it.
func (l *listing) after(text string) (listing, error) {
	later := listing{maps.Clone(l.items), maps.Clone(l.folders), maps.Clone(l.owned), maps.Clone(l.volatile), maps.Clone(l.special)}
	return later, later.read(text)
}

func (l *listing) read(text string) error {
	for text != "" {
		var ok bool
		rest := text
		if strings.HasPrefix(text, "//") {
			text, ok = l.readName(text[2:])
		} else {
			text, ok = l.readHash(text)
		}
		if !ok {
			return fmt.Errorf("a file listing is damaged at %q", rest[:min(len(rest), 100)])
		}
	}
	return nil
}

func (l *listing) remove(name string) {
	delete(l.items, name)
	delete(l.folders, name)
	delete(l.special, name)
}

func (l *listing) readName(text string) (rest string, ok bool) {
	record, rest, ok := strings.Cut(text, "\x00")
	if !ok || len(record) < 2 {
		return "", false
	}
	name := strings.TrimPrefix(record[1:], "./")
	switch record[0] {
	case 'x':
		l.items[name] = item{content: l.items[name].content, executable: true}
	case 'd':
		l.folders[name] = true
	case 'l':
		var link string
		link, rest, ok = strings.Cut(rest, "\x00")
		l.items[name] = item{content: linkPrefix + strings.TrimSuffix(link, "\n")}
	case 'p':
		l.owned[name] = true
	case 'v':
		l.volatile[name] = true
	case 'o':
		l.special[name] = true
	case 'r':
		l.remove(name)
	default:
		return "", false
	}
	return rest, ok
}

// readHash reads one file. Most tools escape a newline in a name and say so with
// a leading backslash; BusyBox prints it as it is.
func (l *listing) readHash(text string) (rest string, ok bool) {
	text, escaped := strings.CutPrefix(text, `\`)
	start := nameOffset(text)
	if start == 0 {
		return "", false
	}
	end := start
	for {
		line := strings.IndexByte(text[end:], '\n')
		if line < 0 {
			return "", false
		}
		end += line + 1
		if rest = text[end:]; rest == "" || strings.HasPrefix(rest, "//") || nameOffset(strings.TrimPrefix(rest, `\`)) > 0 {
			break
		}
	}
	name := text[start : end-1]
	if escaped {
		name = strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\r`, "\r").Replace(name)
	}
	l.items[name] = item{content: text[:hashLength], executable: l.items[name].executable}
	return rest, true
}

// nameOffset returns where the name starts in a hash line, or 0 if text is not one.
func nameOffset(text string) int {
	if len(text) < hashLength || strings.Trim(text[:hashLength], "0123456789abcdef") != "" {
		return 0
	}
	for _, gap := range []string{"  ./", " *./", " ./"} {
		if strings.HasPrefix(text[hashLength:], gap) {
			return hashLength + len(gap)
		}
	}
	return 0
}

// digest stands for the contents of all files and links.
func (l *listing) digest() string {
	sum := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(l.items)) {
		_, _ = fmt.Fprintf(sum, "%s\x00%s\x00", name, l.items[name].content) // a hash takes every write
	}
	return hex.EncodeToString(sum.Sum(nil))
}
