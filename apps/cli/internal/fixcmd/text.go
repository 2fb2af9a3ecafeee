package fixcmd

import (
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/autofix"
)

// WriteReport shows each file's fixes, and the diff of those that a write applies.
func WriteReport(page *render.Page, report autofix.Report) {
	for _, fix := range report.Fixes {
		page.Heading(fix.File)
		for _, insertion := range fix.Insertions {
			page.Line(render.Plain(insertion.Description), render.Dim(" ("+string(insertion.Tier)+")"))
			if insertion.BlockedReason != "" {
				page.Indent(func() { page.Line(render.Warn(insertion.BlockedReason)) })
			}
		}
		if fix.Diff != "" {
			page.Diff(fix.Diff)
		}
	}
	for _, file := range report.NewFiles {
		page.Heading(file.File + " (to create by hand)")
		page.Block(file.Content)
	}
	for _, skipped := range report.Skipped {
		page.Labelled(render.Dim("skipped"), skipped.File+": "+skipped.Reason)
	}
	page.Linef("Fixes: %d. Files changed by a write: %d.", report.TotalInsertions, report.FilesModified)
	writeEnding(page, report.Warnings, report.Written || report.FilesModified == 0, report.SnapshotID)
}

func writeEnding(page *render.Page, warnings []string, isFinal bool, snapshotID string) {
	for _, warning := range warnings {
		page.Labelled(render.Warn("warning"), warning)
	}
	if snapshotID != "" {
		page.Line(render.Good("Written."), render.Plain(" To take it back: homeboy undo --id "+snapshotID))
	} else if !isFinal {
		page.Line(render.Dim("This is a preview. Add --write to make the changes."))
	}
}
