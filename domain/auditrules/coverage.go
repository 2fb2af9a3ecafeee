package auditrules

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/domain/testmap"
	"homeboy/ports"
)

type coverage struct {
	testmap.Mapping

	code *corpus.Corpus
	// testPath takes a test's path apart again.
	testPath *regexp.Regexp
	imports  *regexp.Regexp
	suite    *suite
}

// Coverage finds sources without tests, and tests without sources.
func Coverage(code *corpus.Corpus, mapping testmap.Mapping) (findings []finding.Finding) {
	if mapping.TestFilePattern == "" {
		return nil
	}
	c := coverage{Mapping: mapping, code: code, testPath: reverse(mapping.TestFilePattern), imports: regexp.MustCompile(relativeImport)}
	c.suite = c.gatherSuite()
	languages := c.languages()
	for _, file := range code.Files {
		switch {
		case containsAny(file.Path, c.SkipTestPatterns), testmap.IsFixture(file.Path):
		case c.isTest(file):
			findings = append(findings, c.orphan(file)...)
		case len(languages) > 0 && file.Parsed && !languages[file.Family()], isSupport(file):
		default:
			for _, found := range c.untested(file) {
				if containsAny(file.Path, c.CriticalPatterns) {
					found.Severity = finding.Warning
				}
				findings = append(findings, found)
			}
		}
	}
	return findings
}

// languages gives the built-in languages that the mapping is for: those in which
// some test follows it, or else those of its extension.
func (c coverage) languages() map[ports.Language]bool {
	tested, provided := map[ports.Language]bool{}, map[ports.Language]bool{}
	for _, file := range c.code.Files {
		if file.Parsed && c.isTest(file) && c.testPath.MatchString(file.Path) && !testmap.IsFixture(file.Path) {
			tested[file.Family()] = true
		}
		if file.Parsed && slices.Contains(c.Suffixes, strings.TrimPrefix(path.Ext(file.Path), ".")) {
			provided[file.Family()] = true
		}
	}
	if len(tested) > 0 {
		return tested
	}
	return provided
}

// isSupport reports a file that ships no behaviour: declarations, stories, mocks and helpers of Go tests.
func isSupport(file *corpus.File) bool {
	if file.Language == ports.LanguageGo {
		return slices.ContainsFunc(file.Imports, func(imported ports.Import) bool { return imported.Path == "testing" })
	}
	return file.Parsed && containsAny("/"+file.Path, []string{".d.ts", ".stories.", ".story.", "/stories/", "/__mocks__/"})
}

func containsAny(text string, parts []string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(text, part) })
}

func isUnder(folder, file string) bool {
	folder = path.Clean(folder)
	return folder == "." || strings.HasPrefix(file, folder+"/")
}

func (c coverage) isTest(file *corpus.File) bool {
	return file.Test || isTestModule(file) || slices.ContainsFunc(c.TestDirs, func(tests string) bool {
		// Where tests lie among the sources, only the name tells them apart.
		mixed := slices.ContainsFunc(c.SourceDirs, func(sources string) bool { return isUnder(tests, path.Clean(sources)+"/") })
		return isUnder(tests, file.Path) && (!mixed || c.testPath.MatchString(file.Path))
	})
}

// isTestModule reports a file called tests.rs or the like, which holds the tests of the code around it.
func isTestModule(file *corpus.File) bool {
	return file.Parsed && file.Language != ports.LanguageGo && file.Language != ports.LanguagePHP && isTestWord(stem(file.Path))
}

// exists also sees a file that the walk left out.
func (c coverage) exists(file string) bool {
	if c.code.Tree.Has(file) {
		return true
	}
	_, err := c.code.Reader.Stat(c.code.Tree.Abs(file))
	return err == nil
}

