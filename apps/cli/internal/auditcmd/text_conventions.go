package auditcmd

import (
	"fmt"
	"slices"
	"strings"

	"homeboy/apps/cli/internal/render"
	"homeboy/domain/audit"
	"homeboy/domain/convention"
)

func writeConventions(page *render.Page, list audit.ConventionList) {
	if len(list.Conventions) == 0 {
		page.Linef("No conventions: in no folder do 60%% of the files share a method.")
	}
	for _, known := range list.Conventions {
		page.Heading(fmt.Sprintf("%s (%s)", known.Name, known.Glob))
		page.Indent(func() {
			page.Fields(render.Field{Name: "status", Value: status(known)},
				names("methods", known.ExpectedMethods), names("registrations", known.ExpectedRegistrations),
				names("interfaces", known.ExpectedInterfaces), field("namespace", known.ExpectedNamespace), names("imports", known.ExpectedImports))
			for _, outlier := range known.Outliers {
				for _, deviation := range outlier.Deviations {
					page.Line(render.Strong(outlier.File), render.Plain("  "+deviation.Description))
				}
			}
		})
	}
	for _, shared := range list.DirectoryConventions {
		page.Heading("Folders in " + shared.Parent)
		page.Indent(func() {
			page.Fields(field("conforming", fmt.Sprintf("%d of %d", len(shared.ConformingDirs), shared.TotalDirs)),
				names("methods", shared.ExpectedMethods), names("registrations", shared.ExpectedRegistrations))
			for _, outlier := range shared.OutlierDirs {
				page.Line(render.Strong(outlier.Dir), render.Plain("  Missing: "+strings.Join(slices.Concat(outlier.MissingMethods, outlier.MissingRegistrations), ", ")))
			}
		})
	}
}

// writeFragmented explains the outliers that fail an audit without giving findings.
func writeFragmented(page *render.Page, result audit.Result) {
	var rows []render.Row
	for _, known := range result.Conventions {
		if known.Status == convention.Fragmented {
			rows = append(rows, render.Row{render.Plain(known.Glob), status(known)})
		}
	}
	if len(rows) > 0 && result.Totals.OutliersFound > 0 {
		page.Heading("Fragmented conventions; --conventions lists their outliers")
		page.Indent(func() { page.Table([]string{"files", "status"}, rows) })
	}
}

func status(known convention.Convention) render.Text {
	colour := render.Warn
	if known.Status == convention.Clean {
		colour = render.Good
	}
	return colour(fmt.Sprintf("%s: %d of %d conform", known.Status, len(known.Conforming), known.TotalFiles))
}

func names(label string, list []string) render.Field { return field(label, strings.Join(list, ", ")) }
