package autofix

import (
	"context"

	"homeboy/domain/finding"
	"homeboy/domain/sourceedit"
	"homeboy/ports"
)

type fixFunc func(context.Context, sourceedit.File, finding.Finding) (step, error)

// remedy is how one kind of finding is fixed. The zero value is no fix.
type remedy struct {
	// fill supplies what a file lacks by its convention.
	fill func(gap) (step, error)
	// edit needs only the file and the finding.
	edit fixFunc
	// byGroup leaves the fix to planDuplicates.
	byGroup bool
}

// remedyFor lists the kinds whose fix does not hang on one language.
func remedyFor(kind finding.Kind) remedy {
	switch kind {
	case finding.MissingMethod:
		return remedy{fill: stubMethod}
	case finding.MissingRegistration:
		return remedy{fill: register}
	case finding.MissingInterface:
		return remedy{fill: conform}
	case finding.NamespaceMismatch:
		return remedy{fill: declareNamespace}
	case finding.MissingImport:
		return remedy{fill: addMissingImport}
	case finding.StaleDocReference:
		return remedy{edit: updateReference}
	case finding.BrokenDocReference:
		return remedy{edit: removeBullet}
	case finding.DuplicateFunction:
		return remedy{byGroup: true}
	default:
		return remedy{}
	}
}

// Handles reports whether fixes are planned for findings of a kind. It reads no
// source, so it leaves out the kinds that only some languages have a fix for.
func Handles(kind finding.Kind) bool {
	way := remedyFor(kind)
	return way.fill != nil || way.edit != nil || way.byGroup
}

func (p *planner) fixFor(found finding.Finding) fixFunc {
	if found.Kind == finding.UnreferencedExport && p.Sources.Parser.Language(found.File) == ports.LanguageRust {
		return p.narrowVisibility
	}
	way := remedyFor(found.Kind)
	if way.fill != nil {
		return p.byConvention(found, way.fill)
	}
	return way.edit
}
