package changes

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Note is a changelog entry that comes from a commit.
type Note struct {
	// Type is the changelog's: "added", "fixed" or "changed".
	Type, Text string
}

// Notes gives the entries to add to a next section that has the written ones.
// Only an automatic bump adds to written entries, and not what they already say.
// Bots' dependency bumps are notes only if there are no others.
func (u Unreleased) Notes(written []string, automatic bool) []Note {
	if len(written) > 0 && !automatic {
		return nil
	}
	said := make([]string, len(written))
	for i, entry := range written {
		said[i] = words(entry)
	}
	var notes []Note
	seen := map[string]bool{}
	reference := regexp.MustCompile(`\s*\(#\d+\)$`)
	for _, commit := range u.Releasable() {
		text := cmp.Or(reference.ReplaceAllString(parseTitle(commit.Subject).description, ""), strings.TrimSpace(commit.Subject), "Commit "+commit.ShortHash)
		if !seen[text] && !overlaps(said, words(text)) {
			seen[text] = true
			notes = append(notes, Note{Type: noteType(commit.Category), Text: text})
		}
	}
	if others := withoutBumps(notes); len(others)+len(written) > 0 {
		return others
	}
	if len(notes) == 0 && len(u.Commits) > 0 {
		return []Note{{Type: noteType(Other), Text: "Internal improvements"}}
	}
	return notes
}

// withoutBumps drops the titles that Dependabot, Renovate and pre-commit.ci write.
func withoutBumps(notes []Note) []Note {
	bump := regexp.MustCompile(`(?i)^(?:\[pre-commit\.ci\]|pre-commit autoupdate|lock file maintenance$` +
		`|bump (?:\S+ from \S*\d\S* to \S+|the \S+ group\b)` +
		`|update (?:dependency \S+ to |\S+ requirement from |\S+ (?:action|digest|monorepo) to v?[\da-f]+\b))`)
	return slices.DeleteFunc(slices.Clone(notes), func(note Note) bool { return bump.MatchString(note.Text) })
}

func noteType(category Category) string {
	return cmp.Or(map[Category]string{Feature: "added", Fix: "fixed"}[category], "changed")
}

// words puts a space on each side of every word, so that only whole ones match.
func words(text string) string {
	return " " + strings.Join(strings.FieldsFunc(strings.ToLower(text), func(char rune) bool {
		return !unicode.IsLetter(char) && !unicode.IsDigit(char)
	}), " ") + " "
}

func overlaps(entries []string, note string) bool {
	return slices.ContainsFunc(entries, func(entry string) bool { return strings.Contains(entry, note) || strings.Contains(note, entry) })
}
