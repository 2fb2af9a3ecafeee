// Package corpus reads a code base into the fingerprints of its files.
package corpus

import (
	"path"
	"slices"
	"strings"

	"homeboy/domain/sourcetree"
	"homeboy/domain/testmap"
	"homeboy/domain/textfile"
	"homeboy/ports"
)

// maxTextSize bounds any file that is read, even one that is not parsed.
const maxTextSize = 32 << 20

// Corpus is a code base. Its lists are sorted by path, and it is safe for parallel reading.
type Corpus struct {
	// Tree lists every file of any type.
	Tree sourcetree.Tree
	// Files are the fingerprinted files, which findings may be about.
	Files []*File
	// Background holds skipped files whose References still keep code alive, such
	// as generated ones. No finding may be about them.
	Background []*File
	Skipped    []Skipped
	// Reader serves Text.
	Reader ports.FileReader
}

// File is one fingerprinted file. From a script, Functions also holds names that
// are only exported or hashed, so use Methods for those that it lists as methods.
type File struct {
	ports.Fingerprint

	// Path uses slashes and is relative to the root.
	Path string
	// Test says that the file's folder or name is that of a test.
	Test bool
}

// Skipped is a source file or a folder that was left out.
type Skipped struct {
	File   string `json:"file"`
	Reason string `json:"reason"`
	// Failed tells a file that could not be read from one that is not worth reading.
	Failed bool `json:"-"`
}

// File returns a fingerprinted file, or nil.
func (c *Corpus) File(file string) *File {
	i, found := slices.BinarySearchFunc(c.Files, file, func(f *File, file string) int { return strings.Compare(f.Path, file) })
	if !found {
		return nil
	}
	return c.Files[i]
}

// Text reads any file of the tree, without a byte-order mark and with UTF-16 decoded.
func (c *Corpus) Text(file string) (string, error) {
	content, err := c.Reader.ReadFile(c.Tree.Abs(file), maxTextSize)
	if err != nil {
		return "", err
	}
	text, _, err := textfile.Open(content)
	return text, err
}

// Lines gives a file's lines as the parsers number them. A file that cannot be read has none.
func (c *Corpus) Lines(file string) []string {
	text, err := c.Text(file)
	if err != nil {
		return nil
	}
	return SplitLines(text)
}

// SplitLines splits at line feeds, or at carriage returns in a text that has no line feed.
func SplitLines(text string) []string {
	if strings.Contains(text, "\n") {
		return strings.Split(text, "\n")
	}
	return strings.Split(text, "\r")
}

// IsSource reports whether a file's suffix is that of a common language, parsed or not.
func IsSource(file string) bool {
	switch path.Ext(file) {
	case ".rs", ".php", ".js", ".jsx", ".mjs", ".ts", ".tsx", ".py", ".go", ".java", ".rb", ".swift", ".kt", ".c", ".cpp", ".h":
		return true
	}
	return false
}

// IsIndex reports whether a file only gathers the modules of its folder.
func IsIndex(file string) bool {
	switch path.Base(file) {
	case "mod.rs", "lib.rs", "main.rs", "__init__.py", "index.js", "index.jsx", "index.ts", "index.tsx", "index.mjs":
		return true
	}
	return false
}

// isTest takes .test. and .spec. in a name as marks of JavaScript and TypeScript alone.
func isTest(file string) bool {
	if slices.Contains([]string{".js", ".jsx", ".ts", ".tsx", ".mjs"}, path.Ext(file)) {
		return testmap.IsTest(file)
	}
	return testmap.IsTest(strings.ReplaceAll(strings.ReplaceAll(file, ".test.", "."), ".spec.", "."))
}

// Family is the file's language, with TypeScript as JavaScript, since the two share code and tests.
func (f *File) Family() ports.Language {
	if f.Language == ports.LanguageTypeScript {
		return ports.LanguageJavaScript
	}
	return f.Language
}

// Methods lists the names of the file's functions and methods, sorted and
// distinct, without those that are local to another function.
func (f *File) Methods() []string {
	var names []string
	if f.Parsed {
		for i := range f.Functions {
			if !f.Functions[i].Nested {
				names = append(names, f.Functions[i].Name)
			}
		}
	} else {
		for _, item := range f.Items {
			names = append(names, item.Name)
		}
	}
	return distinct(names)
}

// Type returns the file's own type, which is the first that it declares, or nil.
func (f *File) Type() *ports.TypeDeclaration {
	for i := range f.Types {
		if declared := &f.Types[i]; declared.Kind != ports.ItemImpl && declared.Name != "" {
			return declared
		}
	}
	return nil
}

// Refers reports whether the file's code uses a name.
func (f *File) Refers(name string) bool {
	_, found := slices.BinarySearch(f.References, name)
	return found
}

func distinct(names []string) []string {
	slices.Sort(names)
	return slices.Compact(names)
}

// Skip tells why a file was skipped, if it was.
func (c *Corpus) Skip(file string) (Skipped, bool) {
	i, found := slices.BinarySearchFunc(c.Skipped, file, func(left Skipped, file string) int { return strings.Compare(left.File, file) })
	if !found {
		return Skipped{}, false
	}
	return c.Skipped[i], true
}
