// Package deadcode finds functions and parameters that nothing uses. It goes by
// names, and stays silent wherever something outside its sight may be the user.
package deadcode

import (
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/domain/testmap"
	"homeboy/ports"
)

// declared is a function in its file.
type declared struct {
	*ports.Function

	file *corpus.File
}

func (d declared) report(kind finding.Kind, description, suggestion string) finding.Finding {
	at := finding.Place{File: d.file.Path, StartLine: d.Lines.Start, EndLine: d.Lines.End}
	return finding.New(kind, at, d.Name, description, suggestion)
}

// analysis is what is known of the whole code base.
type analysis struct {
	uses     *uses
	types    *hierarchy
	surface  *surface
	dispatch *dispatch
	waivers  *waivers
}

// Find gives the findings of all four kinds of dead code, in a stable order.
func Find(code *corpus.Corpus) []finding.Finding {
	names := newUses(code)
	known := analysis{uses: names, types: newHierarchy(code), surface: newSurface(code, names), dispatch: newDispatch(code), waivers: newWaivers(code)}
	var findings []finding.Finding
	var suspects []suspect
	for _, file := range code.Files {
		if file.Generated || isTestInput(file) {
			continue
		}
		findings = append(findings, markers(file)...)
		for i := range file.Functions {
			if found := known.judge(declared{&file.Functions[i], file}); found.uncalled != nil || len(found.parameters) > 0 {
				suspects = append(suspects, found)
			}
		}
	}
	suspects = slices.DeleteFunc(suspects, func(found suspect) bool { return found.file.Parsed && known.surface.isApart(found.file.Path) })
	findings = append(findings, confirmByText(code, suspects)...)
	finding.Sort(findings)
	return findings
}

// suspect is a function with the findings that fingerprints alone give for it.
type suspect struct {
	declared

	uncalled   *finding.Finding
	parameters []finding.Finding
}

func (a analysis) judge(function declared) suspect {
	found := suspect{declared: function, parameters: a.unusedParameters(function)}
	switch {
	case a.orphaned(function):
		found.uncalled = new(function.report(finding.OrphanedInternal,
			fmt.Sprintf("Private function `%s` is never called", function.Name), "Remove it, or call it"))
	case a.unreferenced(function):
		found.uncalled = new(function.report(finding.UnreferencedExport,
			fmt.Sprintf("Public function `%s` is not used by any file", function.Name), "Remove it, unless code elsewhere calls it"))
	}
	return found
}

// isTestInput reports a fixture, or a file among tests that is there to be compiled or
// loaded: a script that is tied to no other, or Go that is no test itself.
func isTestInput(file *corpus.File) bool {
	if testmap.IsFixture(file.Path) {
		return true
	}
	return file.Test && file.Parsed &&
		(file.Language == ports.LanguageJavaScript && !isModule(file) || file.Language == ports.LanguageGo && !strings.HasSuffix(file.Path, "_test.go"))
}

func markers(file *corpus.File) (findings []finding.Finding) {
	for _, marker := range file.DeadCodeMarkers {
		at := finding.Place{File: file.Path, StartLine: marker.Line, EndLine: marker.Line}
		description := fmt.Sprintf("A marker (%s) hides code from checks", marker.Type)
		if marker.Item != "" {
			description = fmt.Sprintf("A marker (%s) hides %s from checks", marker.Type, hiddenBy(marker, file))
		}
		findings = append(findings, finding.New(finding.DeadCodeMarker, at, marker.Item, description,
			"Remove the code if it is dead, or else the marker"))
	}
	return findings
}

// isPickedByName reports one of several uncalled private methods of a Python class, where anything can build a name.
func (a analysis) isPickedByName(function declared) bool {
	return function.file.Language == ports.LanguagePython && a.surface.isFacade(function)
}

// isLeftToSubclasses reports a method of a Python library that is documented, or whose class has
// a parent. There, one underscore means protected, and parents find methods in ways that cannot be seen.
func (a analysis) isLeftToSubclasses(function declared) bool {
	return function.file.Language == ports.LanguagePython && function.Owner != "" && !strings.HasPrefix(function.Name, "__") &&
		(isDocumented(function) || a.types.hasParents(function)) && a.isInLibrary(function)
}

// hiddenBy tells a marker that stands on its item from one inside it.
func hiddenBy(marker ports.DeadCodeMarker, file *corpus.File) string {
	startsBefore := func(name string, lines ports.LineRange) bool {
		return name == marker.Item && lines.Start < marker.Line && marker.Line <= lines.End
	}
	if slices.ContainsFunc(file.Functions, func(f ports.Function) bool { return startsBefore(f.Name, f.Lines) }) ||
		slices.ContainsFunc(file.Types, func(t ports.TypeDeclaration) bool { return startsBefore(t.Name, t.Lines) }) {
		return "code in `" + marker.Item + "`"
	}
	return "`" + marker.Item + "`"
}

func (a analysis) orphaned(function declared) bool {
	if function.Visibility != ports.Private || function.Exported {
		return false
	}
	if !function.file.Parsed {
		return !function.file.Refers(function.Name) && !slices.Contains(function.file.HookCallbacks, function.Name)
	}
	return !a.uses.inScope(function) && !a.calledUnseen(function) && !a.byComputedName(function) && !a.byTemplate(function) &&
		!a.isPickedByName(function) && !a.isLeftToSubclasses(function)
}

func (a analysis) unreferenced(function declared) bool {
	if !function.Exported || function.file.Test || a.uses.anywhere(function) || isEntryPoint(function) || a.uses.importsType(function) {
		return false
	}
	if !function.file.Parsed {
		return !isTestName(function.Name)
	}
	return !function.Deprecated && !a.calledUnseen(function) && !a.surface.offers(function) && !a.types.overrides(function) &&
		!a.followsProtocol(function) && !a.isHandedOutWhole(function) && !a.byComputedName(function) && !a.surface.isBorrowed(function)
}

// calledUnseen reports whether a function may have a caller that does not spell its name.
func (a analysis) calledUnseen(function declared) bool {
	return function.Test || function.Override || function.Decorated || function.Conditional || function.Body == ports.LineRange{} ||
		len(function.file.SyntaxErrors) > 0 || calledByRuntime(function) || a.uses.byBuiltName(function) || a.types.satisfiesInterface(function)
}
