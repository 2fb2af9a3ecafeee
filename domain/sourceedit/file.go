// Package sourceedit edits source files by their declarations, in memory. An
// edited file keeps its encoding, line endings and indentation.
package sourceedit

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/lineedit"
	"homeboy/domain/textfile"
	"homeboy/domain/undo"
	"homeboy/domain/unified"
	"homeboy/ports"
)

// MaxSize is the size of the largest file that is edited, in bytes.
const MaxSize = 16 << 20

// Reader opens files and keeps their fingerprints true as they are edited.
type Reader struct {
	Files  ports.FileReader
	Parser ports.Fingerprinter
}

// File is one state of a file. Edits return a new value.
type File struct {
	// Path uses slashes and is relative to the root.
	Path   string
	Text   string
	Exists bool
	// Fingerprint describes Text. It holds only the language if Parsed is false.
	ports.Fingerprint

	form     textfile.Form
	original string
	// errorsAtFirst counts the syntax errors that no edit is to blame for.
	errorsAtFirst int
}

// Open reads and parses a file below root. An absent file is empty.
func (r *Reader) Open(ctx context.Context, root, path string) (File, error) {
	file, err := r.Read(root, path)
	if err != nil {
		return File{}, err
	}
	file, err = r.With(ctx, file, file.Text)
	file.errorsAtFirst = len(file.SyntaxErrors)
	return file, err
}

// Read is Open without the parsing, for a first look at many files.
func (r *Reader) Read(root, path string) (File, error) {
	if !filepath.IsLocal(filepath.FromSlash(path)) {
		return File{}, fault.Invalid("file", "%q is not a path inside %s", path, root)
	}
	data, err := r.Files.ReadFile(filepath.Join(root, filepath.FromSlash(path)), MaxSize)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return File{Path: path}, nil
	case errors.Is(err, ports.ErrTooLarge):
		return File{}, fault.Invalid("file", "%s is over %d MiB, too large to edit", path, MaxSize>>20)
	case err != nil:
		return File{}, fault.IO("read "+path, err)
	}
	text, form, err := textfile.Open(data)
	if err != nil || strings.ContainsRune(text, 0) {
		return File{}, fault.Invalid("file", "%s is not a text file", path)
	}
	return File{Path: path, Text: text, Exists: true, form: form, original: text}, nil
}

// With gives a file new text, and parses it.
func (r *Reader) With(ctx context.Context, file File, text string) (File, error) {
	file.Text = text
	file.Fingerprint = ports.Fingerprint{Language: r.Parser.Language(file.Path)}
	if file.Language == "" {
		return file, nil
	}
	parsed, err := r.Parser.Fingerprint(ctx, file.Path, []byte(text))
	switch {
	case err == nil:
		file.Fingerprint = parsed
	case errors.Is(err, ports.ErrNoParsers), ctx.Err() != nil:
		return File{}, err
	}
	return file, nil
}

// Edit applies edits in turn, and parses the result.
func (r *Reader) Edit(ctx context.Context, file File, edits ...lineedit.Edit) (File, error) {
	text := file.Text
	for _, edit := range edits {
		result, err := edit(text)
		if err != nil {
			return File{}, err
		}
		text = result.Text
	}
	return r.With(ctx, file, text)
}

// Like makes a new file take the encoding and line endings of another.
func (f File) Like(other File) File {
	f.form = other.form
	if strings.Contains(other.original, "\r\n") {
		f.Text = strings.ReplaceAll(strings.ReplaceAll(f.Text, "\r\n", "\n"), "\n", "\r\n")
	}
	return f
}

// Change is the write that saves the edits, unless the file has changed on disk.
func (f File) Change() undo.Change {
	change := undo.Change{Path: f.Path, Content: append([]byte{}, f.form.Save(f.Text)...)}
	if f.Exists {
		change.Before = f.form.Save(f.original)
	}
	return change
}

// Changed reports whether the text differs from what was read.
func (f File) Changed() bool { return f.Text != f.original }

// Broken reports whether edits have added a syntax error.
func (f File) Broken() bool { return len(f.SyntaxErrors) > f.errorsAtFirst }

// Diff shows the edits so far.
func (f File) Diff() string { return unified.Diff("a/"+f.Path, "b/"+f.Path, f.original, f.Text) }
