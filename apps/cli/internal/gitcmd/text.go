package gitcmd

import (
	"cmp"
	"fmt"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/bulk"
	"homeboy/domain/repository"
)

func presentOne(outcome repository.Outcome, err error) (command.Result, error) {
	return command.Result{Data: outcome, Exit: outcome.ExitCode, Text: func(page *render.Page) { writeOutcome(page, outcome) }}, err
}

func presentMany[T any](report bulk.Report[T], write func(*render.Page, T)) command.Result {
	return command.Result{Data: report, Exit: command.ExitIf(report.Summary.Failed > 0), Text: func(page *render.Page) {
		for _, item := range report.Results {
			if item.Err != nil {
				page.Line(render.Plain(item.ID+": "), render.Bad(item.Err.Error()))
			} else {
				write(page, item.Outcome)
			}
			page.Line()
		}
		page.Linef("%d succeeded, %d failed", report.Summary.Succeeded, report.Summary.Failed)
	}}
}

func writeOutcome(page *render.Page, outcome repository.Outcome) {
	verdict := render.Good("git " + outcome.Action + " succeeded")
	if !outcome.Success {
		verdict = render.Bad(fmt.Sprintf("git %s failed with exit status %d", outcome.Action, outcome.ExitCode))
	} else if outcome.Action == "status" && outcome.Stdout == "" {
		verdict = render.Good("nothing is uncommitted")
	}
	page.Line(render.Plain(outcome.ComponentID+": "), verdict)
	page.Block(outcome.Stdout)
	page.Block(outcome.Stderr)
}

func writeChanges(page *render.Page, found repository.Changes) {
	page.Heading(fmt.Sprintf("%s since %s", found.ComponentID, cmp.Or(found.BaselineRef, "no known release")))
	if found.Warning != "" {
		page.Labelled(render.Bad("warning"), found.Warning)
	}
	rows := make([]render.Row, len(found.Commits))
	for i, commit := range found.Commits {
		rows[i] = render.Row{render.Plain(commit.ShortHash), render.Plain(string(commit.Category)), render.Plain(commit.Subject)}
	}
	if len(rows) == 0 {
		page.Linef("No commits.")
	} else {
		page.Table([]string{"commit", "category", "subject"}, rows)
	}
	writeFiles(page, "staged", found.Uncommitted.Staged)
	writeFiles(page, "unstaged", found.Uncommitted.Unstaged)
	writeFiles(page, "untracked", found.Uncommitted.Untracked)
	if found.Changelog != nil {
		page.Linef("Unreleased changelog entries: %d", found.Changelog.UnreleasedEntries)
		page.Block(found.Changelog.Hint)
	}
	if found.Diff != nil {
		page.Diff(*found.Diff)
		if found.UncommittedDiff != nil {
			page.Diff(*found.UncommittedDiff)
		}
	}
}

func writeFiles(page *render.Page, state string, files []string) {
	for _, file := range files {
		page.Linef("%-9s  %s", state, file)
	}
}
