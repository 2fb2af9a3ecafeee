package refactor

import (
	"context"
	"fmt"
	"slices"

	"homeboy/domain/declared"
	"homeboy/domain/naming"
	"homeboy/domain/parallel"
	"homeboy/domain/sourcetree"
	"homeboy/domain/undo"
)

// The kinds of warning.
const (
	FileCollision       = "file_collision"
	DuplicateIdentifier = "duplicate_identifier"
)

// RenameReport is a rename, previewed or made.
type RenameReport struct {
	Command         string           `json:"command"`
	From            string           `json:"from"`
	To              string           `json:"to"`
	Scope           string           `json:"scope"`
	DryRun          bool             `json:"dry_run"`
	Applied         bool             `json:"applied"`
	Variants        []naming.Variant `json:"variants"`
	TotalReferences int              `json:"total_references"`
	TotalFiles      int              `json:"total_files"`
	Edits           []Edit           `json:"edits"`
	FileRenames     []FileRename     `json:"file_renames"`
	Warnings        []Warning        `json:"warnings"`
	Outcome
}

// Edit counts the replacements in a file, known by its old path.
type Edit struct {
	File         string `json:"file"`
	Replacements int    `json:"replacements"`
}

// FileRename is one file's move.
type FileRename struct {
	From string `json:"from"`
	To   string `json:"to"`
}

// Warning is a collision.
type Warning struct {
	Kind    string `json:"kind"`
	File    string `json:"file"`
	Line    int    `json:"line,omitempty"`
	Message string `json:"message"`
}

// Succeeded is false if there is nothing to rename, or a collision stopped the write.
func (r RenameReport) Succeeded() bool { return r.TotalFiles > 0 && (r.DryRun || r.Applied) }

// Rename replaces a name in the contents and paths of files.
func (s *Service) Rename(ctx context.Context, in Workspace, options RenameOptions) (RenameReport, error) {
	if err := options.check(); err != nil {
		return RenameReport{}, err
	}
	report, err := s.planRename(ctx, in, options)
	if err != nil {
		return report, err
	}
	collisions, err := s.Snapshots.Collisions(in.Root, report.Changes)
	if err != nil {
		return report, err
	}
	for _, collision := range collisions {
		message := fmt.Sprintf("Cannot move a file to %s: %s", collision.Target, collision.Reason)
		report.Warnings = append(report.Warnings, Warning{Kind: FileCollision, File: collision.Target, Message: message})
	}
	if stopped := len(collisions) > 0 || len(report.Warnings) > 0 && !options.Force; stopped || !in.Write || report.TotalFiles == 0 {
		return report, nil
	}
	if report.SnapshotID, err = s.Snapshots.Apply(ctx, "refactor rename", in.Root, report.Changes); err != nil {
		return report, err
	}
	report.Applied = true
	s.warnOfLeftovers(in.Root, report.FileRenames)
	return report, nil
}

// renamedText is one file's new content. Its Content is nil if nothing matched.
type renamedText struct {
	undo.Change

	found   naming.Tally
	clashes []declared.Clash
	skipped string
}

func (s *Service) planRename(ctx context.Context, in Workspace, options RenameOptions) (RenameReport, error) {
	tree, outcome, err := s.walk(ctx, in, options.Exclude)
	report := RenameReport{
		Command: "refactor.rename", From: options.From, To: options.To, Scope: options.Scope, DryRun: !in.Write,
		Edits: []Edit{}, FileRenames: []FileRename{}, Warnings: []Warning{}, Outcome: outcome,
	}
	if err != nil {
		return report, err
	}
	replacer, found := options.replacer(), naming.Tally{}
	files := slices.DeleteFunc(tree.Files, func(file string) bool { return !options.covers(file) })
	if len(files) == 0 {
		s.Reporter.Warn("no file was searched: none is left by --files, --exclude and --scope. A folder's files are FOLDER/**")
	}
	for _, text := range parallel.Map(files, workers(), func(file string) renamedText { return s.renameText(ctx, tree, file, replacer) }) {
		s.skip(&report.Outcome, text.Path, text.skipped)
		found.Add(text.found)
		if !options.NoFileRenames {
			if text.MoveTo, err = renamePath(text.Path, replacer, found); err != nil {
				return report, err
			}
		}
		report.add(text)
	}
	report.Variants, report.TotalFiles = replacer.Variants(found), len(report.Edits)+len(report.FileRenames)
	return report, ctx.Err()
}

func (s *Service) renameText(ctx context.Context, tree sourcetree.Tree, file string, replacer *naming.Replacer) renamedText {
	result := renamedText{Change: undo.Change{Path: file}}
	if ctx.Err() != nil {
		return result
	}
	content, skipped := s.readText(tree.Abs(file), func(text string) bool {
		_, found := replacer.Replace(text)
		return len(found) > 0
	})
	before := string(content)
	after, found := replacer.Replace(before)
	result.found, result.skipped = found, skipped
	if len(found) > 0 {
		result.Before, result.Content, result.clashes = content, []byte(after), declared.Clashes(file, before, after)
	}
	return result
}

func (r *RenameReport) add(text renamedText) {
	if text.Content == nil && text.MoveTo == "" {
		return
	}
	r.Changes = append(r.Changes, text.Change)
	if count := text.found.Total(); count > 0 {
		r.Edits = append(r.Edits, Edit{File: text.Path, Replacements: count})
		r.TotalReferences += count
	}
	if text.MoveTo != "" {
		r.FileRenames = append(r.FileRenames, FileRename{From: text.Path, To: text.MoveTo})
	}
	for _, clash := range text.clashes {
		r.Warnings = append(r.Warnings, Warning{
			Kind: DuplicateIdentifier, File: text.Path, Line: clash.Second,
			Message: fmt.Sprintf("%s would be declared twice in one block of %s, on lines %d and %d", clash.Name, text.Path, clash.First, clash.Second),
		})
	}
}
