package corpus

import (
	"slices"

	"homeboy/domain/finding"
	"homeboy/ports"
)

// Silencer tells which findings a `homeboy:ignore` comment silences. It reads
// each file once, and is not for parallel use.
type Silencer struct {
	code    *Corpus
	ignores map[string][]ports.Ignore
}

// Silencer returns a new silencer of the corpus.
func (c *Corpus) Silencer() *Silencer {
	return &Silencer{code: c, ignores: map[string][]ports.Ignore{}}
}

// Silences reports whether a comment names the finding's kind, and stands within
// its lines or directly above them. For a finding about a whole file it may stand anywhere.
func (s *Silencer) Silences(found finding.Finding) bool {
	ignores, known := s.ignores[found.File]
	if !known {
		ignores = s.code.Ignores(found.File)
		s.ignores[found.File] = ignores
	}
	return slices.ContainsFunc(ignores, func(ignore ports.Ignore) bool {
		return slices.Contains(ignore.Kinds, string(found.Kind)) && (aboutWholeFile(found) || s.reaches(ignore, found))
	})
}

func (s *Silencer) reaches(ignore ports.Ignore, found finding.Finding) bool {
	start, end := found.StartLine, max(found.StartLine, found.EndLine)
	if ignore.Line >= start && ignore.Line <= end || ignore.Target == start {
		return true
	}
	if ignore.Line+1 == start && ignore.Target != ignore.Line {
		return true
	}
	// A comment above a function speaks for all of it, and attributes may lie between.
	file := s.code.File(found.File)
	return file != nil && slices.ContainsFunc(file.Functions, func(function ports.Function) bool {
		return ignore.Target >= function.DocStart && ignore.Target <= function.Lines.Start &&
			start >= function.DocStart && start <= function.Lines.End
	})
}

func aboutWholeFile(found finding.Finding) bool {
	return found.StartLine == 0 || slices.Contains([]finding.Kind{
		finding.MissingMethod, finding.MissingRegistration, finding.MissingInterface, finding.NamespaceMismatch,
		finding.MissingImport, finding.NamingMismatch, finding.GodFile, finding.HighItemCount,
		finding.MissingTestFile, finding.OrphanedTest,
	}, found.Kind)
}

// Whole is the place of the whole file.
func (f *File) Whole() finding.Place {
	return f.At(ports.LineRange{Start: min(1, f.Lines), End: f.Lines})
}

// At is the place of some of the file's lines.
func (f *File) At(lines ports.LineRange) finding.Place {
	return finding.Place{File: f.Path, StartLine: lines.Start, EndLine: lines.End}
}
