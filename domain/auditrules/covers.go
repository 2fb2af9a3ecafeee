package auditrules

import (
	"path"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

// covers reports whether a source without its mapped test has others, of which those inside it count if inline.
func (s *suite) covers(source *corpus.File, inline bool) bool {
	if !source.Parsed {
		return false
	}
	holdsTests := inline && slices.ContainsFunc(source.Items, func(item ports.Item) bool { return item.Test })
	return holdsTests || s.inTestedModule(source) || len(s.own[source]) > 0 || s.isTopicOfTest(source) ||
		slices.ContainsFunc(topLevelNames(source), func(name string) bool {
			return slices.ContainsFunc(s.using[name], func(test *corpus.File) bool { return s.testsName(test, source, name) })
		}) ||
		slices.ContainsFunc(source.Functions, func(function ports.Function) bool {
			return function.Test && inline || !function.Nested && s.isTestedApart(source, function)
		})
}

// inTestedModule reports a source of a Go package or a Rust module that has tests. In a large
// suite those reach its files through its entry points, without naming them.
func (s *suite) inTestedModule(source *corpus.File) bool {
	return s.large && s.testedModules[module{source.Language, path.Dir(source.Path)}]
}

// isTopicOfTest reports a test whose name holds a source's, and whose folders do not lead elsewhere.
func (s *suite) isTopicOfTest(source *corpus.File) bool {
	named, folders := joined(topic(source.Path)), place(source.Path)
	return slices.ContainsFunc(s.about[named], func(test *corpus.File) bool {
		above := !slices.ContainsFunc(place(test.Path), func(word string) bool { return !slices.Contains(folders, word) })
		fits := len(s.sources[named]) == 1 || len(folders) > 0 && slices.Contains(words(test.Path), folders[len(folders)-1])
		return mayTest(test, source) && above && fits
	})
}

// testsName reports whether a test that uses a top-level name tests the source's declaration of it.
func (s *suite) testsName(test, source *corpus.File, name string) bool {
	if test.Family() != source.Family() || s.onlyPasses(test, name) {
		return false
	}
	if source.Language == ports.LanguageGo && mayTest(test, source) {
		return true
	}
	return source.Language != ports.LanguageGo && len(s.declaring[name]) == 1 || slices.ContainsFunc(test.Imports, func(imported ports.Import) bool {
		return imported.Path == source.Namespace+`\`+name ||
			source.Language == ports.LanguageGo && strings.HasSuffix(imported.Path, "/"+path.Dir(source.Path))
	})
}

// onlyPasses reports another source's test that uses a name without testing it, as far as the names of its tests tell.
func (s *suite) onlyPasses(test *corpus.File, name string) bool {
	return !s.large && s.mapped[test] && !hasTestNamed(test, name)
}

// isTestedApart reports whether a test of other code tests one of a source's functions.
func (s *suite) isTestedApart(source *corpus.File, function ports.Function) bool {
	return slices.ContainsFunc(s.using[function.Name], func(test *corpus.File) bool {
		switch {
		case test.Family() != source.Family(), s.onlyPasses(test, function.Name):
			return false
		case function.Owner == "" && source.Family() != ports.LanguageJavaScript:
			return function.Visibility != ports.Private && s.testsName(test, source, function.Name)
		}
		return s.isRare(function.Name) && mayTest(test, source) || test.Refers(function.Owner) && s.testsName(test, source, function.Owner) ||
			s.mapped[test] && source.Language == ports.LanguageGo && mayTest(test, source) && test.Refers(function.Owner)
	})
}

// isRare reports a function's name that says which source is meant: one has it, or two if it has several words.
func (s *suite) isRare(name string) bool {
	return s.functions[name] <= min(len(words(name)), 2)
}

// hasTestNamed reports whether the name of one of a file's tests holds a name, as whole words.
func hasTestNamed(test *corpus.File, name string) bool {
	want := joined(words(name))
	return slices.ContainsFunc(test.Functions, func(function ports.Function) bool {
		return isNamedAsTest(function) && holdsRun(words(function.Name), want)
	})
}

func isNamedAsTest(function ports.Function) bool {
	return function.Test || strings.HasPrefix(strings.ToLower(function.Name), "test")
}
