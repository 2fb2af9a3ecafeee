// Package lineedit changes lines of a text, and keeps every other byte.
package lineedit

import (
	"slices"
	"strings"

	"homeboy/domain/fault"
)

// Edit is one operation on a text. Lines count from 1.
type Edit func(text string) (Result, error)

// Result is an edited text.
type Result struct {
	Text    string
	Changes []Change
	// Remaining counts the occurrences that ReplaceFirst left.
	Remaining int
}

// Change is one line, without its ending. An added line has its new number and
// no Original, and a deleted one its old number and no Modified.
type Change struct {
	Line                          int
	Original, Modified, Operation string
}

// ReplaceLine puts content, which may be several lines, in the place of one.
func ReplaceLine(number int, content string) Edit {
	return numbered(number, number, func(all lines) Result {
		old := all[number-1]
		fresh := wholeLines(content, all.endingNear(number-1))
		fresh[len(fresh)-1] = body(fresh[len(fresh)-1]) + ending(old)
		return all.splice(number-1, number, fresh, "replace")
	})
}

// InsertAfter adds content below a line.
func InsertAfter(number int, content string) Edit {
	return numbered(number, number, func(all lines) Result { return all.insert(number, content, "insert") })
}

// InsertBefore adds content above a line.
func InsertBefore(number int, content string) Edit {
	return numbered(number, number, func(all lines) Result { return all.insert(number-1, content, "insert") })
}

// DeleteLines removes the lines from first to last, both included.
func DeleteLines(first, last int) Edit {
	return numbered(first, last, func(all lines) Result { return all.splice(first-1, last, nil, "delete") })
}

// Append adds content as whole lines at the end.
func Append(content string) Edit {
	return func(text string) (Result, error) {
		all := split(text)
		return all.insert(len(all), content, "append"), nil
	}
}

// Prepend adds content as whole lines at the start.
func Prepend(content string) Edit {
	return func(text string) (Result, error) { return split(text).insert(0, content, "prepend"), nil }
}

func numbered(first, last int, edit func(lines) Result) Edit {
	return func(text string) (Result, error) {
		all := split(text)
		for _, number := range []int{first, last} {
			if number < 1 || number > len(all) {
				return Result{}, fault.Invalid("line_number", "there is no line %d: lines count from 1, and the file has %d", number, len(all))
			}
		}
		if first > last {
			return Result{}, fault.Invalid("line_number", "the first line, %d, comes after the last, %d", first, last)
		}
		return edit(all), nil
	}
}

// lines keep their endings, so that joining them gives back the text.
type lines []string

func split(text string) lines { return slices.Collect(strings.Lines(text)) }

func ending(line string) string {
	switch {
	case strings.HasSuffix(line, "\r\n"):
		return "\r\n"
	case strings.HasSuffix(line, "\n"):
		return "\n"
	}
	return ""
}

func body(line string) string { return strings.TrimSuffix(line, ending(line)) }

// endingNear is the ending that a new line gets beside the one at an index.
func (all lines) endingNear(index int) string {
	for i := min(index, len(all)-1); i >= 0; i-- {
		if found := ending(all[i]); found != "" {
			return found
		}
	}
	return "\n"
}

func wholeLines(content, end string) lines {
	fresh := split(body(content) + "\n")
	for i, line := range fresh {
		fresh[i] = body(line) + end
	}
	return fresh
}

func (all lines) insert(at int, content, operation string) Result {
	end := all.endingNear(max(at-1, 0))
	if at > 0 && ending(all[at-1]) == "" {
		all[at-1] += end
	}
	return all.splice(at, at, wholeLines(content, end), operation)
}

func (all lines) splice(from, to int, fresh lines, operation string) Result {
	return Result{
		Text:    strings.Join(slices.Concat(all[:from], fresh, all[to:]), ""),
		Changes: pair(all[from:to], fresh, from+1, from+1, operation),
	}
}

// pair lists a run of old lines beside those that take its place.
func pair(old, fresh lines, oldNumber, newNumber int, operation string) []Change {
	changes := make([]Change, max(len(old), len(fresh)))
	for i := range changes {
		change := Change{Line: newNumber + i, Operation: operation}
		if i < len(old) {
			change.Line, change.Original = oldNumber+i, body(old[i])
		}
		if i < len(fresh) {
			change.Modified = body(fresh[i])
		}
		changes[i] = change
	}
	return changes
}
