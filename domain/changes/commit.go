package changes

import (
	"strings"
	"unicode"

	"homeboy/ports"
)

// Category is the kind of change that a commit makes.
type Category string

// The categories of commits.
const (
	Merge    Category = "Merge"
	Breaking Category = "Breaking"
	Feature  Category = "Feature"
	Fix      Category = "Fix"
	Docs     Category = "Docs"
	Chore    Category = "Chore"
	Other    Category = "Other"
)

// Commit is a commit, read as a conventional one if it is.
type Commit struct {
	ShortHash string   `json:"hash"`
	Subject   string   `json:"subject"`
	Category  Category `json:"category"`
	// Hash is the full hash.
	Hash string `json:"-"`
}

// Releasable reports whether the commit calls for a release.
func (c Commit) Releasable() bool {
	return c.Category == Breaking || c.Category == Feature || c.Category == Fix || c.Category == Other
}

// Classify gives each commit its category.
func Classify(log []ports.GitCommit) []Commit {
	commits := make([]Commit, len(log))
	for i, entry := range log {
		commits[i] = Commit{Hash: entry.Hash, ShortHash: entry.ShortHash, Subject: entry.Subject, Category: categorize(entry.Subject, entry.Body)}
	}
	return commits
}

func categorize(subject, body string) Category {
	lower := strings.ToLower(subject)
	for _, opening := range []string{"merge pull request", "merge branch", "merge remote-tracking"} {
		if strings.HasPrefix(lower, opening) {
			return Merge
		}
	}
	title := parseTitle(lower)
	if title.breaking || strings.Contains(subject, "BREAKING CHANGE") || saysBreaking(lower) || hasBreakingFooter(body) {
		return Breaking
	}
	switch title.kind {
	case "feat":
		return Feature
	case "fix":
		return Fix
	case "docs":
		return Docs
	case "chore":
		return Chore
	}
	return Other
}

// saysBreaking finds the phrase as whole words, so not in "non-breaking change".
func saysBreaking(lower string) bool {
	before, after, found := strings.Cut(lower, "breaking change")
	return found && strings.TrimRightFunc(before, inKind) == before && strings.TrimLeftFunc(after, inKind) == after
}

func hasBreakingFooter(body string) bool {
	for line := range strings.Lines(body) {
		line = strings.TrimSpace(line)
		token, _, labelled := strings.Cut(line, ":")
		if strings.HasPrefix(line, "BREAKING CHANGE") ||
			labelled && (strings.EqualFold(token, "breaking change") || strings.EqualFold(token, "breaking-change")) {
			return true
		}
	}
	return false
}

// title is a subject of the form "kind(scope)!: description". Any other subject is all description.
type title struct {
	kind, description string
	breaking          bool
}

func parseTitle(subject string) title {
	subject = strings.TrimSpace(subject)
	rest := strings.TrimLeftFunc(subject, inKind)
	kind := subject[:len(subject)-len(rest)]
	rest, breaking := strings.CutPrefix(afterScope(rest), "!")
	description, labelled := strings.CutPrefix(rest, ":")
	// A URL or a name such as Cart::total only looks like a label.
	if kind == "" || !labelled || strings.HasPrefix(description, "//") || strings.HasPrefix(description, ":") {
		return title{description: subject}
	}
	return title{kind: kind, description: strings.TrimSpace(description), breaking: breaking}
}

// afterScope skips a leading scope, which may hold anything, even brackets.
func afterScope(text string) string {
	if !strings.HasPrefix(text, "(") {
		return text
	}
	for i := range len(text) {
		if rest := text[i+1:]; text[i] == ')' && (strings.HasPrefix(rest, ":") || strings.HasPrefix(rest, "!:")) {
			return rest
		}
	}
	return text
}

func inKind(char rune) bool { return unicode.IsLetter(char) || unicode.IsDigit(char) || char == '-' }
