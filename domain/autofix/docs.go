package autofix

import (
	"context"
	"regexp"
	"strings"

	"homeboy/domain/finding"
	"homeboy/domain/lineedit"
	"homeboy/domain/sourceedit"
)

// claimLine finds the line of a documented path. It is empty if the page has changed since.
func claimLine(file sourceedit.File, found finding.Finding) (string, error) {
	if found.Subject == "" || found.StartLine == 0 {
		return "", noFixError("the finding has no line; audit again with this release")
	}
	if line := file.Line(found.StartLine); strings.Contains(line, found.Subject) {
		return line, nil
	}
	return "", nil
}

func updateReference(_ context.Context, file sourceedit.File, found finding.Finding) (step, error) {
	line, err := claimLine(file, found)
	if line == "" || len(found.Related) != 1 {
		return step{}, err
	}
	moved := found.Related[0].File
	if strings.HasSuffix(found.Subject, "/") {
		moved += "/"
	}
	code := strings.ReplaceAll(line, "`"+found.Subject, "`"+moved)
	if code == line {
		return step{}, nil
	}
	return step{
		Insertion: Insertion{Kind: Kind{Name: "doc_reference_update"}, Tier: SafeAuto, Code: code, Description: "Refer to " + moved + " in place of " + found.Subject},
		edit:      lineedit.ReplaceLine(found.StartLine, code),
	}, nil
}

func removeBullet(_ context.Context, file sourceedit.File, found finding.Finding) (step, error) {
	line, err := claimLine(file, found)
	if !regexp.MustCompile(`^\s*[-*+]\s`).MatchString(line) {
		return step{}, err
	}
	return step{Insertion: Insertion{Kind: Kind{Name: "doc_line_removal"}, Tier: PlanOnly, Code: line, Description: "Remove the bullet that names " + found.Subject}}, nil
}
