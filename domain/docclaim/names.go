package docclaim

import (
	"path"
	"slices"
	"strings"
	"unicode"
)

const shortestStem = 4

// Named gives those of files that a page's claims or examples name: by their
// path, by a folder above them, or by their stem as a whole word.
func (c Checker) Named(page Page, files []string) []string {
	var folders []string
	texts := slices.Clone(page.Examples)
	for _, claim := range c.Claims(page) {
		texts = append(texts, claim.Text)
		if claim.Kind == Folder {
			folders = append(folders, path.Clean(claim.Text)+"/", strings.TrimPrefix(claim.Text, c.ID+"/"))
		}
	}
	text := strings.Join(texts, "\n")
	return slices.DeleteFunc(slices.Clone(files), func(file string) bool {
		stem := strings.TrimSuffix(path.Base(file), path.Ext(file))
		above := func(folder string) bool { return strings.HasPrefix(file, folder) }
		named := hasWord(text, file) || len(stem) >= shortestStem && hasWord(text, stem) || slices.ContainsFunc(folders, above)
		return !named
	})
}

// hasWord finds cart in cart_total, but not in cartography.
func hasWord(text, word string) bool {
	joins := func(at int) bool {
		return at >= 0 && at < len(text) && text[at] != '_' && text[at] <= unicode.MaxASCII && inWord(rune(text[at]))
	}
	for from := 0; ; {
		at := strings.Index(text[from:], word)
		if at < 0 {
			return false
		}
		if from += at + 1; !joins(from-2) && !joins(from-1+len(word)) {
			return true
		}
	}
}
