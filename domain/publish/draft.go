package publish

import (
	"strings"
	"unicode/utf8"

	"homeboy/ports"
)

// maxNotes is GitHub's limit, in characters.
const maxNotes = 125000

// keepingDraft adds to what a person has put in a draft, and takes nothing from it.
func keepingDraft(content ports.GitHubReleaseContent, draft ports.GitHubRelease) ports.GitHubReleaseContent {
	content.Title, content.Notes = draft.Title, joinNotes(draft.Notes, content.Notes)
	content.Prerelease = content.Prerelease || draft.Prerelease
	return content
}

// joinNotes puts the notes below a text that lacks them. Only the notes are cut to fit.
func joinNotes(written, notes string) string {
	const gap, rest = "\n\n", "\n\nThe changelog has the rest."
	// GitHub's editor changes the line endings.
	words := func(text string) string { return " " + strings.Join(strings.Fields(text), " ") + " " }
	var head string
	if strings.TrimSpace(written) != "" {
		head = written + gap
	}
	room := maxNotes - utf8.RuneCountInString(head)
	switch letters := []rune(notes); {
	case len(letters) == 0, strings.Contains(words(written), words(notes)):
		return written
	case len(letters) <= room:
		return head + notes
	case room > len(rest):
		return head + string(letters[:room-len(rest)]) + rest
	}
	return written
}
