package auditrules

import (
	"path"
	"slices"

	"homeboy/domain/corpus"
	"homeboy/domain/testmap"
	"homeboy/ports"
)

// exercises gives a check of whether a test that the mapping would not name tests one of a source's functions.
func (s *suite) exercises(source *corpus.File) func(ports.Function) bool {
	near := append([]*corpus.File{source}, s.own[source]...)
	methods := map[string]bool{}
	for _, function := range source.Functions {
		methods[joined(words(function.Name))] = !function.Test
	}
	used, exclusive := map[uint32]bool{}, methods
	if s.large {
		exclusive = nil
	}
	for _, test := range near {
		noteUses(test, test == source, exclusive, used)
	}
	return func(function ports.Function) bool {
		if used[ports.TokenHash(function.Name, ports.TokenName)] || slices.ContainsFunc(near, func(test *corpus.File) bool { return isNamedFor(test, function, methods) }) {
			return true
		}
		// A shared suite tests every implementation of an interface without naming any.
		shared := s.contracts[function.Name] && slices.ContainsFunc(s.using[function.Name], func(test *corpus.File) bool { return !s.mapped[test] })
		anywhere := s.large && slices.ContainsFunc(s.using[function.Name], func(test *corpus.File) bool { return test.Family() == source.Family() })
		return shared || anywhere || s.isReachedWithin(source, function) || s.isTestedApart(source, function)
	}
}

// isReachedWithin reports a function that its own folder uses. A large suite often tests one through its callers.
func (s *suite) isReachedWithin(source *corpus.File, function ports.Function) bool {
	return s.large && slices.ContainsFunc(s.folders[path.Dir(source.Path)], func(sibling *corpus.File) bool { return sibling.Refers(function.Name) })
}

// noteUses notes the names in a file's tests. A test that is named exactly for one method
// tests another only in the lines that assert.
func noteUses(file *corpus.File, inline bool, methods map[string]bool, used map[uint32]bool) {
	counted := slices.Repeat([]bool{!inline}, len(file.Tokens))
	for _, function := range file.Functions {
		if named := words(function.Name); isNamedAsTest(function) && (function.Test || !inline) {
			dedicated := len(named) > 1 && methods[joined(named[1:])] && isTestWord(named[0])
			for i := function.TokenStart; i < function.TokenEnd; i++ {
				counted[i] = !dedicated
			}
		}
	}
	asserting := assertingLines(file)
	for i, token := range file.Tokens {
		if (counted[i] || !inline && asserting[token.Line]) && token.Class() == ports.TokenName {
			used[token.Hash] = true
		}
	}
}

func assertingLines(file *corpus.File) map[uint32]bool {
	assertions, lines := testmap.Assertions(&file.Fingerprint), map[uint32]bool{}
	for _, token := range file.Tokens {
		if assertions[token.Hash] {
			lines[token.Line] = true
		}
	}
	return lines
}

// isNamedFor knows test_total_with_tax, TestCart_Total and testTotal, but leaves test_total_due to a method total_due.
func isNamedFor(test *corpus.File, method ports.Function, methods map[string]bool) bool {
	want := joined(words(method.Name))
	return slices.ContainsFunc(test.Functions, func(function ports.Function) bool {
		if !isNamedAsTest(function) {
			return false
		}
		named := words(function.Name)
		if len(named) > 1 && isTestWord(named[0]) {
			named = named[1:]
		}
		return joined(named) == want || !methods[joined(named)] && holdsRun(named, want)
	})
}
