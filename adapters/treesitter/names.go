package treesitter

import (
	"slices"
	"strings"
	"unicode/utf8"

	"homeboy/ports"
)

// mention is a way in which a file names something.
type mention uint8

const (
	asReference mention = iota
	asCall
	asCallback
	asPrefix
	mentions
)

const (
	maxKeptNames  = 100_000
	maxNameLength = 200
	minPrefix     = 3
)

// nameTable holds one copy of each name, which all fingerprints share, so that
// none of them keeps its file's source alive.
type nameTable struct {
	entries map[string]*nameEntry
	file    uint32
	found   [mentions][]string
}

type nameEntry struct {
	text string
	// lastFile is the last file that mentioned the name in each way.
	lastFile [mentions]uint32
}

func (t *nameTable) startFile() {
	if t.entries == nil || len(t.entries) > maxKeptNames {
		t.entries = map[string]*nameEntry{}
	}
	t.file++
	for way := range t.found {
		t.found[way] = t.found[way][:0]
	}
}

func (t *nameTable) entry(name string) *nameEntry {
	entry := t.entries[name]
	if entry == nil {
		entry = &nameEntry{text: strings.Clone(name)}
		t.entries[entry.text] = entry
	}
	return entry
}

// note records a mention, and returns the shared copy of the name.
func (t *nameTable) note(name string, way mention) string {
	if name == "" {
		return ""
	}
	entry := t.entry(name)
	if entry.lastFile[way] != t.file {
		entry.lastFile[way] = t.file
		t.found[way] = append(t.found[way], entry.text)
	}
	return entry.text
}

func (t *nameTable) sorted(way mention) []string {
	slices.Sort(t.found[way])
	return cloned(t.found[way])
}

// keep returns a copy of a piece of source that a fingerprint may hold.
func (w *walker) keep(text string) string { return w.names.entry(text).text }

func (w *walker) keepAll(texts []string) {
	for i, text := range texts {
		texts[i] = w.keep(text)
	}
}

// refer records a reference to a name.
func (w *walker) refer(name string) { w.names.note(name, asReference) }

// use records that a parameter so named is read here.
func (w *walker) use(name string) { w.uses = append(w.uses, name) }

func (w *walker) identifier(n node, r role) {
	w.token(n, ports.TokenName)
	if n == w.declared || w.listings[n] {
		return
	}
	if r != roleVariable {
		w.refer(n.Text())
	}
	if r != roleMember && w.scope.inFunction && (w.table.member == nil || !w.table.member(n)) {
		w.use(n.Text())
	}
}

func (w *walker) call(n node, field string) {
	callee := n.Field(field)
	if field == "" {
		callee = w.firstNamed(n)
	}
	if name := w.lastSegment(callee); name != "" {
		w.noteCall(name)
		if w.table.call != nil {
			w.table.call(w, n, name)
		}
	}
	w.walkChildren(n)
}

func (w *walker) noteCall(name string) {
	name = w.names.note(name, asCall)
	if w.scope.function != nil {
		w.calls = append(w.calls, name)
	}
}

// lastSegment is the name that ends a path such as a.b.c, or empty if something else does.
func (w *walker) lastSegment(n node) string {
	for n.Exists() {
		r := w.roleOf(n)
		if r == roleName || r == roleMember {
			return n.Text()
		}
		if r != roleNone {
			break
		}
		if n = n.Last(); n.Is("type_arguments") {
			n = n.Parent().First()
		}
	}
	return ""
}

// firstNamed is the first child that is no keyword, sign or comment.
func (w *walker) firstNamed(n node) node { return w.namedFrom(n.First()) }

// namedFrom is the first of n and its later siblings that is no keyword, sign or comment.
func (w *walker) namedFrom(n node) node {
	for n.Exists() && (!n.Named() || w.roleOf(n) == roleComment) {
		n = n.Next()
	}
	return n
}

func (w *walker) stringLiteral(n node) {
	if w.table.docstring != nil && w.table.docstring(n) {
		for _, example := range strings.Split(n.Text(), ">>> ")[1:] {
			line, _, _ := strings.Cut(example, "\n")
			w.noteCallsIn(line, asReference)
		}
		return
	}
	w.token(n, ports.TokenLiteral)
	if w.table.runsStrings {
		w.noteCallsIn(n.Text(), asReference)
	}
	text := unquoted(n.Text())
	length := pathLength(text)
	switch {
	case length == 0 || length > maxNameLength:
	case length == len(text):
		for segment := range strings.FieldsFuncSeq(text, isPathSeparator) {
			w.refer(segment)
		}
		if next := n.Next(); next.Exists() && next.Kind() == w.table.concatenation {
			w.notePrefix(text)
		}
	case strings.IndexByte("${%(", text[length]) >= 0:
		w.notePrefix(strings.TrimSuffix(text[:length], `\`))
	}
	w.walkMuted(n)
}

// noteCallsIn finds the names that stand before a bracket in code that is kept as text.
func (w *walker) noteCallsIn(text string, way mention) {
	for {
		before, after, found := strings.Cut(text, "(")
		if !found {
			return
		}
		start := len(before)
		for start > 0 && isWordByte(before[start-1]) {
			start--
		}
		if len(before)-start <= maxNameLength {
			w.names.note(before[start:], way)
		}
		text = after
	}
}

func (w *walker) notePrefix(path string) {
	if prefix := afterSeparators(path); len(prefix) >= minPrefix {
		w.names.note(prefix, asPrefix)
	}
}

// unquoted strips a string's quotes and the letters before them.
func unquoted(literal string) string {
	open := strings.IndexAny(literal[:min(len(literal), 4)], "'\"`")
	if open < 0 {
		return ""
	}
	return strings.Trim(literal[open:], literal[open:open+1]+"#")
}

// pathLength measures the name, or path of names, that text starts with.
func pathLength(text string) int {
	if text == "" || text[0] >= '0' && text[0] <= '9' {
		return 0
	}
	for i := range len(text) {
		if !isWordByte(text[i]) && !isPathSeparator(rune(text[i])) {
			return i
		}
	}
	return len(text)
}

func afterSeparators(path string) string {
	return path[strings.LastIndexFunc(path, isPathSeparator)+1:]
}

func isPathSeparator(r rune) bool { return r == ':' || r == '\\' || r == '.' || r == '@' }

func isWordByte(b byte) bool {
	return b|0x20 >= 'a' && b|0x20 <= 'z' || b >= '0' && b <= '9' || b == '_' || b >= utf8.RuneSelf
}
