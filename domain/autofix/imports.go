package autofix

import (
	"context"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/finding"
	"homeboy/domain/sourceedit"
	"homeboy/domain/sourcetree"
	"homeboy/ports"
)

// addMissingImport spells the import as a sibling does, but under the name that the file uses.
func addMissingImport(g gap) (step, error) {
	used := sourceedit.LastSegment(g.name)
	if g.file.Binds(used) {
		return step{}, nil
	}
	for _, sibling := range g.siblings {
		for _, imported := range sibling.Imports {
			if imported.Path != g.name || imported.Nested || sibling.IsScript() && sibling.LocalName(imported) != used {
				continue
			}
			if !sibling.IsScript() && sibling.Language != ports.LanguageSwift {
				imported.Name, imported.Alias = "", ""
			}
			return importStep(g.file, sibling.Statement(imported)), nil
		}
	}
	return step{}, noFixError("no conforming file imports it under that name")
}

func importStep(file sourceedit.File, statement string) step {
	return step{
		Insertion: Insertion{Kind: Kind{Name: "import_add"}, Finding: finding.MissingImport, Tier: SafeAuto, Code: statement, Description: "Add " + statement},
		edit:      file.AddImport(statement),
	}
}

// ImportRequest is a run of refactor add --import.
type ImportRequest struct {
	Root            string
	Scopes          *component.Scopes
	Statement, Glob string
	Write           bool
}

// AddImport adds a statement to each file that matches a glob and lacks it.
func (f *Fixer) AddImport(ctx context.Context, request ImportRequest) (Report, error) {
	statement := strings.TrimSpace(request.Statement)
	if statement == "" || strings.ContainsAny(statement, "\r\n") {
		return Report{}, fault.Invalid("import", "--import takes one line of code").Hint(`Give the whole statement, as in --import 'use Shop\Cart;'`)
	}
	paths, err := f.matching(ctx, request)
	if err != nil {
		return Report{}, err
	}
	p := f.newPlanner(request.Root)
	for _, path := range paths {
		if err := p.planImport(ctx, path, statement); err != nil {
			return Report{}, err
		}
	}
	return f.finish(ctx, request.Root, p.plan, request.Write)
}

func (f *Fixer) matching(ctx context.Context, request ImportRequest) ([]string, error) {
	if sourcetree.CheckGlob("to", request.Glob) != nil {
		return nil, fault.Invalid("to", "%q is not a valid glob", request.Glob).Hint("Close each [ and {, or put a backslash before it.")
	}
	if err := f.Snapshots.Prepare(ctx, request.Root, request.Write); err != nil {
		return nil, err
	}
	tree, err := f.Walker.Walk(ctx, request.Root, sourcetree.ForRefactor(request.Scopes))
	if err != nil {
		return nil, err
	}
	paths := slices.DeleteFunc(tree.Files, func(file string) bool { return file != request.Glob && !sourcetree.Match(request.Glob, file) })
	if len(paths) == 0 {
		return nil, fault.Invalid("to", "no file in %s matches %q", request.Root, request.Glob).
			Hint("A glob is relative to that folder. * stops at a slash, and ** does not.")
	}
	return paths, nil
}

func (p *planner) planImport(ctx context.Context, path, statement string) error {
	target, err := p.proposalFor(ctx, path)
	if fault.Is(err, fault.InvalidArgument) {
		p.warnings = append(p.warnings, err.Error())
		return nil
	}
	if err != nil {
		return err
	}
	before := target.file
	if slices.ContainsFunc(before.AllLines(), func(line string) bool { return strings.TrimSpace(line) == statement }) {
		return nil
	}
	if err := p.take(ctx, target, importStep(before, statement)); err != nil {
		return err
	}
	switch {
	case !target.file.Changed():
		return fault.Invalid("import", "%s would no longer parse with the line %s", path, statement).
			Hint("Give the whole statement, and a glob that matches files of its language only.")
	case before.Language == ports.LanguagePHP && len(before.Imports) == 0 && before.PreambleEnd() == 0:
		p.warnings = append(p.warnings, path+" does not start with <?php, so it has no place for an import")
		delete(p.proposals, path)
	case onlyRepeats(before.Imports, target.file.Imports):
		delete(p.proposals, path)
	}
	return nil
}

// onlyRepeats reports whether the added imports were all there before, in another spelling or in a group.
func onlyRepeats(before, after []ports.Import) bool {
	return len(after) > len(before) && !slices.ContainsFunc(after, func(added ports.Import) bool {
		return !slices.ContainsFunc(before, func(old ports.Import) bool {
			old.Lines = added.Lines
			return old == added
		})
	})
}
