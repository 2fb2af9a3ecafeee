package audit

import (
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/domain/suggest"
	"homeboy/domain/testmap"
)

// partlyParsed names the files in which a syntax error may hide findings. A fixture may be wrong on purpose.
func partlyParsed(code *corpus.Corpus) []string {
	const named = 5
	var places []string
	for _, file := range code.Files {
		if len(file.SyntaxErrors) > 0 && !testmap.IsFixture(file.Path) {
			places = append(places, fmt.Sprintf("%s:%d", file.Path, file.SyntaxErrors[0].Start))
		}
	}
	if len(places) == 0 {
		return nil
	}
	if len(places) > named {
		places = append(places[:named], fmt.Sprintf("and %d more", len(places)-named))
	}
	return []string{"Read only in part, for a syntax error or syntax that the parser lacks: " + strings.Join(places, ", ")}
}

// idleIgnores names the homeboy:ignore comments that can silence nothing. Words after a kind are its reason.
func idleIgnores(code *corpus.Corpus) (notes []string) {
	for _, file := range code.Files {
		for _, ignore := range file.Ignores {
			if slices.ContainsFunc(ignore.Kinds, func(word string) bool { return finding.Kind(word).Known() || finding.Kind(word).Unsupported() }) {
				continue
			}
			note := fmt.Sprintf("The homeboy:ignore at %s:%d names no kind of finding", file.Path, ignore.Line)
			if len(ignore.Kinds) > 0 {
				if near := suggest.Near(ignore.Kinds[0], Kinds()); len(near) > 0 {
					note += "; did you mean " + near[0] + "?"
				}
			}
			notes = append(notes, note)
		}
	}
	return notes
}
