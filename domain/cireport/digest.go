package cireport

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"homeboy/domain/autofix"
	"homeboy/domain/baseline"
	"homeboy/domain/ciinput"
	"homeboy/domain/finding"
	"homeboy/domain/phrase"
)

// digest is what there is to say of one result, in Markdown.
type digest struct {
	summary string
	lists   []list
	// fixable counts the findings that the command's --fix can mend.
	fixable int
}

type list struct {
	title string
	items []string
}

func digestOf(result Result) digest {
	if problem := result.Envelope.Error; problem != nil {
		items := []string{entry(problem.Code, problem.Message)}
		for _, hint := range problem.Hints {
			items = append(items, code(hint))
		}
		return digest{summary: code(problem.Code), lists: []list{{"Error", items}}}
	}
	if result.Envelope.Success == nil {
		return digest{}
	}
	switch result.Command.Name() {
	case ciinput.Lint:
		return lintDigest(Data[lintData](result.Envelope), result.Annotations)
	case ciinput.Test:
		return testDigest(Data[testData](result.Envelope))
	case ciinput.Audit:
		return auditDigest(Data[auditData](result.Envelope))
	case ciinput.Release:
		return releaseDigest(result.Release(), result.Passed())
	}
	return digest{}
}

func lintDigest(data lintData, annotations []Annotation) (d digest) {
	var items []string
	counts := map[string]int{}
	for _, found := range data.Findings {
		items = append(items, entry(found.ID, found.Message))
		counts[cmp.Or(found.Category, "other")]++
	}
	for _, found := range annotations {
		if len(data.Findings) == 0 {
			items = append(items, entry(place(found.File, found.Line), found.Message))
			counts[cmp.Or(found.Severity, "other")]++
		}
		if found.Fixable {
			d.fixable++
		}
	}
	if len(items) > 0 {
		d.summary = phrase.Count(len(items), "finding", "findings")
	}
	var kinds []string
	for _, kind := range slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) }) {
		kinds = append(kinds, fmt.Sprintf("%s: %d", code(kind), counts[kind]))
	}
	d.lists = []list{{"Counts", kinds}, newSince(data.Comparison), {"Top findings", items}}
	return d
}

func testDigest(data testData) (d digest) {
	if counts := data.Counts; counts != nil {
		d.summary = fmt.Sprintf("%d failed, %d passed, %d skipped", counts.Failed, counts.Passed, counts.Skipped)
	}
	if data.NoTests {
		d.summary = "no test ran; if the component has none, leave `test` out of `commands`"
	}
	var failures, reasons []string
	for _, failure := range data.Summary.Failures {
		failures = append(failures, entry(failure.TestName, failure.Message))
	}
	for _, reason := range data.Comparison.Reasons {
		reasons = append(reasons, code(reason))
	}
	d.lists = []list{{"Worse than the baseline", reasons}, {"Top failures", failures}}
	return d
}

func auditDigest(data auditData) (d digest) {
	var facts []string
	if score := cmp.Or(data.Summary.Alignment, data.Alignment); score != nil {
		facts = append(facts, fmt.Sprintf("alignment score %.2f", *score))
	}
	warnings, infos := finding.Count(data.Findings)
	facts = append(facts, phrase.Count(warnings+data.Warnings, "warning", "warnings"), fmt.Sprintf("%d info", infos+data.Info))
	if data.Comparison != nil {
		facts = append(facts, fmt.Sprintf("%d new since the baseline", len(data.Comparison.NewItems)))
		d.lists = append(d.lists, newSince(*data.Comparison))
	}
	var grave, mild []string
	for _, found := range slices.Concat(data.Findings, data.Top) {
		if item := entry(place(found.File, found.StartLine), found.Description); found.Severity == finding.Warning {
			grave = append(grave, item)
		} else {
			mild = append(mild, item)
		}
		if autofix.Handles(found.Kind) {
			d.fixable++
		}
	}
	d.summary, d.lists = strings.Join(facts, ", "), append(d.lists, list{"Top findings", slices.Concat(grave, mild)})
	return d
}

func releaseDigest(release Release, passed bool) digest {
	switch {
	case !passed:
		var failures []string
		for _, step := range release.Run.Result.Steps {
			if step.Error != "" {
				failures = append(failures, entry(step.ID, step.Error))
			}
		}
		return digest{lists: []list{{"Failed steps", failures}}}
	case release.Skipped != "":
		return digest{summary: "skipped: " + code(release.Skipped)}
	case release.DryRun:
		return digest{summary: "would release " + code(release.Tag)}
	}
	return digest{summary: "released " + code(release.Tag)}
}

func newSince(comparison baseline.Comparison) list {
	fresh := list{title: "New since the baseline"}
	for _, item := range comparison.NewItems {
		fresh.items = append(fresh.items, entry(item.Fingerprint, item.Description))
	}
	return fresh
}
