package overview

import (
	"html"
	"strings"
	"unicode"
)

// markup is HTML. A site's words become it only through text, so they stay words.
// With html/template, the linker would keep every method of every type in the binary.
type markup string

// text also replaces the characters that could reorder a line, or not show.
func text(content string) markup {
	return markup(html.EscapeString(strings.Map(func(char rune) rune {
		if unicode.In(char, unicode.Cc, unicode.Bidi_Control) && !unicode.IsSpace(char) {
			return unicode.ReplacementChar
		}
		return char
	}, content)))
}

// element takes its name and then any attributes, as in `td class="bad"`.
func element(opening markup, children ...markup) markup {
	name, _, _ := strings.Cut(string(opening), " ")
	return "<" + opening + ">" + joined(children) + "</" + markup(name) + ">"
}

func joined(parts []markup) markup {
	var all strings.Builder
	for _, part := range parts {
		all.WriteString(string(part))
	}
	return markup(all.String())
}

// toned is text in one of the page's classes: good, warn, bad or dim.
func toned(tone markup, content string) markup {
	return element(`span class="`+tone+`"`, text(content))
}

// below is a lesser line under a cell's first.
func below(tone markup, content string) markup {
	return element(`small class="`+tone+`"`, text(content))
}
