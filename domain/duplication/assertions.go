package duplication

import (
	"slices"

	"homeboy/domain/corpus"
	"homeboy/domain/testmap"
	"homeboy/ports"
)

func holdsTests(file *corpus.File) bool {
	return file.Test || slices.ContainsFunc(file.Functions, func(function ports.Function) bool { return function.Test })
}

// forFile adds the names by which a file's tests state what they expect.
func (s *signs) forFile(file *corpus.File) *signs {
	if !holdsTests(file) {
		return s
	}
	own := *s
	own.assertions = testmap.Assertions(&file.Fingerprint)
	return &own
}

// isExpectation reports a line of a test that asserts, or that names a case.
func (s *signs) isExpectation(line []ports.Token) bool {
	if s.assertions == nil {
		return false
	}
	namesCase := len(line) > 2 && slices.Contains(s.cases, line[0].Hash) && line[1].Hash == s.call
	return namesCase || slices.ContainsFunc(line, func(token ports.Token) bool { return s.assertions[token.Hash] })
}
