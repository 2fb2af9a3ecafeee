package docclaim

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/markdown"
	"homeboy/domain/textfile"
	"homeboy/ports"
)

// maxTextBytes is the size of the largest file that is read.
const maxTextBytes = 16 << 20

// Page is one Markdown file of the docs.
type Page struct {
	// Folder is the docs folder on disk, and Name is the page's path below it.
	Folder, Name string
	Text         string
	Lines        []markdown.Line
	Claims       []Claim
	// Examples are the fenced blocks in a built-in language.
	Examples []string
}

// IsPage reports whether a file below a docs folder is to be read. A changelog
// is not, since it rightly names what is gone.
func IsPage(name, changelogTarget string) bool {
	changelog := "CHANGELOG.md"
	if changelogTarget != "" {
		changelog = filepath.Base(changelogTarget)
	}
	return strings.EqualFold(path.Ext(name), ".md") && !strings.Contains("/"+name, "/.") && !strings.EqualFold(path.Base(name), changelog)
}

// ReadText reads a file in any form that editors save. Its error is a reason to skip the file.
func ReadText(files ports.FileReader, file string) (string, textfile.Form, error) {
	data, err := files.ReadFile(file, maxTextBytes)
	if errors.Is(err, ports.ErrTooLarge) {
		err = fmt.Errorf("%w: the limit is %d MiB", err, maxTextBytes>>20)
	}
	if err != nil {
		return "", textfile.Form{}, err
	}
	return textfile.Open(data)
}

// ReadPage reads a page and finds its claims.
func ReadPage(files ports.FileReader, folder, name string) (Page, error) {
	text, _, err := ReadText(files, filepath.Join(folder, name))
	page := parse(text)
	page.Folder, page.Name = folder, name
	return page, err
}

func parse(text string) Page {
	page := Page{Text: text, Lines: markdown.Lines(text)}
	for i, line := range page.Lines {
		switch {
		case !line.Fenced:
			page.Claims = append(page.Claims, claimsOn(line, i+1)...)
		case line.Opens && isBuiltIn(line.Language):
			page.Examples = append(page.Examples, block(page.Lines[i+1:]))
		}
	}
	return page
}

func isBuiltIn(language string) bool {
	const names = "php go golang rust rs javascript js jsx mjs cjs typescript ts tsx python py swift"
	return slices.Contains(strings.Fields(names), language)
}

func block(lines []markdown.Line) string {
	var code strings.Builder
	for _, line := range lines {
		if !line.Fenced || line.Opens {
			break
		}
		code.WriteString(line.Raw)
	}
	return code.String()
}

// Context gives a line and its neighbours, each as "N: text".
func (p Page) Context(line int) []string {
	var context []string
	for number := max(line-1, 1); number <= min(line+1, len(p.Lines)); number++ {
		context = append(context, fmt.Sprintf("%d: %s", number, p.Lines[number-1].Text))
	}
	return context
}
