// Package testmap tells tests from sources, and leads from a source to its test.
// Paths use slashes and are relative to the component.
package testmap

import (
	"path"
	"slices"
	"strings"

	"homeboy/domain/extension"
	"homeboy/domain/template"
)

// IsTest reports whether a file's folder or name is one that tests have.
func IsTest(file string) bool {
	folder, name := path.Split(file)
	for part := range strings.SplitSeq(strings.ToLower(folder), "/") {
		if part == "tests" || part == "test" || part == "__tests__" {
			return true
		}
	}
	patterns := []string{"*Test.php", "*_test.rs", "*_tests.rs", "*_test.go", "test_*.py", "*.test.*", "*.spec.*"}
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		matches, _ := path.Match(pattern, name) // The patterns are well formed.
		return matches
	})
}

// Mapping is an extension's test_mapping. The zero value maps nothing.
type Mapping struct {
	extension.TestMapping

	// Suffixes are those of the files that its extension provides for, without a dot.
	Suffixes []string
}

// Of returns the mapping of the first extension that has one.
func Of(extensions ...extension.Extension) Mapping {
	for _, ext := range extensions {
		if ext.Audit.TestMapping != nil {
			return Mapping{*ext.Audit.TestMapping, ext.Provides.FileExtensions}
		}
	}
	return Mapping{}
}

// TestFor gives the place of a source's test, which need not exist. A file
// outside the source folders has none.
func (m Mapping) TestFor(source string) (test string, ok bool) {
	below, ok := under(m.SourceDirs, source)
	if !ok || m.TestFilePattern == "" {
		return "", false
	}
	folder, name := path.Split(below)
	suffix := path.Ext(name)
	// The leading ./ keeps a pattern that starts with an empty {dir} relative.
	return path.Clean("./" + template.Expand(m.TestFilePattern, template.Values{
		"dir":  template.Text(strings.TrimSuffix(folder, "/")),
		"name": template.Text(strings.TrimSuffix(name, suffix)),
		"ext":  template.Text(strings.TrimPrefix(suffix, ".")),
	})), true
}

// Affected lists, sorted, the tests among some files and the places of the
// tests of the others.
func (m Mapping) Affected(files []string) []string {
	var tests []string
	for _, file := range files {
		if IsTest(file) {
			tests = append(tests, file)
		} else if test, ok := m.TestFor(file); ok {
			tests = append(tests, test)
		}
	}
	slices.Sort(tests)
	return slices.Compact(tests)
}

// under gives a file's path below the first of the folders that holds it.
func under(folders []string, file string) (string, bool) {
	for _, folder := range folders {
		if folder = path.Clean(folder); folder == "." {
			return file, true
		}
		if below, ok := strings.CutPrefix(file, folder+"/"); ok {
			return below, true
		}
	}
	return "", false
}

// IsFixture reports whether a file is input for tests, which read it and do not call it.
func IsFixture(file string) bool {
	inTests := false
	for folder := range strings.SplitSeq(path.Dir(file), "/") {
		switch folder = strings.ToLower(folder); {
		case folder == "testdata", folder == "__fixtures__", inTests && holdsInput(folder):
			return true
		case inTests && strings.HasSuffix(folder, "cases") && !IsTest(path.Base(file)):
			return true
		case folder == "test", folder == "tests", folder == "__tests__", folder == "spec":
			inTests = true
		}
	}
	return false
}

func holdsInput(folder string) bool {
	return strings.Contains(folder, "fixture") ||
		slices.Contains([]string{"samples", "examples", "snapshots", "source", "_files", "inputs", "expected", "expectations", "golden", "compile-fail"}, folder)
}
