// Package docs embeds the written pages of the manual.
package docs

import (
	"embed"
	"io/fs"
)

//go:embed [a-z]*.md */*.md
var pages embed.FS

//go:embed CHANGELOG.md
var changelog string

// Changelog returns Homeboy's own changelog, which is no page of the manual.
func Changelog() string { return changelog }

// Pages returns the Markdown files, such as "index.md".
func Pages() fs.FS { return pages }
