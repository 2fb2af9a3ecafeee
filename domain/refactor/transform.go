package refactor

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/parallel"
	"homeboy/domain/sourcetree"
	"homeboy/domain/undo"
)

// TransformReport is a transform, previewed or made.
type TransformReport struct {
	Command           string       `json:"command"`
	Name              string       `json:"name"`
	Rules             []RuleReport `json:"rules"`
	TotalReplacements int          `json:"total_replacements"`
	TotalFiles        int          `json:"total_files"`
	Written           bool         `json:"written"`
	Outcome
}

// RuleReport is what one rule replaced.
type RuleReport struct {
	ID               string  `json:"id"`
	Description      string  `json:"description"`
	ReplacementCount int     `json:"replacement_count"`
	Matches          []Match `json:"matches"`
}

// transformedText is one file after all the rules. Its Content is nil if it is the same.
type transformedText struct {
	undo.Change

	// matches has an item for each rule, or none at all.
	matches [][]Match
	skipped string
}

// Transform runs rules over the tree in order, each on the last one's result.
func (s *Service) Transform(ctx context.Context, in Workspace, options TransformOptions) (TransformReport, error) {
	rules, err := s.rules(in.Root, options)
	if err != nil {
		return TransformReport{}, err
	}
	tree, outcome, err := s.walk(ctx, in, nil)
	if err != nil {
		return TransformReport{}, err
	}
	report := TransformReport{Command: "refactor.transform", Name: cmp.Or(options.Name, adHoc), Outcome: outcome}
	for _, rule := range rules {
		report.Rules = append(report.Rules, RuleReport{ID: rule.ID, Description: rule.Description, Matches: []Match{}})
		s.warnOfSlips(rule, tree.Files)
	}
	for _, text := range parallel.Map(tree.Files, workers(), func(file string) transformedText {
		// A stored rule would otherwise match, and rewrite, its own find.
		holdsRules := options.Name != "" && file == catalog.RepositoryFile
		return s.transformText(tree, file, rules, func(rule Rule) bool {
			return ctx.Err() == nil && sourcetree.Match(rule.Files, file) && (!holdsRules || rule.Files == file)
		})
	}) {
		s.skip(&report.Outcome, text.Path, text.skipped)
		report.add(text)
	}
	if ctx.Err() != nil || !in.Write {
		return report, ctx.Err()
	}
	report.SnapshotID, err = s.Snapshots.Apply(ctx, "refactor transform", in.Root, report.Changes)
	report.Written = report.SnapshotID != ""
	return report, err
}

// warnOfSlips points out what is valid in a rule, but seldom meant.
func (s *Service) warnOfSlips(rule Rule, files []string) {
	if !slices.ContainsFunc(files, func(file string) bool { return sourcetree.Match(rule.Files, file) }) {
		s.Reporter.Warn(fmt.Sprintf("Rule %q: no file matches %s", rule.ID, rule.Files))
	}
	for group := 1; group <= rule.pattern.NumSubexp(); group++ {
		if strings.Contains(*rule.Replace, fmt.Sprintf(`\%d`, group)) {
			s.Reporter.Warn(fmt.Sprintf(`Rule %q: \%d is written as it stands; for the group, use ${%[2]d}`, rule.ID, group))
		}
	}
}

func (s *Service) transformText(tree sourcetree.Tree, file string, rules []Rule, applies func(Rule) bool) transformedText {
	result := transformedText{Change: undo.Change{Path: file}}
	if !slices.ContainsFunc(rules, applies) {
		return result
	}
	content, skipped := s.readText(tree.Abs(file), func(text string) bool {
		return slices.ContainsFunc(rules, func(rule Rule) bool {
			if !applies(rule) {
				return false
			}
			_, matches := rule.apply(file, text)
			return len(matches) > 0
		})
	})
	if result.skipped = skipped; content == nil {
		return result
	}
	text := string(content)
	result.matches = make([][]Match, len(rules))
	for index, rule := range rules {
		if applies(rule) {
			text, result.matches[index] = rule.apply(file, text)
		}
	}
	if text != string(content) {
		result.Before, result.Content = content, append([]byte{}, text...)
	}
	return result
}

func (r *TransformReport) add(text transformedText) {
	for index, matches := range text.matches {
		rule := &r.Rules[index]
		rule.Matches = append(rule.Matches, matches...)
		rule.ReplacementCount += len(matches)
		r.TotalReplacements += len(matches)
	}
	if text.Content != nil {
		r.Changes = append(r.Changes, text.Change)
		r.TotalFiles++
	}
}
