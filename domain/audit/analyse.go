package audit

import (
	"context"
	"slices"
	"strings"
	"sync"

	"homeboy/domain/auditrules"
	"homeboy/domain/convention"
	"homeboy/domain/corpus"
	"homeboy/domain/deadcode"
	"homeboy/domain/docclaim"
	"homeboy/domain/duplication"
	"homeboy/domain/finding"
	"homeboy/domain/sourcetree"
	"homeboy/domain/testmap"
)

// analysis is all that is true of one state of the tree, before any filter.
type analysis struct {
	code        *corpus.Corpus
	conventions []convention.Convention
	directories []convention.Directory
	findings    []finding.Finding
	duplicates  []finding.DuplicateGroup
	skipped     []corpus.Skipped
	warnings    []string
}

func (r *run) analyseTree(ctx context.Context) (*analysis, error) {
	code, err := r.Loader.Load(ctx, r.subject.root, sourcetree.ForAudit(r.subject.Scopes))
	if err != nil {
		return nil, err
	}
	done, err := r.subject.analyse(code)
	if err != nil {
		return nil, err
	}
	return done, ctx.Err()
}

func (s subject) analyse(code *corpus.Corpus) (*analysis, error) {
	done := &analysis{code: code, warnings: slices.Concat(s.unloaded, partlyParsed(code), idleIgnores(code))}
	if len(code.Files) == 0 {
		done.warnings = append(done.warnings, "No file was fingerprinted: none that was read is in a built-in language or one that an extension provides")
	}
	// The search for duplicates takes about as long as all the rest.
	var repeated []finding.Finding
	var searching sync.WaitGroup
	searching.Go(func() { repeated, done.duplicates = duplication.Find(code) })
	var deviations []finding.Finding
	done.conventions, deviations = convention.Detect(code)
	done.directories = convention.AcrossDirectories(done.conventions)
	structural, unmeasured := auditrules.Structure(code)
	layers, unsearched := s.rules.Layers(code)
	docs, unread, err := docclaim.Findings(code, s.Component, s.extensions)
	others := slices.Concat(deadcode.Find(code), auditrules.Comments(code), auditrules.Coverage(code, testmap.Of(s.extensions...)))
	searching.Wait()
	if err != nil {
		return nil, err
	}
	done.findings = slices.DeleteFunc(slices.Concat(deviations, structural, repeated, others, layers, docs), code.Silencer().Silences)
	finding.Sort(done.findings)
	done.skipped = slices.Concat(code.Skipped, unmeasured, unsearched, unread)
	slices.SortStableFunc(done.skipped, func(a, b corpus.Skipped) int { return strings.Compare(a.File, b.File) })
	done.skipped = slices.CompactFunc(done.skipped, func(a, b corpus.Skipped) bool { return a.File == b.File })
	return done, nil
}

// outliers lists the files with a deviation that is wanted.
func (a *analysis) outliers(wanted func(finding.Finding) bool) (files []string) {
	for _, known := range a.conventions {
		for _, outlier := range known.Outliers {
			if slices.ContainsFunc(outlier.Deviations, func(deviation convention.Deviation) bool {
				return wanted(finding.Finding{File: outlier.File, Kind: deviation.Kind})
			}) {
				files = append(files, outlier.File)
			}
		}
	}
	slices.Sort(files)
	return files
}

// groupsOf gives the groups of duplicates that some of the findings are about.
func (a *analysis) groupsOf(findings []finding.Finding) []finding.DuplicateGroup {
	reported := map[[2]string]bool{}
	for _, found := range findings {
		if found.Kind == finding.DuplicateFunction {
			reported[[2]string{found.File, found.Subject}] = true
		}
	}
	return keep(a.duplicates, func(group finding.DuplicateGroup) bool {
		isReported := func(file string) bool { return reported[[2]string{file, group.FunctionName}] }
		return isReported(group.CanonicalFile) || slices.ContainsFunc(group.RemoveFrom, isReported)
	})
}

func (a *analysis) allWarnings() (warnings []string) {
	for _, left := range a.skipped {
		warnings = append(warnings, skipWarning(left))
	}
	return slices.Concat(a.warnings, warnings)
}

func skipWarning(left corpus.Skipped) string { return "Skipped " + left.File + ": " + left.Reason }
