package doctool

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/markdown"
	"homeboy/domain/template"
)

const (
	defaultTemplate = "- `{name}` ({source_file}:{line})"
	auditHint       = "Give the output of `homeboy docs audit ID --features`, for a component with an extension that has feature_patterns."
)

// savedAudit is the part of an Audit that is read back. Data is set if it came in an envelope.
type savedAudit struct {
	Data        *savedAudit `json:"data"`
	ComponentID string      `json:"component_id"`
	Features    []Feature   `json:"detected_features"`
}

// section lists the features of one label.
type section struct {
	heading string
	entries []string
}

// GenerateFromAudit writes the features of an audit, which is JSON, into the
// sections that the component's extensions name for them.
func (s *Service) GenerateFromAudit(ctx context.Context, text string, dryRun bool) (Written, error) {
	var audit savedAudit
	if err := decode("the audit", text, &audit); err != nil {
		return Written{}, fault.From(err).Hint(auditHint)
	}
	if audit.Data != nil {
		audit = *audit.Data
	}
	if len(audit.Features) == 0 || audit.ComponentID == "" {
		return Written{}, fault.Invalid("from-audit", "the audit has no detected_features of a component").Hint(auditHint)
	}
	of, err := s.idFirst(ctx, audit.ComponentID)
	if err != nil {
		return Written{}, err
	}
	extensions, err := s.Extensions.Linked(of.Extensions)
	if err != nil {
		return Written{}, err
	}
	sections, hints := sectionsOf(audit.Features, extensions)
	var pages []page
	for _, file := range slices.Sorted(maps.Keys(sections)) {
		at, err := s.withSections(of, file, sections[file])
		if err != nil {
			return Written{}, err
		}
		pages = append(pages, at)
	}
	return s.write(pages, hints, dryRun)
}

// sectionsOf arranges features by file and heading. Labels may share either.
func sectionsOf(features []Feature, extensions []extension.Extension) (byFile map[string][]section, hints []string) {
	labels, targets := map[string]string{}, map[string]extension.DocTarget{}
	for _, ext := range slices.Backward(extensions) {
		maps.Copy(labels, ext.Audit.FeatureLabels)
		maps.Copy(targets, ext.Audit.DocTargets)
	}
	byLabel := map[string][]Feature{}
	for _, feature := range features {
		label := cmp.Or(byPattern(labels, feature.Pattern), feature.Pattern)
		byLabel[label] = append(byLabel[label], feature)
	}
	byFile = map[string][]section{}
	for _, label := range slices.Sorted(maps.Keys(byLabel)) {
		target, found := targets[label]
		if !found {
			hints = append(hints, fmt.Sprintf("The features of %s were not written: no extension's audit.doc_targets names a file for them.", label))
			continue
		}
		file, heading := filepath.Clean(target.File), strings.TrimSpace(cmp.Or(target.Heading, label))
		if level, _ := (markdown.Line{Text: heading}).Heading(); level == 0 {
			heading = "## " + heading
		}
		at := slices.IndexFunc(byFile[file], func(other section) bool { return other.heading == heading })
		if at < 0 {
			at, byFile[file] = len(byFile[file]), append(byFile[file], section{heading: heading})
		}
		for _, feature := range byLabel[label] {
			byFile[file][at].entries = append(byFile[file][at].entries, feature.entry(cmp.Or(target.Template, defaultTemplate)))
		}
	}
	return byFile, hints
}

func (f Feature) entry(layout string) string {
	var fields []string
	for _, field := range f.Fields {
		fields = append(fields, strings.TrimSuffix("- "+markdown.Code(field.Name)+": "+field.Description, ": "))
	}
	documented := "no"
	if f.Documented {
		documented = "yes"
	}
	entry := template.Expand(layout, template.Values{
		"name": template.Text(f.Name), "source_file": template.Text(f.SourceFile), "line": template.Text(strconv.Itoa(f.Line)),
		"description": template.Text(f.Description), "fields": template.Text(strings.Join(fields, "\n")), "documented": template.Text(documented),
	})
	if entry = strings.TrimRight(entry, " \n"); strings.Contains(layout, "\n") {
		entry += "\n" // Entries of several lines stand apart.
	}
	return entry
}

func (s *Service) withSections(of subject, file string, sections []section) (page, error) {
	folder := of.docsFolders()[0]
	at, err := s.place(of.abs(folder), folder, file)
	if err != nil {
		return at, err
	}
	text, form, err := s.read(at)
	if !at.exists && !strings.HasPrefix(sections[0].heading, "# ") {
		text = "# " + titleOf(file)
	}
	for _, part := range sections {
		text = markdown.SetSection(text, part.heading, strings.Join(part.entries, "\n"))
	}
	at.content = form.Save(text)
	return at, err
}
