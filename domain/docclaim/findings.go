package docclaim

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/corpus"
	"homeboy/domain/extension"
	"homeboy/domain/finding"
	"homeboy/domain/sourcetree"
	"homeboy/domain/testmap"
)

const maxCandidates = 10

// Findings reports the broken claims in the first of docs, doc and
// documentation, and the pages that it cannot read. A finding's Subject is the
// claim as written. Related holds the places that a stale path may have moved
// to, a folder without its final slash. Only the ID and the changelog of the
// component count, and extensions are those linked to it.
func Findings(code *corpus.Corpus, of component.Component, extensions []extension.Extension) (findings []finding.Finding, skipped []corpus.Skipped, err error) {
	tree := code.Tree
	folder := docsFolder(tree)
	ignored, err := IgnoredBy(extensions)
	if folder == "" || err != nil {
		return nil, nil, err
	}
	c := Checker{Files: code.Reader, Root: tree.Root, ID: of.ID, Declared: Declarations(code), Ignored: ignored}.Within(tree)
	for _, file := range tree.Files {
		name, inside := strings.CutPrefix(file, folder+"/")
		if !inside || !IsPage(name, of.ChangelogTarget) {
			continue
		}
		page, err := ReadPage(c.Files, tree.Abs(folder), name)
		if err != nil {
			skipped = append(skipped, corpus.Failure(file, err))
		}
		for _, claim := range c.Broken(page) {
			candidates := c.layout.namesakes(claim)
			if len(candidates) > 0 && !onlyFixtures(candidates) || len(candidates) == 0 && !c.isForeign(claim) {
				findings = append(findings, report(file, claim, candidates[:min(len(candidates), maxCandidates)]))
			}
		}
	}
	return findings, skipped, nil
}

// isForeign reports whether a path starts outside the code base, and looks like the
// reader's own settings (.vscode/settings.json) or a field (tools/call.params.name).
func (c Checker) isForeign(claim Claim) bool {
	top, _, _ := strings.Cut(path.Clean(claim.Text), "/")
	if claim.Kind == Class || c.exists(filepath.Join(c.Root, top)) {
		return false
	}
	const usualSuffixes = ".js .jsx .mjs .ts .tsx .css .scss .json .php .go .py .rs .md .html .xml .yml .yaml .dist .gz"
	name := path.Base(claim.Text)
	isField := strings.Count(name, ".") > 1 && !slices.Contains(strings.Fields(usualSuffixes), path.Ext(name))
	return isField || top != ".." && strings.HasPrefix(top, ".")
}

// onlyFixtures reports whether a name is known only from tests' input, which imitates the reader's files.
func onlyFixtures(candidates []string) bool {
	return !slices.ContainsFunc(candidates, func(file string) bool { return !testmap.IsFixture(file) })
}

func docsFolder(tree sourcetree.Tree) string {
	for _, folder := range []string{"docs", "doc", "documentation"} {
		if slices.Contains(tree.Folders, folder) {
			return folder
		}
	}
	return ""
}

func report(file string, claim Claim, candidates []string) finding.Finding {
	at := finding.Place{File: file, StartLine: claim.Line, EndLine: claim.Line}
	found := finding.New(finding.BrokenDocReference, at, claim.Text,
		fmt.Sprintf("The %s `%s` does not exist", claim.Kind, claim.Text), claim.Action())
	if len(candidates) > 0 {
		found = finding.New(finding.StaleDocReference, at, claim.Text,
			fmt.Sprintf("The %s `%s` seems to have moved", claim.Kind, claim.Text),
			"Refer to `"+strings.Join(candidates, "` or `")+"`")
	}
	for _, candidate := range candidates {
		found.Related = append(found.Related, finding.Place{File: candidate})
	}
	if claim.Confidence != Real {
		found.Severity = finding.Info
	}
	return found
}

// Action says what to do about a claim that does not hold.
func (c Claim) Action() string {
	if c.Confidence == Real {
		return fmt.Sprintf("Name the %s that took its place, or remove the reference", c.Kind)
	}
	return fmt.Sprintf("Leave it if it only illustrates; else name the %s that took its place", c.Kind)
}
