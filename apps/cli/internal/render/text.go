package render

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Text is a piece of one line, with the colour that it gets at a terminal.
type Text struct {
	content string
	style   style
}

// style is the parameter of an ANSI "select graphic rendition" sequence.
type style string

const (
	bold   style = "1"
	faint  style = "2"
	red    style = "31"
	green  style = "32"
	yellow style = "33"
)

// Plain is text with no colour.
func Plain(content string) Text { return Text{content: Harmless(content)} }

// Strong is text that leads, such as an id.
func Strong(content string) Text { return Text{Harmless(content), bold} }

// Dim is text of lesser interest.
func Dim(content string) Text { return Text{Harmless(content), faint} }

// Good marks a success.
func Good(content string) Text { return Text{Harmless(content), green} }

// Warn marks something that needs attention.
func Warn(content string) Text { return Text{Harmless(content), yellow} }

// Bad marks a failure.
func Bad(content string) Text { return Text{Harmless(content), red} }

// Harmless spells out whatever could move the cursor, restyle the terminal or
// reorder a line, so that users' text is shown and never obeyed.
func Harmless(content string) string {
	var safe strings.Builder
	for len(content) > 0 {
		char, size := utf8.DecodeRuneInString(content)
		switch {
		case char == utf8.RuneError && size == 1:
			fmt.Fprintf(&safe, `\x%02x`, content[0])
		case unicode.In(char, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
			safe.WriteString(strings.Trim(fmt.Sprintf("%+q", char), "'"))
		default:
			safe.WriteString(content[:size])
		}
		content = content[size:]
	}
	return safe.String()
}

// Lines splits text of several lines, such as a program's output, for display.
func Lines(content string) []string {
	content = strings.NewReplacer("\r\n", "\n", "\t", "    ").Replace(content)
	return strings.Split(strings.TrimRight(content, "\n"), "\n")
}
