package auditcmd

import (
	"fmt"
	"strconv"

	"homeboy/apps/cli/internal/fixcmd"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/audit"
	"homeboy/domain/corpus"
	"homeboy/domain/finding"
)

// shownPerKind keeps a first audit of a large code base within a few screens.
const shownPerKind = 10

func write(page *render.Page, request audit.Request, outcome audit.Outcome) {
	switch outcome := outcome.(type) {
	case audit.Result:
		writeResult(page, outcome, len(request.Only) > 0)
	case audit.Summary:
		writeFindings(page, outcome.TopFindings, true)
		page.Heading("Summary")
		page.Fields(field("findings", counts(outcome.Warnings, outcome.Info)), field("new", nonZero(outcome.NewFindings)),
			field("skipped", nonZero(outcome.FilesSkipped)), alignment(outcome.AlignmentScore), ratchet(outcome.Ratchet), verdict(outcome))
	case audit.ConventionList:
		writeConventions(page, outcome)
	case audit.Saved:
		page.Fields(field("baseline", outcome.Path), field("findings", strconv.Itoa(outcome.FindingsCount)),
			field("outliers", strconv.Itoa(outcome.OutliersCount)), alignment(outcome.AlignmentScore))
	case audit.Fixed:
		fixcmd.WriteReport(page, outcome.Report)
		page.Fields(ratchet(outcome.Ratchet))
	}
	page.Fields(field("sarif", request.SARIF), field("html", request.HTML))
}

func writeResult(page *render.Page, result audit.Result, all bool) {
	if result.NothingChanged {
		page.Linef("No file has changed, so there is nothing to audit.")
		return
	}
	var against string
	if comparison := result.Comparison; comparison != nil {
		writeFindings(page, comparison.New, true)
		against = fmt.Sprintf("%d new, %d resolved; --ignore-baseline lists the accepted ones too", len(comparison.New), len(comparison.ResolvedFindings))
	} else {
		writeFindings(page, result.Findings, all)
		writeFragmented(page, result)
	}
	writeSkipped(page, result.SkippedFiles)
	page.Heading("Audit of " + result.ComponentID)
	totals := result.Totals
	page.Fields(field("files", strconv.Itoa(totals.FilesScanned)), field("conventions", strconv.Itoa(totals.ConventionsDetected)),
		field("outliers", nonZero(totals.OutliersFound)), alignment(totals.AlignmentScore),
		field("findings", counts(finding.Count(result.Findings))), field("baseline", against), ratchet(result.Ratchet), verdict(result))
	for _, note := range result.Notes {
		page.Labelled(render.Warn("warning"), note)
	}
}

// writeFindings takes findings in the order of reports, so that each kind is one run of them.
func writeFindings(page *render.Page, findings []finding.Finding, all bool) {
	for len(findings) > 0 {
		kind, count := findings[0].Kind, 1
		for count < len(findings) && findings[count].Kind == kind {
			count++
		}
		shown := count
		if !all {
			shown = min(count, shownPerKind)
		}
		page.Heading(fmt.Sprintf("%s (%d): %s", kind, count, kind.Rule().Summary))
		page.Indent(func() {
			for _, found := range findings[:shown] {
				page.Line(severity(found.Severity), render.Strong(place(found)), render.Plain("  "+found.Description))
			}
			if shown < count {
				page.Line(render.Dim(fmt.Sprintf("and %d more; --only %s lists them all", count-shown, kind)))
			}
		})
		findings = findings[count:]
	}
}

func severity(of finding.Severity) render.Text {
	if of == finding.Warning {
		return render.Warn("warning  ")
	}
	return render.Dim("info     ")
}

// place is in the form that terminals and editors open.
func place(found finding.Finding) string {
	if found.StartLine == 0 {
		return found.File
	}
	return fmt.Sprintf("%s:%d", found.File, found.StartLine)
}

// writeSkipped names each file that failed, and counts those that were not worth reading.
func writeSkipped(page *render.Page, skipped []corpus.Skipped) {
	if len(skipped) == 0 {
		return
	}
	page.Heading(fmt.Sprintf("Skipped (%d)", len(skipped)))
	page.Indent(func() {
		passedOver := 0
		for _, left := range skipped {
			if !left.Failed {
				passedOver++
			}
			if left.Failed || passedOver <= shownPerKind {
				page.Line(render.Plain(left.File), render.Dim("  "+left.Reason))
			}
		}
		if passedOver > shownPerKind {
			page.Line(render.Dim(fmt.Sprintf("and %d more; --format json lists them all", passedOver-shownPerKind)))
		}
	})
}

func field(name, value string) render.Field {
	return render.Field{Name: name, Value: render.Plain(value)}
}

func nonZero(count int) string {
	if count == 0 {
		return ""
	}
	return strconv.Itoa(count)
}

func counts(warnings, infos int) string {
	return fmt.Sprintf("%d (%d warning, %d info)", warnings+infos, warnings, infos)
}

func percent(share float64) string { return fmt.Sprintf("%.0f%%", share*100) }

func alignment(score *float64) render.Field {
	if score == nil {
		return render.Field{}
	}
	return field("alignment", percent(*score))
}

func ratchet(done *audit.Ratchet) render.Field {
	switch {
	case done == nil:
		return render.Field{}
	case done.BaselineUpdated:
		return field("ratchet", fmt.Sprintf("%d resolved and dropped, %d left", done.ResolvedCount, done.CurrentCount))
	}
	return field("ratchet", fmt.Sprintf("%d resolved; the baseline is unchanged", done.ResolvedCount))
}

func verdict(outcome audit.Outcome) render.Field {
	var reason string
	if result, ok := outcome.(audit.Result); ok && result.Comparison == nil && len(result.Findings)+result.Totals.OutliersFound > 0 {
		reason = "; without a baseline, only outliers fail an audit"
	}
	if outcome.ExitStatus() != 0 {
		return render.Field{Name: "result", Value: render.Bad("failed" + reason)}
	}
	return render.Field{Name: "result", Value: render.Good("passed" + reason)}
}
