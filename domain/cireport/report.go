// Package cireport writes the results of the GitHub Action as Markdown.
package cireport

import (
	"cmp"
	"fmt"
	"strings"

	"homeboy/domain/cicomment"
	"homeboy/domain/ciinput"
	"homeboy/domain/phrase"
)

// How many items each list shows, and the size at which GitHub refuses a summary.
const (
	commentItems    = 10
	summaryItems    = 200
	maxSummaryBytes = 1_000_000
)

// Report is everything that a run has to tell.
type Report struct {
	Component, Title string
	// RunURL may be empty.
	RunURL string
	// Notices are Markdown, and hold nothing from outside.
	Notices            []string
	Results            []Result
	Version, ActionRef string
	Extensions         []Extension
}

// Extension is where an installed extension came from.
type Extension struct{ ID, Source, Revision string }

// Comment is the report as a section of the pull request's comment.
func (r Report) Comment(key, sectionKey string) cicomment.Comment {
	return cicomment.Comment{
		Key: key, SectionKey: sectionKey, Heading: r.heading(), Section: r.section(commentItems), Footer: r.tooling(),
		CutNote: "_Cut to fit. The job summary has more._",
	}
}

// Summary is the report for the job's own page.
func (r Report) Summary() string {
	section := cicomment.Cut(r.section(summaryItems), maxSummaryBytes, "_Cut to fit. The log has everything._")
	return r.heading() + "\n\n" + section + "\n\n" + r.tooling() + "\n"
}

func (r Report) heading() string { return "## Homeboy Results — " + code(r.Component) }

func (r Report) section(most int) string {
	blocks := []string{"### " + plain(r.Title)}
	for _, notice := range r.Notices {
		blocks = append(blocks, "> "+notice)
	}
	var verdicts []string
	failed := false
	for _, result := range r.Results {
		digest := digestOf(result)
		if !result.Passed() {
			failed = true
			digest.summary = cmp.Or(digest.summary, result.Reason())
			blocks = append(blocks, failure(result.Command, digest, most)...)
		}
		verdicts = append(verdicts, verdict(result, digest.summary))
		if table := siteTable(result.sites()); table != "" {
			verdicts = append(verdicts, table)
		}
	}
	if failed && r.RunURL != "" {
		blocks = append(blocks, fmt.Sprintf("The [run](%s) has the job summary and the full log.", r.RunURL))
	}
	return strings.Join(append(blocks, verdicts...), "\n\n")
}

func verdict(result Result, summary string) string {
	line := ":x:"
	if result.Untested() {
		line, summary = ":warning:", "no test ran"
	} else if result.Passed() {
		line = ":white_check_mark:"
	}
	line += " **" + plain(result.Command.Written) + "**"
	if unmapped := Data[testData](result.Envelope).Scope.Unmapped; len(unmapped) > 0 {
		line += " _(whole suite, since no test is known for " + code(phrase.FirstFew(unmapped)) + ")_"
	} else if result.Scoped {
		line += " _(changed files only)_"
	}
	if summary != "" {
		line += " — " + summary
	}
	return line
}

func failure(command ciinput.Command, digest digest, most int) []string {
	blocks := []string{"#### " + plain(command.Written) + " failed: " + digest.summary}
	for _, list := range digest.lists {
		if len(list.items) == 0 {
			continue
		}
		blocks = append(blocks, list.title+":", "- "+strings.Join(list.items[:min(len(list.items), most)], "\n- "))
		if more := len(list.items) - most; more > 0 {
			blocks = append(blocks, fmt.Sprintf("…and %d more.", more))
		}
	}
	if command.Ships() {
		return blocks
	}
	if digest.fixable == 0 {
		return append(blocks, "No autofix is known for this failure.")
	}
	return append(blocks, fmt.Sprintf("Autofix could address %s: try `homeboy %s --fix`.", phrase.Count(digest.fixable, "finding", "findings"), command.Name()))
}

func (r Report) tooling() string {
	lines := []string{"<details><summary>Tooling versions</summary>", "", "- Homeboy: " + code(cmp.Or(r.Version, "unknown"))}
	for _, extension := range r.Extensions {
		line := "- Extension " + code(extension.ID) + " from " + code(extension.Source)
		if extension.Revision != "" {
			line += " at " + code(extension.Revision)
		}
		lines = append(lines, line)
	}
	return strings.Join(append(lines, "- Action: "+code(cmp.Or(r.ActionRef, "local")), "", "</details>"), "\n")
}
