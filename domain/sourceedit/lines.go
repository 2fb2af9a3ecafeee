package sourceedit

import (
	"regexp"
	"strings"

	"homeboy/domain/lineedit"
	"homeboy/ports"
)

// AllLines gives the lines without their endings.
func (f File) AllLines() []string {
	var lines []string
	for line := range strings.Lines(f.Text) {
		lines = append(lines, strings.TrimRight(line, "\r\n"))
	}
	return lines
}

// Source gives some lines, joined by plain newlines. It is empty for lines that the file lacks.
func (f File) Source(span ports.LineRange) string {
	lines := f.AllLines()
	if span.Start < 1 || span.End < span.Start || span.End > len(lines) {
		return ""
	}
	return strings.Join(lines[span.Start-1:span.End], "\n")
}

// Line gives one line, counted from 1.
func (f File) Line(number int) string { return f.Source(ports.LineRange{Start: number, End: number}) }

// IsBlank reports whether a line is empty, or absent.
func (f File) IsBlank(number int) bool { return strings.TrimSpace(f.Line(number)) == "" }

// IndentOf gives the white space that starts a line.
func IndentOf(line string) string { return line[:len(line)-len(strings.TrimLeft(line, " \t"))] }

// IndentStep gives the file's unit of indentation, or "" if no code is indented.
func (f File) IndentStep() string {
	for _, line := range f.AllLines() {
		indent := IndentOf(line)
		if rest := line[len(indent):]; indent != "" && rest != "" && rest[0] != '*' {
			return indent
		}
	}
	return ""
}

// Indent puts a prefix before each line that is not empty.
func Indent(code, prefix string) string {
	lines := strings.Split(code, "\n")
	for i, line := range lines {
		if line != "" {
			lines[i] = prefix + line
		}
	}
	return strings.Join(lines, "\n")
}

// InsertBelow adds whole lines below a line, which is 0 for the top. Blank lines
// at either end of the code are kept.
func InsertBelow(number int, code string) lineedit.Edit {
	if number == 0 {
		return lineedit.Prepend(code + "\n")
	}
	return lineedit.InsertAfter(number, code+"\n")
}

// Replace puts code in the place of some lines.
func Replace(span ports.LineRange, code string) lineedit.Edit {
	return func(text string) (lineedit.Result, error) {
		if span.End > span.Start {
			shorter, err := lineedit.DeleteLines(span.Start, span.End-1)(text)
			if err != nil {
				return shorter, err
			}
			text = shorter.Text
		}
		return lineedit.ReplaceLine(span.Start, code)(text)
	}
}

// Append adds a declaration at the end, which in PHP is above a closing tag.
func (f File) Append(code string) lineedit.Edit {
	last := len(f.AllLines())
	for last > 0 && f.IsBlank(last) {
		last--
	}
	if f.Language == ports.LanguagePHP && strings.TrimSpace(f.Line(last)) == "?>" {
		last--
	}
	switch {
	case f.IsBlank(last):
	case f.Language == ports.LanguagePython:
		code = "\n\n" + code
	default:
		code = "\n" + code
	}
	return InsertBelow(last, code)
}

// AppendInside adds code, already indented, at the end of a block in braces.
func (f File) AppendInside(block ports.LineRange, code string) lineedit.Edit {
	line := f.Line(block.End)
	brace := max(strings.LastIndexByte(line, '}'), 0)
	before := strings.TrimRight(line[:brace], " \t")
	if before != "" {
		return lineedit.ReplaceLine(block.End, before+"\n"+code+"\n"+IndentOf(f.Line(block.Start))+line[brace:])
	}
	if above := strings.TrimSpace(f.Line(block.End - 1)); above != "" && !strings.HasSuffix(above, "{") {
		code = "\n" + code
	}
	return InsertBelow(block.End-1, code)
}

// Word matches a name where it stands as a whole word.
func Word(name string) *regexp.Regexp {
	return regexp.MustCompile(`\b` + regexp.QuoteMeta(name) + `\b`)
}
