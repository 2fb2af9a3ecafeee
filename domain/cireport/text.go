package cireport

import (
	"fmt"
	"strings"

	"homeboy/domain/markdown"
)

// maxQuoted is the most characters that are shown of a name or a message.
const maxQuoted = 300

// code quotes text from outside. In a code span it can be no markup, link or
// mention; and nothing that reads the raw body can take it for a marker.
func code(text string) string {
	if letters := []rune(text); len(letters) > maxQuoted {
		text = string(letters[:maxQuoted]) + "…"
	}
	if strings.TrimSpace(text) == "" {
		return ""
	}
	return markdown.Code(strings.ReplaceAll(text, "<!--", "<! --"))
}

// plain escapes the workflow's own words, for headings.
func plain(text string) string {
	return strings.NewReplacer(
		"&", "&amp;", "<", "&lt;", ">", "&gt;", `\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "~", `\~`, "@", "@\u200b",
	).Replace(strings.Join(strings.Fields(text), " "))
}

func entry(subject, message string) string {
	return strings.TrimSpace(code(subject) + " " + code(message))
}

func place(file string, line int) string {
	if line <= 0 {
		return file
	}
	return fmt.Sprintf("%s:%d", file, line)
}
