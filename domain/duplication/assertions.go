package duplication

import (
	"slices"
	"strings"

	"homeboy/domain/corpus"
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
	own.assertions = map[uint32]bool{}
	for _, name := range file.References {
		if isAssertion(name, file.Language) {
			own.assertions[ports.TokenHash(name, ports.TokenName)] = true
		}
	}
	return &own
}

func isAssertion(name string, language ports.Language) bool {
	switch name {
	case "Fatal", "Fatalf", "Errorf", "require":
		return language == ports.LanguageGo
	case "expect":
		// Rust's takes a value out of a result.
		return language != ports.LanguageRust
	}
	return strings.HasPrefix(name, "assert") || strings.HasPrefix(name, "XCTAssert") || name == "should"
}

// isExpectation reports a line of a test that asserts, or that names a case.
func (s *signs) isExpectation(line []ports.Token) bool {
	if s.assertions == nil {
		return false
	}
	namesCase := len(line) > 2 && slices.Contains(s.cases, line[0].Hash) && line[1].Hash == s.call
	return namesCase || line[0].Hash == s.assert || slices.ContainsFunc(line, func(token ports.Token) bool { return s.assertions[token.Hash] })
}
