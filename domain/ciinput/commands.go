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
	Deploy  = "deploy"
	Promote = "promote"
)

// none, as the whole list, asks only for the installation.
const none = "none"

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

// Ships reports whether the command is one that puts files on sites.
func (c Command) Ships() bool { return c.Name() == Deploy || c.Name() == Promote }

// Stem names the command's files.
func (c Command) Stem() string {
	const longest = 200 // File names end at 255 bytes.
	stem := regexp.MustCompile(`[^A-Za-z0-9._-]+`).ReplaceAllString(c.Written, "-")
	return stem[:min(len(stem), longest)]
}

func (c Command) rank() int {
	order := []string{Audit, Lint, Test, "", Release}
	if c.Ships() {
		return len(order)
	}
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

// commands cuts at newlines and commas, but not at one that is quoted, escaped or inside a flag's value.
func (r *reader) commands() (commands []Command) {
	list, start := cmp.Or(r.text("commands"), "lint,test"), 0
	if strings.EqualFold(list, none) {
		return nil
	}
	for end := range len(list) + 1 {
		if end < len(list) && list[end] != ',' && list[end] != '\n' {
			continue
		}
		entry := list[start:end]
		words, closed := shell.Split(entry)
		written := strings.TrimSpace(entry)
		switch {
		case end < len(list) && (!closed || endsInEscape(entry) || valueGoesOn(entry, words, list[end:])):
			continue
		case !closed:
			r.refuse("commands", "a quote is not closed in %q", written)
			return nil
		case written == none:
			r.refuse("commands", "none cannot stand beside other commands")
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

// valueGoesOn tells the comma of `audit --only a,b` from that of `audit --only a,lint`.
func valueGoesOn(entry string, words []string, rest string) bool {
	after, comma := strings.CutPrefix(rest, ",")
	next := after[:strings.IndexAny(after+",", ", \t\n")]
	if !comma || next == "" || len(words) < 2 || strings.ContainsAny(entry[len(entry)-1:], " \t'\"") {
		return false
	}
	flag, _, joined := strings.Cut(words[len(words)-1], "=")
	if !strings.HasPrefix(flag, "-") {
		flag, joined = words[len(words)-2], true
	}
	commands := []string{
		Audit, Lint, Test, Release, Deploy, Promote, "build", "changelog", "changes", "cleanup", "component",
		"docs", "extension", "git", "history", "refactor", "rollback", "status", "version",
	}
	isProject := next == Test && (flag == "--projects" || flag == "--to") // A site may well be called that.
	return joined && strings.HasPrefix(flag, "-") && (isProject || !slices.Contains(commands, next))
}

func endsInEscape(text string) bool { return (len(text)-len(strings.TrimRight(text, `\`)))%2 == 1 }
