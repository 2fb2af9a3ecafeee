package convention

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/ports"
)

func sharedSuffix(files []*corpus.File) string {
	var names []string
	for _, file := range files {
		if declared := file.Type(); declared != nil {
			names = append(names, declared.Name)
		}
	}
	return SharedSuffix(names)
}

// SharedSuffix gives the ending, from the last inner capital, of 60% of two or more names, or "".
func SharedSuffix(names []string) string {
	if len(names) < 2 {
		return ""
	}
	suffixes := expected(names, func(name string) []string {
		if at := strings.LastIndexFunc(name, unicode.IsUpper); at > 0 {
			return []string{name[at:]}
		}
		return nil
	})
	if len(suffixes) == 0 {
		return ""
	}
	return suffixes[0]
}

func (g *group) isHelper(file *corpus.File) bool {
	if g.suffix == "" || file.Type() == nil {
		return false
	}
	return !slices.ContainsFunc(file.Types, func(declared ports.TypeDeclaration) bool { return HasSuffix(declared.Name, g.suffix) })
}

// HasSuffix reports whether a name ends in a suffix, singular or plural.
func HasSuffix(name, suffix string) bool {
	return slices.ContainsFunc(singularsAndPlurals(suffix), func(ending string) bool { return strings.HasSuffix(name, ending) })
}

func singularsAndPlurals(word string) []string {
	forms := []string{word, word + "s", word + "es"}
	for _, change := range [][2]string{{"y", "ies"}, {"ies", "y"}, {"es", ""}, {"s", ""}} {
		if stem, ok := strings.CutSuffix(word, change[0]); ok {
			forms = append(forms, stem+change[1])
		}
	}
	return forms
}

func (g *group) namingMismatch(file *corpus.File) []finding.Finding {
	if !g.isHelper(file) {
		return nil
	}
	name := file.Type().Name
	return []finding.Finding{finding.New(finding.NamingMismatch, placeOfType(file), name,
		fmt.Sprintf("%s does not end in %s, as the other types in %s do", name, g.suffix, g.Name),
		"Rename it, or move it to a folder for helpers")}
}
