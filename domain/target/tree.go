package target

import (
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"strings"
	"time"
)

// A server's listing is a run of lines, each opened by the conversation's cut:
//
//	r ROOT                a tree begins; the paths that follow lie in it
//	s FACTS PATH          a path of that tree
//	p PATH                one that was not entered
//	w PATH, x PATH        a folder that the user cannot write to, or cannot list
//	l PATH, then > TEXT   a link's text
//	t FACTS PATH          a path that stands for itself
//	e                     the tree has ended
//	!                     the tree, or after an e the whole listing, is incomplete
//
// FACTS are the mode as ls gives it, user, group, size, inode, change time and
// modification time. A host that cannot tell the last four gives zeros.
type report struct {
	trees  map[string]*tree
	things map[string]entry
}

// entry is a path as it was found on the server.
type entry struct {
	item
	size, inode uint64
	// changed is the time of any change, which no program can set. It is in
	// nanoseconds, and modified in seconds.
	changed, modified int64
	setgid            bool
	// locked and closed are true of a folder that the user cannot write to, or cannot list.
	locked, closed bool
}

// tree is the live tree or a twin, as it was found.
type tree struct {
	// root is where its paths start.
	root    string
	entries map[string]entry
	// owned holds the topmost preserved paths of the live tree, and volatile its
	// volatile ones. Neither is among its entries.
	owned    map[string]bool
	volatile map[string]entry
	// incomplete is true if the server could not list all of it.
	incomplete bool
}

func newTree(root string) *tree {
	return &tree{root: root, entries: map[string]entry{}, owned: map[string]bool{}, volatile: map[string]entry{}}
}

// listing returns what a release would say of the tree. Owners are left out
// where they are the usual one.
func (t *tree) listing(usualOwner string) listing {
	files := make(listing, len(t.entries))
	for name, found := range t.entries {
		if found.owner == usualOwner {
			found.owner = ""
		}
		if found.hasContent() || found.kind == folder {
			files[name] = found.item
		}
	}
	return files
}

func parseReport(text, cut string) (report, error) {
	parser := reportParser{report: report{trees: map[string]*tree{}, things: map[string]entry{}}}
	if !strings.Contains(text, cut+"e") {
		return parser.report, errors.New("find gave no listing")
	}
	for line := range strings.SplitSeq(text+"\n", cut) {
		if line != "" && !parser.read(strings.TrimSuffix(line, "\n")) {
			return parser.report, fmt.Errorf("a file listing is damaged at %q", line[:min(len(line), 100)])
		}
	}
	return parser.report, nil
}

type reportParser struct {
	report
	current  *tree
	lastPath string
}

func (p *reportParser) read(line string) bool {
	tag, rest, _ := strings.Cut(line, " ")
	switch tag {
	case "e":
		p.current = nil
	case "r":
		p.current = newTree(strings.TrimSuffix(rest, "/."))
		p.trees[p.current.root] = p.current
	case "!":
		for _, one := range p.trees {
			one.incomplete = one.incomplete || p.current == nil || p.current == one
		}
	case "t":
		found, name, ok := parseFacts(rest, entry{})
		p.things[name] = found
		return ok
	default:
		return p.current != nil && p.readEntry(tag, rest)
	}
	return true
}

// readEntry takes the lines about one path in any order.
func (p *reportParser) readEntry(tag, rest string) bool {
	name, facts := rest, ""
	switch tag {
	case ">":
		name = p.lastPath
	case "s":
		fields := strings.SplitN(rest, " ", 8)
		name, facts = fields[len(fields)-1], rest
	}
	if name = strings.TrimPrefix(name, "./"); name == "" {
		name = "."
	}
	if !isInside(name) {
		return false
	}
	found, ok := p.current.entries[name], true
	switch tag {
	case "s":
		found, _, ok = parseFacts(facts, found)
	case "w":
		found.locked = true
	case "x":
		found.closed = true
	case ">":
		found.content = rest
	case "p", "l":
	default:
		return false
	}
	p.current.entries[name], p.lastPath = found, name
	return ok
}

func parseFacts(text string, found entry) (entry, string, bool) {
	fields := strings.SplitN(text, " ", 8)
	if len(fields) < 8 || len(fields[0]) < len("drwxr-xr-x") {
		return found, "", false
	}
	found.kind, found.mode, found.owner = kind(fields[0][0]), modeOf(fields[0]), fields[1]+":"+fields[2]
	switch found.kind {
	case link:
		found.mode = 0
	case folder:
		found.setgid, found.mode = found.mode&setgid != 0, found.mode&^setgid
	default:
	}
	// What cannot be read counts as not told.
	found.size, _ = strconv.ParseUint(fields[3], 10, 64)
	found.inode, _ = strconv.ParseUint(fields[4], 10, 64)
	found.changed, found.modified = parseTime(fields[5]), parseTime(fields[6])/int64(time.Second)
	return found, fields[7], true
}

func parseTime(text string) (nanoseconds int64) {
	whole, fraction, _ := strings.Cut(text, ".")
	nanoseconds, err := strconv.ParseInt(whole+(fraction + "000000000")[:9], 10, 64)
	if err != nil {
		return 0
	}
	return nanoseconds
}

// copyAt returns the copy of a place in a folder: the live one, or a twin. Only
// one tree of a listing has pruned paths, and it goes by the name ".".
func (r report) copyAt(place Place, holder string, pruned bool) *tree {
	root, top, name := place.root(holder), place.File, strings.TrimSuffix(holder, "/")+"/"+place.name()
	key := root
	if pruned {
		key = "."
	}
	found, listed := r.trees[key]
	if !listed || top != "" {
		found = newTree(root)
	}
	found.root = root
	if thing, exists := r.things[name]; exists {
		if top == "" {
			top, thing.locked, thing.closed = ".", found.entries["."].locked, !listed && thing.kind == folder
		}
		found.entries[top] = thing
	}
	return found
}

// setApart moves what is preserved or volatile out of the live tree's entries.
func (t *tree) setApart(rules *matcher) {
	for name, found := range t.entries {
		switch verdict := rules.judge(name); {
		case verdict.owned != "":
			t.owned[verdict.owned] = true
		case verdict.volatile != "":
			t.volatile[name] = found
		case found.kind == 0: // pruned though no glob matches, so nothing is known of it
			t.owned[name] = true
		default:
			continue
		}
		delete(t.entries, name)
	}
}

// fullMode is the mode as chmod takes it.
func (e entry) fullMode() fs.FileMode {
	if e.setgid {
		return e.mode | setgid
	}
	return e.mode
}
