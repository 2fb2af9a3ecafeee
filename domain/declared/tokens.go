package declared

import (
	"iter"
	"path"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// dialect is the little that the scan needs to know of a file's language.
type dialect struct {
	extension string
}

func dialectOf(file string) dialect {
	return dialect{extension: strings.ToLower(strings.TrimPrefix(path.Ext(file), "."))}
}

func (d dialect) is(extensions ...string) bool { return slices.Contains(extensions, d.extension) }

func (d dialect) isProse() bool {
	return d.is("md", "markdown", "mdx", "rst", "txt", "adoc", "csv", "tsv", "po", "pot", "log", "html", "htm", "xml", "svg")
}

func (d dialect) commentEnd(text string) (end string, isComment bool) {
	hashOnly := d.is("py", "pyi", "yaml", "yml", "toml", "rb", "sh", "bash", "ini", "env")
	switch {
	case text[0] == '#':
		return "\n", hashOnly || d.is("php") && !strings.HasPrefix(text, "#[")
	case strings.HasPrefix(text, "/*"):
		return "*/", !hashOnly
	}
	return "\n", !hashOnly && strings.HasPrefix(text, "//")
}

// token is a word, a string with its quotes, a line end or a sign.
type token struct {
	text         string
	line, column int
}

func (d dialect) tokens(text string) iter.Seq[token] {
	return func(yield func(token) bool) {
		line, lineStart := 1, 0
		for at := 0; at < len(text); {
			size, matters := d.measure(text[at:])
			piece := text[at : at+size]
			if matters && !yield(token{text: piece, line: line, column: at - lineStart}) {
				return
			}
			if breaks := strings.Count(piece, "\n"); breaks > 0 {
				line, lineStart = line+breaks, at+strings.LastIndexByte(piece, '\n')+1
			}
			at += size
		}
	}
}

// measure gives the length of what text starts with. Spaces and comments do not matter.
func (d dialect) measure(text string) (size int, matters bool) {
	first, size := utf8.DecodeRuneInString(text)
	switch {
	case first != '\n' && unicode.IsSpace(first), first == '\ufeff':
		return size, false
	case isNamePart(first):
		// Keys may hold dashes, and a subtraction never stands where a name is declared.
		return orAll(strings.IndexFunc(text, func(r rune) bool { return !isNamePart(r) && r != '-' }), text), true
	case first == '"' || first == '\'' || first == '`':
		return d.quoted(text), true
	case first == '#' || first == '/':
		if end, isComment := d.commentEnd(text); isComment && end == "\n" {
			return orAll(strings.Index(text, end), text), false
		} else if isComment {
			return through(text, len("/*"), end), false
		}
	}
	if len(text) > 1 && slices.Contains([]string{"::", ":=", "==", "=>"}, text[:2]) {
		return 2, true
	}
	return size, true
}

// quoted takes a quote that its line does not close, such as an apostrophe, for a sign.
func (d dialect) quoted(text string) int {
	for _, fence := range []string{`"""`, `'''`, "`"} {
		if strings.HasPrefix(text, fence) {
			return through(text, len(fence), fence)
		}
	}
	if isLifetime := d.is("rs") && text[0] == '\'' && len(text) > 2 && text[1] != '\\' && text[2] != '\''; isLifetime {
		return 1
	}
	for at := 1; at < len(text) && text[at] != '\n'; at++ {
		switch text[at] {
		case '\\':
			at++
		case text[0]:
			return at + 1
		}
	}
	return 1
}

// through measures text up to and including the first end after start.
func through(text string, start int, end string) int {
	_, rest, _ := strings.Cut(text[start:], end)
	return len(text) - len(rest)
}

func orAll(index int, text string) int {
	if index < 0 {
		return len(text)
	}
	return index
}

func isNamePart(r rune) bool {
	return r == '_' || r == '$' || unicode.IsLetter(r) || unicode.IsDigit(r)
}

func isName(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return isNamePart(first) && !unicode.IsDigit(first)
}