func (c coverage) untested(source *corpus.File) []finding.Finding {
	testFile, mapped := c.TestFor(source.Path)
	gathers := source.Language == ports.LanguageGo || source.Parsed && corpus.IsIndex(source.Path)
	if !mapped || gathers && len(source.Functions) == 0 {
		return nil
	}
	tests, lines := c.inlineTests(source), linesOf(c.code, source)
	switch test := c.code.File(testFile); {
	case test != nil && len(test.SyntaxErrors) == 0:
		tests = append(tests, test.Methods()...)
	case c.exists(testFile):
		return nil // Which tests it holds is not known.
	case len(tests) > 0:
	case c.suite.covers(source, c.InlineTests), slices.ContainsFunc(source.Functions, func(function ports.Function) bool { return hasDoctest(source, function, lines) }):
		return nil // Tests that do not follow the mapping are not named by it either.
	default:
		return []finding.Finding{finding.New(finding.MissingTestFile, source.Whole(), testFile,
			"No test file: expected "+testFile, "Add tests in "+testFile)}
	}
	return c.untestedMethods(source, testFile, tests)
}

func (c coverage) inlineTests(source *corpus.File) []string {
	if !c.InlineTests {
		return nil
	}
	return slices.DeleteFunc(source.Methods(), func(name string) bool { return !strings.HasPrefix(name, c.MethodPrefix) })
}

func (c coverage) untestedMethods(source *corpus.File, testFile string, tests []string) (findings []finding.Finding) {
	// Case does not count, so that testTotal tests total.
	settled := map[string]bool{}
	for _, test := range tests {
		settled[strings.ToLower(test)] = true
	}
	methods, exercised := source.Methods(), c.suite.exercises(source)
	lines := linesOf(c.code, source)
	var table string // A table of cases may name a method inside a string.
	if c.suite.large && source.Parsed {
		table, _ = c.code.Text(testFile) // There is none if the tests are inline.
	}
	for _, function := range source.Functions {
		test := c.MethodPrefix + function.Name
		if _, listed := slices.BinarySearch(methods, function.Name); !listed || settled[strings.ToLower(test)] || !c.needsTest(function) {
			continue
		}
		if source.Parsed && (function.Body.Start == 0 || strings.HasPrefix(function.Name, "_") || isCalledForTests(source, function) || exercised(function) || hasDoctest(source, function, lines)) {
			continue
		}
		if strings.Contains(table, function.Name+`"`) {
			continue
		}
		settled[strings.ToLower(test)] = true
		findings = append(findings, finding.New(finding.MissingTestMethod, source.At(function.Lines), function.Name,
			fmt.Sprintf("Method '%s' has no test named %s", function.Name, test), "Add the test "+test))
	}
	return findings
}

// isCalledForTests reports a method that tests reach through a sign or a library, and so never name:
// one of a Rust trait, or of Go's interfaces for sorting and encoding.
func isCalledForTests(source *corpus.File, function ports.Function) bool {
	if source.Language == ports.LanguageGo && function.Owner != "" {
		return containsAny(function.Name, []string{"Marshal", "Unmarshal"}) || slices.Contains([]string{"Len", "Less", "Swap", "String", "Error", "Unwrap"}, function.Name)
	}
	return source.Language == ports.LanguageRust && function.Override
}

// hasDoctest reports a Rust function whose comment holds an example, which cargo runs as a test.
func hasDoctest(source *corpus.File, function ports.Function, lines func() []string) bool {
	return source.Language == ports.LanguageRust && function.DocStart < function.Lines.Start && function.Lines.Start <= len(lines()) &&
		slices.ContainsFunc(lines()[function.DocStart-1:function.Lines.Start], func(line string) bool { return strings.Contains(line, "/// ```") })
}

func (c coverage) needsTest(function ports.Function) bool {
	name := function.Name
	trivial := slices.Contains([]string{"new", "default", "from", "into", "drop", "clone", "fmt", "eq", "hash", "len", "build", "getInstance"}, name) ||
		slices.ContainsFunc([]string{"__", "get_", "is_", "has_", "as_", "to_"}, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
	isTest := function.Test || c.MethodPrefix != "" && strings.HasPrefix(name, c.MethodPrefix)
	return !trivial && !isTest && !function.Nested && function.Visibility != ports.Private
}
