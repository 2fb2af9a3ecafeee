package template

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"mvdan.cc/sh/v3/syntax"

	"homeboy/domain/fault"
	"homeboy/domain/shell"
)

// standIn takes a placeholder's place while the shell parser finds out how that
// place is quoted. It is a valid word and operand, and continues no $name.
const standIn = "€0"

// Command fills the placeholders of a shell command. Each value is escaped to
// suit its place, so that the shell takes it as data.
func Command(text string, values Values) (string, error) {
	skeleton, slots := outline(text, values)
	if len(slots) == 0 {
		return skeleton, nil
	}
	script, err := syntax.NewParser().Parse(strings.NewReader(skeleton), "")
	if err != nil {
		return "", fault.Invalid("command", "%q is not a valid shell command: %v", text, err).
			Hint("Check that its quotes and brackets are closed.")
	}
	var filler filler
	done := uint(0)
	for _, slot := range slots {
		end := slot.offset + uint(len(standIn))
		filler.body.WriteString(skeleton[done:slot.offset])
		if err := filler.fill(slot, locate(script, slot.offset), skeleton[:slot.offset], skeleton[end:]); err != nil {
			return "", fault.Invalid(slot.name, "the value of %s cannot go into %q: %v", slot.text, text, err)
		}
		done = end
	}
	return filler.preamble.String() + filler.body.String() + skeleton[done:], nil
}

// slot is a placeholder for data, and its stand-in's offset in the skeleton.
type slot struct {
	piece
	value  Value
	offset uint
}

func outline(text string, values Values) (string, []slot) {
	var (
		skeleton strings.Builder
		slots    []slot
	)
	for _, piece := range split(text, values.has) {
		switch value := values[piece.name]; {
		case piece.name == "":
			skeleton.WriteString(piece.text)
		case value.form == codeForm:
			skeleton.WriteString(value.String())
		default:
			slots = append(slots, slot{piece, value, uint(len(skeleton.String()))})
			skeleton.WriteString(standIn)
		}
	}
	return skeleton.String(), slots
}

// filler builds a command. Values that cannot be escaped in place are assigned
// to variables in the preamble.
type filler struct {
	preamble, body strings.Builder
	variables      int
}

func (f *filler) fill(slot slot, at position, before, after string) error {
	if strings.ContainsRune(slot.value.String(), 0) {
		return errors.New("it holds a NUL byte")
	}
	literal := at.quoting == inSingleQuotes || at.quoting == inLiteralHereDocument
	backslashes := len(before) - len(strings.TrimRight(before, `\`))
	if at.quoting == inComment || (!literal && backslashes%2 == 1) {
		f.body.WriteString(slot.text)
		return nil
	}
	words := wordsAt(slot.value, at, before, after)
	for i, word := range words {
		if i > 0 {
			f.body.WriteString(at.quoting.outside(" "))
		}
		escaped, err := f.escape(word, at, before, after)
		if err != nil {
			return err
		}
		f.body.WriteString(escaped)
	}
	return nil
}

// wordsAt returns the words that a value gives. A list that is only part of a
// quoted string is most likely on its way to another shell, as in
// sh -c 'wp {{args}}', so there it becomes one text of quoted words.
func wordsAt(value Value, at position, before, after string) []string {
	if value.form == textForm {
		if at.quoting == bare && value.String() == "" {
			return nil
		}
		return value.words
	}
	mark := at.quoting.mark()
	if at.quoting == bare || (mark != "" && strings.HasSuffix(before, mark) && strings.HasPrefix(after, mark)) {
		return value.words
	}
	return []string{shell.Join(value.words...)}
}

func (f *filler) escape(word string, at position, before, after string) (string, error) {
	// Text straight after $name would lengthen the name.
	afterName := strings.HasSuffix(strings.TrimRight(before, identifierCharacters), "$")
	switch {
	case at.quoting == inArithmetic:
		if _, err := strconv.ParseInt(word, 10, 64); err != nil {
			return "", errors.New("only a whole number can stand in arithmetic")
		}
		return word, nil
	case at.quoting == inLiteralHereDocument:
		if endsHereDocument(word, at.delimiter, before, after) {
			return "", fmt.Errorf("it holds the line %q, which ends the here-document", at.delimiter)
		}
		return word, nil
	case at.rescanned:
		return f.throughVariable(word, at.quoting), nil
	case at.quoting == inSingleQuotes:
		return shell.InSingleQuotes(word), nil
	case at.quoting == inDoubleQuotes && !afterName:
		return shell.InDoubleQuotes(word), nil
	case at.quoting == bare && !afterName && !changesSyntax(word, at, before, after):
		return shell.Quote(word), nil
	}
	return at.quoting.outside("'" + shell.InSingleQuotes(word) + "'"), nil
}

func (f *filler) throughVariable(word string, around quoting) string {
	f.variables++
	name := fmt.Sprintf("homeboy_value_%d", f.variables)
	fmt.Fprintf(&f.preamble, "%s=%s; ", name, shell.Quote(word))
	if around == inHereDocument || around == inDoubleQuotes {
		return "${" + name + "}"
	}
	return around.outside(`"${` + name + `}"`)
}

// changesSyntax reports whether plain text would be read as something else here:
// a keyword, an assignment, a user's home or a file descriptor.
func changesSyntax(word string, at position, before, after string) bool {
	return (at.commandWord && (syntax.IsKeyword(word) || strings.Contains(word, "="))) ||
		strings.HasSuffix(before, "~") || strings.IndexAny(after, "<>") == 0
}

func endsHereDocument(word, delimiter, before, after string) bool {
	restOfLine, _, _ := strings.Cut(after, "\n")
	lines := before[strings.LastIndexByte(before, '\n')+1:] + word + restOfLine
	for line := range strings.SplitSeq(strings.ReplaceAll(lines, standIn, ""), "\n") {
		if strings.TrimLeft(line, "\t") == delimiter {
			return true
		}
	}
	return false
}

// mark is the character that closes the quotes, if any are open.
func (q quoting) mark() string {
	switch q {
	case inSingleQuotes, inDollarQuotes:
		return "'"
	case inDoubleQuotes:
		return `"`
	default:
		return ""
	}
}

// outside closes the quotes, if any are open, before text and opens them again.
func (q quoting) outside(text string) string {
	if q == inDollarQuotes {
		return "'" + text + "$'"
	}
	return q.mark() + text + q.mark()
}
