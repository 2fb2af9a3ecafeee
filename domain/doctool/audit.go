package doctool

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/docclaim"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/sourcetree"
)

// AuditRequest says which docs to audit.
type AuditRequest struct {
	// Target is a folder or a component's id.
	Target string
	// DocsDir, relative to the component, replaces its docs folders.
	DocsDir string
	// Features asks for every feature, documented or not.
	Features bool
}

// Audit is how far docs are from their code.
type Audit struct {
	ComponentID  string            `json:"component_id"`
	BaselineRef  string            `json:"baseline_ref,omitempty"`
	ChangedFiles []string          `json:"changed_files"`
	Summary      Summary           `json:"summary"`
	Priority     []PriorityDoc     `json:"priority_docs"`
	Broken       []BrokenReference `json:"broken_references"`
	Undocumented []Mention         `json:"undocumented_features"`
	Detected     []Feature         `json:"detected_features,omitzero"`
}

// Summary counts the results of an audit.
type Summary struct {
	Scanned  int `json:"docs_scanned"`
	Priority int `json:"priority_docs"`
	Broken   int `json:"broken_references"`
	// Unchanged counts the pages that are no priority and have no broken reference.
	Unchanged    int `json:"unchanged_docs"`
	Features     int `json:"total_features,omitempty"`
	Documented   int `json:"documented_features,omitempty"`
	Undocumented int `json:"undocumented_features,omitempty"`
}

// PriorityDoc is a page about code that has changed.
type PriorityDoc struct {
	Doc          string   `json:"doc"`
	Reason       string   `json:"reason"`
	ChangedFiles []string `json:"changed_files_referenced"`
	CodeExamples int      `json:"code_examples"`
	Action       string   `json:"action"`
}

// BrokenReference is a claim that does not hold.
type BrokenReference struct {
	Doc        string              `json:"doc"`
	Line       int                 `json:"line"`
	Claim      string              `json:"claim"`
	Confidence docclaim.Confidence `json:"confidence"`
	Context    []string            `json:"doc_context,omitempty"`
	Action     string              `json:"action"`
}

// Audit holds a component's docs against its code.
func (s *Service) Audit(ctx context.Context, request AuditRequest) (Audit, error) {
	of, err := s.folderFirst(ctx, request.Target)
	if err != nil {
		return Audit{}, err
	}
	extensions, err := s.Extensions.Linked(of.Extensions)
	if err != nil {
		return Audit{}, err
	}
	pages, err := s.pages(ctx, of, request.DocsDir)
	if err != nil {
		return Audit{}, err
	}
	checker, err := s.checker(ctx, of, extensions, pages)
	if err != nil {
		return Audit{}, err
	}
	audit := Audit{ComponentID: of.ID, Priority: []PriorityDoc{}, Broken: []BrokenReference{}, Undocumented: []Mention{}}
	if audit.BaselineRef, audit.ChangedFiles, err = s.changed(ctx, of); err != nil {
		return Audit{}, err
	}
	for _, page := range pages {
		audit.addPage(checker, page)
	}
	features, err := s.features(ctx, of, extensions)
	audit.addFeatures(features, s.prose(of, pages))
	if request.Features {
		audit.Detected = features
	}
	return audit, err
}

