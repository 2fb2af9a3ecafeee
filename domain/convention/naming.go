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

// sharedSuffix gives the last word of 60% of the files' type names, or "".
func sharedSuffix(files []*corpus.File) string {
	typed := slices.DeleteFunc(slices.Clone(files), func(file *corpus.File) bool { return file.Type() == nil })
	if len(typed) < 2 {
		return ""
	}
	suffixes := expected(typed, func(file *corpus.File) []string {
		name := file.Type().Name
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
	endings := singularsAndPlurals(g.suffix)
	return !slices.ContainsFunc(file.Types, func(declared ports.TypeDeclaration) bool {
		return slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(declared.Name, ending) })
	})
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
