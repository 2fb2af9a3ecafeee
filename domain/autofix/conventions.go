package autofix

import (
	"context"
	"path"
	"slices"
	"strings"

	"homeboy/domain/convention"
	"homeboy/domain/finding"
	"homeboy/domain/sourceedit"
	"homeboy/ports"
)

// gap is something that a file lacks and its siblings have.
type gap struct {
	// file holds the fixes so far.
	file     sourceedit.File
	name     string
	siblings []sourceedit.File
}

// byConvention returns nil for a file that is skipped.
func (p *planner) byConvention(found finding.Finding, fill func(gap) (step, error)) fixFunc {
	at := slices.IndexFunc(p.audited.Conventions, func(group Convention) bool {
		return slices.ContainsFunc(group.Outliers, func(outlier Outlier) bool { return outlier.File == found.File })
	})
	if at < 0 || slices.ContainsFunc(p.skipped, func(skipped Skipped) bool { return skipped.File == found.File }) {
		return nil
	}
	group := p.audited.Conventions[at]
	return func(ctx context.Context, file sourceedit.File, found finding.Finding) (step, error) {
		lack := gap{file: file, name: group.subjectOf(found)}
		switch {
		case lack.name == "":
			return step{}, noFixError("the finding names nothing that its convention expects")
		case found.Kind == finding.MissingMethod && len(found.Related) > 0:
			return step{}, noFixError("a stub would hide the method that it inherits from " + found.Related[0].File)
		case !file.Parsed:
			return step{}, noFixError("no built-in parser reads the file")
		}
		for _, name := range group.Conforming {
			if sibling, err := p.open(ctx, name); err == nil {
				lack.siblings = append(lack.siblings, sibling)
			}
		}
		return fill(lack)
	}
}

// subjectOf also serves the saved audits of older releases, whose findings have no subject.
func (c Convention) subjectOf(found finding.Finding) (subject string) {
	if found.Kind == finding.NamespaceMismatch {
		return c.ExpectedNamespace
	}
	if found.Subject != "" {
		return found.Subject
	}
	expected := map[finding.Kind][]string{
		finding.MissingMethod: c.ExpectedMethods, finding.MissingRegistration: c.ExpectedRegistrations,
		finding.MissingInterface: c.ExpectedInterfaces, finding.MissingImport: c.ExpectedImports,
	}
	for word := range strings.FieldsSeq(found.Description) {
		if word = strings.Trim(word, "`'\"()"); slices.Contains(expected[found.Kind], word) {
			subject = word
		}
	}
	return subject
}

func skippedOutliers(conventions []Convention) (skipped []Skipped) {
	for _, group := range conventions {
		suffix := fileSuffix(group.Conforming)
		for _, outlier := range group.Outliers {
			var reason string
			switch {
			case group.Status == "fragmented":
				reason = "The convention " + group.Name + " is fragmented: too few files follow it"
			case suffix != "" && !convention.HasSuffix(stem(outlier.File), suffix):
				reason = "It looks like a helper: its name does not end in " + suffix + ", as its siblings' do"
			case suffix == "" && outlier.Noisy:
				reason = "It looks like a helper: it is not named as its siblings are"
			default:
				continue
			}
			skipped = append(skipped, Skipped{File: outlier.File, Reason: reason})
		}
	}
	slices.SortStableFunc(skipped, func(a, b Skipped) int { return strings.Compare(a.File, b.File) })
	return skipped
}

func stem(file string) string {
	name, _, _ := strings.Cut(path.Base(file), ".")
	return name
}

// fileSuffix finds the ending that most of the files' names share.
func fileSuffix(files []string) string {
	stems := make([]string, len(files))
	for i, file := range files {
		stems[i] = stem(file)
	}
	return convention.SharedSuffix(stems)
}

// ownType finds the type that a file is about.
func ownType(file sourceedit.File) (ports.TypeDeclaration, bool) {
	for _, abstract := range []bool{false, true} {
		for _, declared := range file.Types {
			if declared.Kind != ports.ItemImpl && isContract(file, declared) == abstract {
				return declared, true
			}
		}
	}
	return ports.TypeDeclaration{}, false
}

// isContract reports whether a type cannot hold the bodies of methods.
func isContract(file sourceedit.File, declared ports.TypeDeclaration) bool {
	return declared.Kind == ports.ItemInterface || declared.Kind == ports.ItemTypeAlias && file.Language != ports.LanguageGo ||
		declared.Kind == ports.ItemTrait && file.Language == ports.LanguageRust || declared.Kind == ports.ItemEnum && file.IsScript()
}

// importsFor lists the sibling's imports that code copied from it needs.
func (g gap) importsFor(code string, sibling sourceedit.File) (statements []string) {
	for _, imported := range sibling.Imports {
		name := sibling.LocalName(imported)
		if !imported.Nested && name != "*" && sourceedit.Word(name).MatchString(code) && !g.file.Binds(name) {
			statements = append(statements, sibling.Statement(imported))
		}
	}
	return statements
}

// indentStep is the file's own unit of indentation, or else its siblings'.
func (g gap) indentStep() string {
	for _, file := range slices.Concat([]sourceedit.File{g.file}, g.siblings) {
		if step := file.IndentStep(); step != "" {
			return step
		}
	}
	if g.file.Language == ports.LanguageGo {
		return "\t"
	}
	return "    "
}

// memberIndent is the indentation of what a type holds.
func (g gap) memberIndent(owner ports.TypeDeclaration) string {
	for _, function := range g.file.Functions {
		if function.Owner == owner.Name && function.Lines.Start > owner.Lines.Start && function.Lines.End <= owner.Lines.End {
			return sourceedit.IndentOf(g.file.Line(function.Lines.Start))
		}
	}
	return sourceedit.IndentOf(g.file.Line(owner.Lines.Start)) + g.indentStep()
}

// findFunction finds a function that is not inside another.
func findFunction(file sourceedit.File, name string) (ports.Function, bool) {
	for _, function := range file.Functions {
		if function.Name == name && !function.Nested {
			return function, true
		}
	}
	return ports.Function{}, false
}
