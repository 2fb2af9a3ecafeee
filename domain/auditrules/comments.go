package auditrules

import (
	"fmt"
	"slices"
	"strings"
	"sync"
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
		lines := linesOf(code, file)
		for _, comment := range file.Comments {
			text := strings.TrimSpace(comment.Text)
			lower := strings.ToLower(text)
			at := file.At(ports.LineRange{Start: comment.Line, End: comment.Line})
			switch word := firstWord(lower); {
			case describesData(lower), len(code.Files) >= manyFiles && describesRunning(lower), mayContinue(text, word) && isWrapped(lines(), comment.Line-1):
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

// linesOf reads a file when it is first asked.
func linesOf(code *corpus.Corpus, file *corpus.File) func() []string {
	return sync.OnceValue(func() []string { return code.Lines(file.Path) })
}

// describesData tells "temporary file for the upload" and "outdated lock" from "temporary fix".
func describesData(text string) bool {
	const nouns = "file directory directorie dir folder path variable var buffer array list table storage data copy object value " +
		"string name error failure redirect password token key credential lock entry entrie record session set store"
	adjective, rest, _ := strings.Cut(text, " ")
	noun := strings.TrimSuffix(firstWord(rest), "s")
	return (adjective == "temporary" || adjective == "outdated") && (slices.Contains(strings.Fields(nouns), noun) || strings.HasSuffix(noun, "file"))
}

// manyFiles make a code base in which "temporary" and "remove after" mostly describe what the code does.
const manyFiles = 15

// describesRunning tells "temporary numbering of values" and "remove after delay" from a note that code is to go.
func describesRunning(text string) bool {
	const stopgaps = "fix hack workaround solution measure stopgap shim patch kludge code compat fallback stub until because " +
		"remov legacy backward implementation helper method function disabl debug support migration"
	if rest, found := strings.CutPrefix(text, "temporary "); found {
		return firstWord(rest) != "" && firstWord(rest) != "for" && !containsAny(rest, strings.Fields(stopgaps))
	}
	rest, found := strings.CutPrefix(text, "remove after ")
	return found && slices.Contains(strings.Fields("delay timeout use animation fading reading processing loading"), firstWord(strings.TrimPrefix(strings.TrimPrefix(rest, "a "), "the ")))
}

// mayContinue reports a first word that is written as it would be within a sentence.
func mayContinue(text, word string) bool {
	return strings.HasPrefix(text, word) && !strings.HasPrefix(text, word+":") && !strings.HasPrefix(text, word+"(")
}

// isWrapped reports a line of comment that is full, and stops in the middle of a sentence.
func isWrapped(lines []string, number int) bool {
	const fullLine = 60
	if number < 1 || number > len(lines) {
		return false
	}
	line := strings.TrimRightFunc(lines[number-1], unicode.IsSpace)
	return len(line) >= fullLine && strings.IndexAny(strings.TrimSpace(line), "/#*") == 0 &&
		strings.TrimRightFunc(line, func(letter rune) bool { return unicode.IsLetter(letter) || letter == ',' }) != line
}

func firstWord(text string) string {
	end := strings.IndexFunc(text, func(letter rune) bool { return letter != '_' && !unicode.IsLetter(letter) && !unicode.IsDigit(letter) })
	if end < 0 {
		return text
	}
	return text[:end]
}
