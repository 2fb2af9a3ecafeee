package changes

import (
	"slices"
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
		commits[i] = Commit{Hash: entry.Hash, ShortHash: entry.ShortHash, Subject: entry.Subject, Category: categorize(entry)}
	}
	return commits
}

func categorize(commit ports.GitCommit) Category {
	if isMerge(commit) {
		return Merge
	}
	lines := bodyLines(commit.Subject, commit.Body)
	title, squashed := parseTitle(commit.Subject), squashedCategory(lines)
	switch {
	// A message may be nothing but its footer.
	case squashed == Breaking, hasBreakingFooter(lines), hasBreakingFooter([]string{commit.Subject}):
		return Breaking
	case title.kind == "":
		return squashed
	}
	return title.category()
}

// isMerge goes by the title only if the parents are unknown, as at the end of a shallow clone.
func isMerge(commit ports.GitCommit) bool {
	if len(commit.Parents) > 0 {
		return len(commit.Parents) > 1
	}
	return slices.ContainsFunc([]string{"merge pull request", "merge branch", "merge remote-tracking"}, func(opening string) bool {
		return strings.HasPrefix(strings.ToLower(commit.Subject), opening)
	})
}

// title is a subject of the form "kind(scope)!: description". Any other subject is all description.
type title struct {
	kind, description string
	breaking          bool
}

func (t title) category() Category {
	if t.breaking {
		return Breaking
	}
	switch strings.ToLower(t.kind) {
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
