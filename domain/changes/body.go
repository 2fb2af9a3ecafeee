package changes

import (
	"slices"
	"strings"
	"unicode"
)

// squashTitle is what git merge --squash proposes. It indents the messages below it.
const squashTitle = "Squashed commit of the following:"

// bodyLines gives a commit's own lines, without what it quotes in fences.
func bodyLines(subject, body string) (lines []string) {
	fenced, squashed := false, subject == squashTitle
	for line := range strings.Lines(body) {
		line = strings.TrimRightFunc(line, unicode.IsSpace)
		if squashed = squashed || line == squashTitle; squashed {
			line = strings.TrimPrefix(line, "    ")
		}
		if strings.HasPrefix(line, "```") && strings.Count(line, "```") == 1 {
			fenced = !fenced
		} else if !fenced {
			lines = append(lines, line)
		}
	}
	return lines
}

// hasBreakingFooter passes over the footer of a template that is answered with "none".
func hasBreakingFooter(lines []string) bool {
	for i, line := range lines {
		token, text, labelled := strings.Cut(line, ":")
		if !labelled || !slices.Contains([]string{"BREAKING CHANGE", "BREAKING-CHANGE", "BREAKING CHANGES"}, token) {
			continue
		}
		for rest := lines[i+1:]; text == "" && len(rest) > 0; rest = rest[1:] {
			text = rest[0]
		}
		if !slices.Contains([]string{" none ", " no ", " n a "}, words(text)) {
			return true
		}
	}
	return false
}

// squashedSubjects gives the subjects that a squash lists: after a star as GitHub
// writes them, or after a date as git does.
func squashedSubjects(lines []string) (subjects []string) {
	for i, line := range lines {
		if subject, starred := strings.CutPrefix(line, "* "); starred {
			subjects = append(subjects, subject)
		} else if i >= 2 && lines[i-1] == "" && strings.HasPrefix(lines[i-2], "Date:  ") {
			subjects = append(subjects, line)
		}
	}
	return subjects
}

// squashedCategory is Breaking, Feature or Fix if a squash still holds such a commit, and else Other.
func squashedCategory(lines []string) Category {
	subjects := squashedSubjects(lines)
	reverted, held := map[string]bool{}, map[Category]bool{}
	for _, subject := range subjects {
		if quoted, reverts := strings.CutPrefix(subject, revertOpening); reverts {
			reverted[strings.TrimSuffix(quoted, `"`)] = true
		}
	}
	for _, subject := range subjects {
		if !reverted[subject] || reverted[revertOpening+subject+`"`] {
			held[parseTitle(subject).category()] = true
		}
	}
	for _, category := range []Category{Breaking, Feature, Fix} {
		if held[category] {
			return category
		}
	}
	return Other
}