func (s *Service) pages(ctx context.Context, of subject, chosen string) ([]docclaim.Page, error) {
	folders := of.docsFolders()
	if chosen != "" {
		if folders = []string{s.Workstation.ExpandHome(chosen)}; !s.isFolder(of.abs(folders[0])) {
			return nil, fault.Invalid("docs-dir", "%s is not a folder", of.abs(folders[0])).Hint("Give --docs-dir relative to %s.", of.root)
		}
	}
	var pages []docclaim.Page
	seen := map[string]bool{} // One docs folder may lie inside another.
	for _, folder := range folders {
		if !s.isFolder(of.abs(folder)) {
			s.Reporter.Warn(fmt.Sprintf("there is no folder %s to read docs from; name another with --docs-dir", of.abs(folder)))
			continue
		}
		tree, err := s.walk(ctx, of.abs(folder), sourcetree.Rules{SkipHidden: true, SkipAnywhere: []string{"node_modules", "vendor"}})
		if err != nil {
			return nil, err
		}
		for _, name := range tree.Files {
			if seen[tree.Abs(name)] || !docclaim.IsPage(name, of.ChangelogTarget) {
				continue
			}
			seen[tree.Abs(name)] = true
			if page, err := docclaim.ReadPage(s.Files, tree.Root, name); err != nil {
				s.warnSkipped(corpus.Failure(tree.Abs(name), err))
			} else {
				pages = append(pages, page)
			}
		}
	}
	slices.SortStableFunc(pages, func(a, b docclaim.Page) int { return strings.Compare(a.Name, b.Name) })
	return pages, nil
}

// checker parses the code only if a page names a class.
func (s *Service) checker(ctx context.Context, of subject, extensions []extension.Extension, pages []docclaim.Page) (docclaim.Checker, error) {
	ignored, err := docclaim.IgnoredBy(extensions)
	if err != nil {
		return docclaim.Checker{}, err
	}
	checker := docclaim.Checker{Files: s.Files, Root: of.root, ID: of.ID, Ignored: ignored}
	namesClass := func(page docclaim.Page) bool {
		return slices.ContainsFunc(page.Claims, func(claim docclaim.Claim) bool { return claim.Kind == docclaim.Class })
	}
	if !slices.ContainsFunc(pages, namesClass) {
		// A folder that cannot be listed only casts less doubt on claims, so it needs no warning.
		tree, err := s.Walker.Walk(ctx, of.root, sourcetree.ForAudit(nil))
		return checker.Within(tree), err
	}
	code, err := s.load(ctx, of, sourcetree.ForAudit(nil))
	if err != nil {
		return docclaim.Checker{}, err
	}
	checker.Declared = docclaim.Declarations(code)
	return checker.Within(code.Tree), nil
}

func (a *Audit) addPage(checker docclaim.Checker, page docclaim.Page) {
	broken, named := checker.Broken(page), checker.Named(page, a.ChangedFiles)
	for _, claim := range broken {
		a.Broken = append(a.Broken, BrokenReference{page.Name, claim.Line, claim.Text, claim.Confidence, page.Context(claim.Line), claim.Action()})
	}
	if len(named) > 0 {
		a.Priority = append(a.Priority, PriorityDoc{
			Doc: page.Name, ChangedFiles: named, CodeExamples: len(page.Examples),
			Reason: fmt.Sprintf("It names %d of the changed files", len(named)),
			Action: "Check its text and examples against those files",
		})
	} else if len(broken) == 0 {
		a.Summary.Unchanged++
	}
	a.Summary.Scanned++
	a.Summary.Priority, a.Summary.Broken = len(a.Priority), len(a.Broken)
}

// addFeatures marks those of features that prose names.
func (a *Audit) addFeatures(features []Feature, prose string) {
	for i, feature := range features {
		if features[i].Documented = strings.Contains(prose, feature.Name); !features[i].Documented {
			a.Undocumented = append(a.Undocumented, feature.Mention)
		}
	}
	a.Summary.Features, a.Summary.Undocumented = len(features), len(a.Undocumented)
	a.Summary.Documented = len(features) - len(a.Undocumented)
}

// prose is all the text in which a feature may be documented.
func (s *Service) prose(of subject, pages []docclaim.Page) string {
	var texts []string
	for _, page := range pages {
		texts = append(texts, page.Text)
	}
	for _, name := range []string{"README.md", "readme.md", "README.txt", "readme.txt"} {
		if text, _, err := docclaim.ReadText(s.Files, of.abs(name)); err == nil {
			texts = append(texts, text)
		}
	}
	return strings.Join(texts, "\n")
}
