// Package auditrules holds the audit's rules about size, comments, tests and layers.
package auditrules

import (
	"fmt"
	"maps"
	"path"
	"slices"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/ports"
)

const (
	maxLines       = 500
	maxItems       = 15
	maxFolderFiles = 25
)

// Structure finds files and folders that are too large, and lists those that it
// skips beyond the corpus's own.
func Structure(code *corpus.Corpus) (findings []finding.Finding, skipped []corpus.Skipped) {
	folders := map[string]int{}
	for _, file := range code.Tree.Files {
		if !corpus.IsSource(file) {
			continue
		}
		folders[path.Dir(file)]++
		lines, left := measure(code, file)
		if _, listed := code.Skip(file); left.Reason != "" && !listed {
			skipped = append(skipped, left)
		}
		whole := finding.Place{File: file, StartLine: 1, EndLine: lines}
		if lines > maxLines {
			findings = append(findings, finding.New(finding.GodFile, whole, "",
				fmt.Sprintf("File has %d lines (threshold: %d)", lines, maxLines), "Split it into files that each do one job"))
		}
		if items := countItems(code.File(file)); items > maxItems {
			findings = append(findings, finding.New(finding.HighItemCount, whole, "",
				fmt.Sprintf("File has %d top-level items%s (threshold: %d)", items, testsAside(code.File(file)), maxItems), "Move related items to a file of their own"))
		}
	}
	for _, folder := range slices.Sorted(maps.Keys(folders)) {
		if folders[folder] > maxFolderFiles {
			findings = append(findings, finding.New(finding.DirectorySprawl, finding.Place{File: folder}, "",
				fmt.Sprintf("Directory has %d source files (threshold: %d)", folders[folder], maxFolderFiles), "Group its files into subfolders"))
		}
	}
	return findings, skipped
}

// measure counts a file's lines, which needs no parser. A skipped file has none.
func measure(code *corpus.Corpus, file string) (int, corpus.Skipped) {
	if known := code.File(file); known != nil {
		return known.Lines, corpus.Skipped{}
	}
	if left, ok := code.Skip(file); ok && !left.Failed {
		return 0, left
	}
	text, err := code.Text(file)
	if err != nil {
		return 0, corpus.Failure(file, err)
	}
	if reason := corpus.Unjudged(text); reason != "" {
		return 0, corpus.Skipped{File: file, Reason: reason}
	}
	return corpus.CountLines(text), corpus.Skipped{}
}

func testsAside(file *corpus.File) string {
	if slices.ContainsFunc(file.Items, func(item ports.Item) bool { return item.Test }) {
		return " besides its tests"
	}
	return ""
}

func countItems(file *corpus.File) (count int) {
	if file == nil || !file.Parsed {
		return 0
	}
	for _, item := range file.Items {
		if !item.Test {
			count++
		}
	}
	return count
}
