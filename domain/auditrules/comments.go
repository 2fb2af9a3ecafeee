package auditrules

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/ports"
)

// Comments finds the comments that mark unfinished or outdated code.
func Comments(code *corpus.Corpus) (findings []finding.Finding) {
	markers := []string{"todo", "fixme", "hack", "xxx"}
	openings := []string{"temporary", "workaround", "remove after", "legacy:", "outdated"}
	for _, file := range code.Files {
		for _, comment := range file.Comments {
			text := strings.TrimSpace(comment.Text)
			lower := strings.ToLower(text)
			at := file.At(ports.LineRange{Start: comment.Line, End: comment.Line})
			switch word := firstWord(lower); {
			case slices.Contains(markers, word):
				findings = append(findings, finding.New(finding.TodoMarker, at, strings.ToUpper(word),
					fmt.Sprintf("Comment marks unfinished work: %.120s", text), "Do the work, or track it outside the code"))
			case slices.ContainsFunc(openings, func(opening string) bool { return strings.HasPrefix(lower, opening) }):
				findings = append(findings, finding.New(finding.LegacyComment, at, "",
					fmt.Sprintf("Comment marks temporary or outdated code: %.120s", text), "Remove the code if its reason has passed, or else reword the comment"))
			}
		}
	}
	return findings
}

func firstWord(text string) string {
	end := strings.IndexFunc(text, func(letter rune) bool { return letter != '_' && !unicode.IsLetter(letter) && !unicode.IsDigit(letter) })
	if end < 0 {
		return text
	}
	return text[:end]
}
