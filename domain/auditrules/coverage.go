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
}

// Coverage finds sources without tests, and tests without sources.
func Coverage(code *corpus.Corpus, mapping testmap.Mapping) (findings []finding.Finding) {
	if mapping.TestFilePattern == "" {
		return nil
	}
	c := coverage{Mapping: mapping, code: code, testPath: reverse(mapping.TestFilePattern)}
	tested := c.testedLanguages()
	for _, file := range code.Files {
		switch {
		case containsAny(file.Path, c.SkipTestPatterns), testmap.IsFixture(file.Path):
		case c.isTest(file):
			findings = append(findings, c.orphan(file)...)
		case len(tested) > 0 && file.Parsed && !tested[file.Language]:
			// The mapping is for another language.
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

// testedLanguages gives the built-in languages in which some test follows the mapping.
func (c coverage) testedLanguages() map[ports.Language]bool {
	tested := map[ports.Language]bool{}
	for _, file := range c.code.Files {
		if file.Parsed && c.isTest(file) && c.testPath.MatchString(file.Path) {
			tested[file.Language] = true
		}
	}
	if tested[ports.LanguageJavaScript] || tested[ports.LanguageTypeScript] {
		tested[ports.LanguageJavaScript], tested[ports.LanguageTypeScript] = true, true
	}
	return tested
}

func containsAny(text string, parts []string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(text, part) })
}

func isUnder(folder, file string) bool {
	folder = path.Clean(folder)
	return folder == "." || strings.HasPrefix(file, folder+"/")
}

func (c coverage) isTest(file *corpus.File) bool {
	return file.Test || slices.ContainsFunc(c.TestDirs, func(tests string) bool {
		// Where tests lie among the sources, only the name tells them apart.
		mixed := slices.ContainsFunc(c.SourceDirs, func(sources string) bool { return isUnder(tests, path.Clean(sources)+"/") })
		return isUnder(tests, file.Path) && (!mixed || c.testPath.MatchString(file.Path))
	})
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
	if !mapped || source.Language == ports.LanguageGo && len(source.Functions) == 0 {
		return nil
	}
	var tests []string
	if c.InlineTests {
		tests = slices.DeleteFunc(source.Methods(), func(name string) bool { return !strings.HasPrefix(name, c.MethodPrefix) })
	}
	switch test := c.code.File(testFile); {
	case test != nil && len(test.SyntaxErrors) == 0:
		tests = append(tests, test.Methods()...)
	case c.exists(testFile):
		return nil // Which tests it holds is not known.
	case len(tests) == 0:
		return []finding.Finding{finding.New(finding.MissingTestFile, source.Whole(), testFile,
			"No test file: expected "+testFile, "Add tests in "+testFile)}
	}
	return c.untestedMethods(source, tests)
}

func (c coverage) untestedMethods(source *corpus.File, tests []string) (findings []finding.Finding) {
	// Case does not count, so that testTotal tests total.
	settled := map[string]bool{}
	for _, test := range tests {
		settled[strings.ToLower(test)] = true
	}
	methods := source.Methods()
	for _, function := range source.Functions {
		test := c.MethodPrefix + function.Name
		if _, listed := slices.BinarySearch(methods, function.Name); !listed || settled[strings.ToLower(test)] || !c.needsTest(function) {
			continue
		}
		if source.Language == ports.LanguageGo && hasGoTest(function, tests) {
			continue
		}
		settled[strings.ToLower(test)] = true
		findings = append(findings, finding.New(finding.MissingTestMethod, source.At(function.Lines), function.Name,
			fmt.Sprintf("Method '%s' has no test named %s", function.Name, test), "Add the test "+test))
	}
	return findings
}

func (c coverage) needsTest(function ports.Function) bool {
	name := function.Name
	trivial := slices.Contains([]string{"new", "default", "from", "into", "drop", "clone", "fmt", "eq", "hash", "len", "build", "getInstance"}, name) ||
		slices.ContainsFunc([]string{"__", "get_", "is_", "has_", "as_", "to_"}, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
	isTest := function.Test || c.MethodPrefix != "" && strings.HasPrefix(name, c.MethodPrefix)
	return !trivial && !isTest && !function.Nested && function.Visibility != ports.Private
}

func reverse(pattern string) *regexp.Regexp {
	expression := strings.NewReplacer(
		`\{dir\}/`, `(?:(?P<dir>.+)/)?`, `\{dir\}`, `(?P<dir>.*)`, `\{name\}`, `(?P<name>[^/]+)`, `\{ext\}`, `(?P<ext>[^./]+)`,
	).Replace(regexp.QuoteMeta(strings.ToValidUTF8(path.Clean(pattern), "")))
	return regexp.MustCompile("^" + expression + "$")
}

func (c coverage) orphan(test *corpus.File) []finding.Finding {
	parts := c.testPath.FindStringSubmatch(test.Path)
	if parts == nil || len(c.TestDirs) == 0 || len(c.SourceDirs) == 0 || !isUnder(c.TestDirs[0], test.Path) {
		return nil
	}
	values := map[string]string{"ext": strings.TrimPrefix(path.Ext(test.Path), ".")}
	for i, name := range c.testPath.SubexpNames() {
		values[name] = parts[i]
	}
	source := path.Join(c.SourceDirs[0], values["dir"], values["name"]+"."+values["ext"])
	if values["name"] == "" || c.testsGoPackage(test) || checksTree(test) || c.exists(source) {
		return nil
	}
	return []finding.Finding{finding.New(finding.OrphanedTest, test.Whole(), source,
		"Test file has no source file: expected "+source, "Rename it after the file that it tests, or remove it")}
}

// testsGoPackage reports whether a Go test has a package beside it, all of which it may test.
func (c coverage) testsGoPackage(test *corpus.File) bool {
	return test.Language == ports.LanguageGo && slices.ContainsFunc(c.code.Tree.Files, func(file string) bool {
		return strings.HasSuffix(file, ".go") && !strings.HasSuffix(file, "_test.go") && path.Dir(file) == path.Dir(test.Path)
	})
}

// checksTree reports a Go test that walks files, as a check of a whole repository does.
func checksTree(test *corpus.File) bool {
	return test.Language == ports.LanguageGo && (test.Refers("Walk") || test.Refers("WalkDir"))
}

// hasGoTest knows the names that Go gives a method's tests: TestCart_Total, TestCartTotalIsZero.
func hasGoTest(method ports.Function, tests []string) bool {
	return method.Owner != "" && slices.ContainsFunc(tests, func(test string) bool {
		return strings.HasPrefix(strings.ToLower(strings.ReplaceAll(test, "_", "")), strings.ToLower("Test"+method.Owner+method.Name))
	})
}
