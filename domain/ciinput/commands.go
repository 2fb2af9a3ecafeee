package ciinput

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/shell"
)

// The commands that the action knows by name.
const (
	Audit   = "audit"
	Lint    = "lint"
	Test    = "test"
	Release = "release"
)

// Command is one entry of the commands input.
type Command struct {
	// Written is the entry as the workflow has it.
	Written string
	Words   []string
}

// Name is the command's first word.
func (c Command) Name() string { return c.Words[0] }

// Scoped reports whether the command can be held to changed files.
func (c Command) Scoped() bool { return slices.Contains([]string{Audit, Lint, Test}, c.Name()) }

// Stem names the command's files.
func (c Command) Stem() string {
	const longest = 200 // File names end at 255 bytes.
	stem := regexp.MustCompile(`[^A-Za-z0-9._-]+`).ReplaceAllString(c.Written, "-")
	return stem[:min(len(stem), longest)]
}

func (c Command) rank() int {
	order := []string{Audit, Lint, Test, "", Release}
	if at := slices.Index(order, c.Name()); at >= 0 {
		return at
	}
	return slices.Index(order, "")
}

func (r *reader) words(name string) []string {
	words, closed := shell.Split(r.text(name))
	if !closed {
		r.refuse(name, "a quote is not closed in %q", r.text(name))
	}
	return words
}

// commands cuts at newlines and commas, but not at one that is quoted or escaped.
func (r *reader) commands() (commands []Command) {
	list, start := cmp.Or(r.text("commands"), "lint,test"), 0
	for end := range len(list) + 1 {
		if end < len(list) && list[end] != ',' && list[end] != '\n' {
			continue
		}
		entry := list[start:end]
		words, closed := shell.Split(entry)
		written := strings.TrimSpace(entry)
		switch {
		case end < len(list) && (!closed || endsInEscape(entry)):
			continue
		case !closed:
			r.refuse("commands", "a quote is not closed in %q", written)
			return nil
		case len(words) > 0 && !slices.ContainsFunc(commands, func(seen Command) bool { return seen.Written == written }):
			commands = append(commands, Command{Written: written, Words: words})
		}
		start = end + 1
	}
	if len(commands) == 0 {
		r.refuse("commands", "%q names no command", list)
	}
	slices.SortStableFunc(commands, func(a, b Command) int { return a.rank() - b.rank() })
	return commands
}

func endsInEscape(text string) bool { return (len(text)-len(strings.TrimRight(text, `\`)))%2 == 1 }
