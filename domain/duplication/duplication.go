// Package duplication finds repeated code in the fingerprints of a code base.
package duplication

import (
	"fmt"
	"path"
	"runtime"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/domain/parallel"
	"homeboy/domain/testmap"
	"homeboy/ports"
)

// maxRelated bounds the other places of one finding, so that a thousand copies
// do not make a million entries.
const maxRelated = 20

// Find gives the findings of all four kinds of duplicate, and the groups of
// identical functions, in a stable order.
func Find(code *corpus.Corpus) ([]finding.Finding, []finding.DuplicateGroup) {
	files := slices.DeleteFunc(slices.Clone(code.Files), repeatsByDesign)
	signs := newSigns()
	identical := copiesOf(files, func(function *ports.Function) uint64 { return function.Hash })
	near := reportNear(files, identical, signs)
	identical = slices.DeleteFunc(identical, func(copies []instance) bool { return copies[0].nothingToShare(signs) })
	findings, groups := reportIdentical(identical)
	findings = append(findings, near...)

	reported := map[*ports.Function]bool{}
	for _, copies := range identical {
		for _, one := range copies {
			reported[one.function] = true
		}
	}
	windows := indexWindows(files)
	for _, found := range parallel.Map(files, runtime.GOMAXPROCS(0), func(file *corpus.File) []finding.Finding {
		own := signs.forFile(file)
		return append(windows.blocks(file, own, reported), repeatsWithin(file, own)...)
	}) {
		findings = append(findings, found...)
	}
	finding.Sort(findings)
	return findings, groups
}

// elsewhere names the first of some other places, and counts the rest.
func elsewhere(first finding.Place, places int) string {
	name := first.File
	if first.StartLine > 0 {
		name = fmt.Sprintf("%s:%d", first.File, first.StartLine)
	}
	switch places {
	case 1:
		return name
	case 2:
		return name + " and 1 other place"
	}
	return fmt.Sprintf("%s and %d other places", name, places-1)
}

// repeatsByDesign reports generated code, a test's input, a file of declarations, a table
// of translations, and a migration, which is a record of the past that nobody may change.
func repeatsByDesign(file *corpus.File) bool {
	if file.Generated || testmap.IsFixture(file.Path) || strings.HasSuffix(file.Path, ".d.ts") {
		return true
	}
	switch strings.ToLower(path.Base(path.Dir(file.Path))) {
	case "lang", "langs", "languages", "locale", "locales", "i18n", "l10n":
		return mostlyOutsideFunctions(file)
	case "migration", "migrations", "migrate":
		return strings.ContainsAny(path.Base(file.Path), "0123456789")
	}
	return false
}

func mostlyOutsideFunctions(file *corpus.File) bool {
	inside := 0
	for i := range file.Functions {
		inside += file.Functions[i].TokenEnd - file.Functions[i].TokenStart
	}
	return len(file.Functions) == 0 || 2*inside < len(file.Tokens)
}
