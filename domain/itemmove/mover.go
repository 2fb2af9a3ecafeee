// Package itemmove moves top-level declarations from one file to another, by an
// extension's refactor script or else by the built-in parsers.
package itemmove

import (
	"context"
	"path/filepath"
	"slices"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/refactorscript"
	"homeboy/domain/sourceedit"
	"homeboy/domain/sourcetree"
	"homeboy/domain/undo"
)

// Mover plans and writes moves.
type Mover struct {
	Sources   *sourceedit.Reader
	Walker    *sourcetree.Walker
	Scripts   *refactorscript.Finder
	Snapshots *undo.Store
}

// Request is one move. From and To are relative to Root, or lie inside it.
type Request struct {
	Root     string
	Scopes   *component.Scopes
	Items    []string
	From, To string
	Write    bool
}

// Report is a move, previewed or made.
type Report struct {
	ItemsMoved  []Moved `json:"items_moved"`
	TestsMoved  []Moved `json:"tests_moved"`
	FromFile    string  `json:"from_file"`
	ToFile      string  `json:"to_file"`
	FileCreated bool    `json:"file_created"`
	// ImportsUpdated counts the imports rewritten in other files.
	ImportsUpdated int      `json:"imports_updated"`
	Applied        bool     `json:"applied"`
	Warnings       []string `json:"warnings,omitempty"`
	SnapshotID     string   `json:"snapshot_id,omitempty"`
	Diff           string   `json:"-"`
}

// Moved is a declaration, and where it was.
type Moved struct {
	Name        string `json:"name"`
	Kind        string `json:"kind"`
	SourceLines [2]int `json:"source_lines"`
	LineCount   int    `json:"line_count"`
}

// Move changes every file of a move or none. What it cannot mend is a warning.
func (m *Mover) Move(ctx context.Context, request Request) (Report, error) {
	if err := m.Snapshots.Prepare(ctx, request.Root, request.Write); err != nil {
		return Report{}, err
	}
	work, err := m.begin(ctx, request)
	if err != nil {
		return Report{}, err
	}
	if err := work.plan(ctx); err != nil {
		return Report{}, err
	}
	report := work.report
	var changes []undo.Change
	for _, file := range slices.Concat([]sourceedit.File{work.source, work.target}, work.others) {
		if file.Broken() {
			return Report{}, fault.Invalid("item", "%s would no longer parse after the move", file.Path).Hint("Nothing was changed. Move these items by hand.")
		}
		if !file.Exists {
			file = file.Like(work.original)
		}
		changes, report.Diff = append(changes, file.Change()), report.Diff+file.Diff()
	}
	if request.Write {
		report.SnapshotID, err = m.Snapshots.Apply(ctx, "refactor move", request.Root, changes)
		report.Applied = err == nil
	}
	return report, err
}

func (m *Mover) begin(ctx context.Context, request Request) (*move, error) {
	if len(request.Items) == 0 || slices.Contains(request.Items, "") {
		return nil, fault.Invalid("item", "--item needs the name of a top-level declaration")
	}
	source, err := m.open(ctx, request.Root, "from", request.From)
	if err != nil {
		return nil, err
	}
	if !source.Exists {
		return nil, fault.Invalid("from", "there is no file %s in %s", source.Path, request.Root).Hint("Give a path relative to that folder.")
	}
	target, err := m.open(ctx, request.Root, "to", request.To)
	if err != nil {
		return nil, err
	}
	if source.Path == target.Path {
		return nil, fault.Invalid("to", "--from and --to are the same file, %s", source.Path)
	}
	return &move{
		Mover: m, request: request, original: source, source: source, target: target,
		report: Report{FromFile: source.Path, ToFile: target.Path, FileCreated: !target.Exists},
	}, nil
}

func (m *Mover) open(ctx context.Context, root, flag, typed string) (sourceedit.File, error) {
	path := filepath.Clean(typed)
	if inside, err := filepath.Rel(root, path); err == nil && filepath.IsAbs(path) {
		path = inside
	}
	if path == "." || !filepath.IsLocal(path) {
		return sourceedit.File{}, fault.Invalid(flag, "--%s %q is not a file inside %s", flag, typed, root)
	}
	if info, err := m.Sources.Files.Stat(filepath.Join(root, path)); err == nil && info.IsDir() {
		return sourceedit.File{}, fault.Invalid(flag, "--%s %q is a folder", flag, typed).Hint("Name a file.")
	}
	return m.Sources.Open(ctx, root, filepath.ToSlash(path))
}
