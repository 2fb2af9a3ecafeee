// Package docs embeds the written pages of the manual.
package docs

import (
	"embed"
	"io/fs"
)

//go:embed *.md */*.md
var pages embed.FS

// Pages returns the Markdown files, such as "index.md".
func Pages() fs.FS { return pages }
