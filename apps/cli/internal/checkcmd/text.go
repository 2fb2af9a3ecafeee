package checkcmd

import (
	"fmt"
	"strconv"

	"homeboy/apps/cli/internal/render"
	"homeboy/domain/checks"
	"homeboy/domain/phrase"
	"homeboy/domain/testrun"
)

// writeOutcome comes last, so that the verdict is what stays on the screen.
// A run that failed says so in place of the verdict.
func writeOutcome(page *render.Page, check string, verdict render.Text, outcome checks.Outcome, fields []render.Field) {
	if outcome.Status == checks.Failed {
		verdict = render.Bad(fmt.Sprintf("%s failed with exit status %d", check, outcome.ExitCode))
	}
	if fixed := outcome.Autofix; fixed != nil && fixed.FilesModified == 0 {
		fields = append(fields, field("fixed", "no files"))
	} else if fixed != nil {
		fields = append(fields, field("fixed", "%s", phrase.FirstFew(fixed.ChangedFiles)))
	}
	page.Line(render.Strong(outcome.Component), render.Plain(": "), verdict)
	page.Indent(func() { page.Fields(append(fields, field("baseline saved", "%s", outcome.BaselineSaved))...) })
	for _, hint := range outcome.Hints {
		page.Labelled(render.Warn("hint:"), hint)
	}
}

func writeTest(page *render.Page, report checks.TestReport) {
	var fields []render.Field
	if report.Analysis != nil {
		writeClusters(page, report.Analysis.Clusters)
	}
	if report.Scope != nil && len(report.Scope.Unmapped) == 0 {
		fields = append(fields, field("selected", "%s", phrase.FirstFew(report.Scope.SelectedFiles)))
	}
	if counts := report.Counts; counts != nil {
		tally := fmt.Sprintf("%d passed, %d failed, %d skipped, of %d", counts.Passed, counts.Failed, counts.Skipped, counts.Total)
		fields = append(fields, render.Field{Name: "tests", Value: badIf(counts.Failed > 0, tally)})
	}
	if coverage := report.Coverage; coverage != nil {
		var rows []render.Row
		for _, file := range coverage.UncoveredFiles {
			rows = append(rows, render.Cells(file.File, fmt.Sprintf("%.1f%%", file.LinePct)))
		}
		writeTable(page, []string{"poorly covered", "lines"}, rows)
		fields = append(fields, field("coverage", "%.1f%% of lines (%d of %d), %.1f%% of methods",
			coverage.LinesPct, coverage.LinesCovered, coverage.LinesTotal, coverage.MethodsPct))
	}
	if comparison := report.Comparison; comparison != nil {
		change := fmt.Sprintf("%+d passed, %+d failed", comparison.PassedDelta, comparison.FailedDelta)
		fields = append(fields, render.Field{Name: "baseline", Value: badIf(comparison.Regression, change)})
	}
	verdict := render.Good("tests passed")
	if report.NoTests {
		verdict = render.Warn("no tests ran")
	}
	writeOutcome(page, "tests", verdict, report.Outcome, fields)
}

func writeClusters(page *render.Page, clusters []testrun.Cluster) {
	var rows []render.Row
	for _, cluster := range clusters {
		rows = append(rows, render.Cells(strconv.Itoa(cluster.Count), cluster.Category, cluster.Pattern, cluster.ExampleTests[0]))
	}
	writeTable(page, []string{"failures", "category", "cause", "example"}, rows)
}

func writeTable(page *render.Page, headers []string, rows []render.Row) {
	if len(rows) > 0 {
		page.Table(headers, rows)
		page.Line()
	}
}

func field(name, format string, args ...any) render.Field {
	return render.Field{Name: name, Value: render.Plain(fmt.Sprintf(format, args...))}
}

func badIf(bad bool, text string) render.Text {
	if bad {
		return render.Bad(text)
	}
	return render.Plain(text)
}
