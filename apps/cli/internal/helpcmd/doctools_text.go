package helpcmd

import (
	"fmt"
	"strconv"
	"strings"

	"homeboy/apps/cli/internal/render"
	"homeboy/domain/doctool"
)

func writeAudit(page *render.Page, audit doctool.Audit) {
	counts := audit.Summary
	page.Linef("Docs of %s: %d scanned, %d to review. Broken references: %d.", audit.ComponentID, counts.Scanned, counts.Priority, counts.Broken)
	if counts.Features > 0 {
		page.Linef("Features: %d of %d documented.", counts.Documented, counts.Features)
	}
	table(page, "Broken references", []string{"DOC", "CLAIM", "CONFIDENCE"}, audit.Broken, func(broken doctool.BrokenReference) []string {
		return []string{fmt.Sprintf("%s:%d", broken.Doc, broken.Line), broken.Claim, string(broken.Confidence)}
	})
	table(page, "Docs of changed code", []string{"DOC", "CHANGED FILES"}, audit.Priority, func(doc doctool.PriorityDoc) []string {
		return []string{doc.Doc, strings.Join(doc.ChangedFiles, ", ")}
	})
	table(page, "Features", []string{"NAME", "SOURCE", "DOCUMENTED"}, audit.Detected, func(feature doctool.Feature) []string {
		return append(mention(feature.Mention), strconv.FormatBool(feature.Documented))
	})
	if audit.Detected == nil {
		table(page, "Undocumented features", []string{"NAME", "SOURCE"}, audit.Undocumented, mention)
	}
}

func mention(of doctool.Mention) []string {
	return []string{of.Name, fmt.Sprintf("%s:%d", of.SourceFile, of.Line)}
}

func writeMap(page *render.Page, found doctool.Map) {
	page.Linef("Map of %s. Files: %d. Types: %d. Actions: %d. Filters: %d.", found.Component, found.Files, found.Classes, found.Hooks.Actions, found.Hooks.Filters)
	for _, module := range found.Modules {
		table(page, module.Path, []string{"TYPE", "EXTENDS", "METHODS"}, module.Classes, func(class doctool.Class) []string {
			methods := strings.Join(class.Public, ", ")
			if len(class.Protected) > 0 {
				methods += " (protected: " + strings.Join(class.Protected, ", ") + ")"
			}
			return []string{class.Name, class.Extends, methods}
		})
	}
}

func writeWritten(page *render.Page, pages doctool.Written) {
	for _, file := range pages.Created {
		page.Labelled(render.Good("create"), file)
	}
	for _, file := range pages.Updated {
		page.Labelled(render.Warn("update"), file)
	}
	if len(pages.Created)+len(pages.Updated) == 0 {
		page.Linef("No file to write.")
	}
	for _, hint := range pages.Hints {
		page.Line(render.Dim(hint))
	}
}

// table writes nothing for no items.
func table[T any](page *render.Page, title string, headers []string, items []T, cells func(T) []string) {
	if len(items) == 0 {
		return
	}
	rows := make([]render.Row, len(items))
	for i, item := range items {
		rows[i] = render.Cells(cells(item)...)
	}
	page.Heading(title)
	page.Table(headers, rows)
}
