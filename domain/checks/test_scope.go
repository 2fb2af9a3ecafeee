package checks

import (
	"context"
	"path"
	"slices"
	"strings"

	"homeboy/domain/phrase"
	"homeboy/domain/testmap"
)

// The modes of a TestScope.
const (
	changedTests = "changed"
	allTests     = "full"
)

// TestScope is the tests that some changes call for.
type TestScope struct {
	Mode          string   `json:"mode"`
	ChangedSince  string   `json:"changed_since"`
	SelectedCount int      `json:"selected_count"`
	SelectedFiles []string `json:"selected_files,omitempty"`
	// Unmapped holds the changed files for whose sake all tests ran.
	Unmapped []string `json:"unmapped_files,omitempty"`
}

// chooseTests names the affected tests to the script. The result is nil without --changed-since.
func (r *run) chooseTests(ctx context.Context, allIfUnmapped bool) (*TestScope, error) {
	if r.ChangedSince == "" {
		return nil, r.chooseAllTests()
	}
	changed, err := r.Changed.Since(ctx, r.dir, r.ChangedSince)
	if err != nil {
		return nil, err
	}
	mapping := testmap.Of(r.program.linked...)
	if unmapped := r.unmapped(mapping, changed); allIfUnmapped && len(unmapped) > 0 {
		r.hint("All tests ran, since no test is known for %s.", phrase.FirstFew(unmapped))
		return &TestScope{Mode: allTests, ChangedSince: r.ChangedSince, Unmapped: unmapped}, r.chooseAllTests()
	}
	tests := r.inScope(r.Changed.Existing(r.dir, mapping.Affected(changed)))
	switch list := strings.Join(tests, "\n"); {
	case len(changed) == 0:
		r.hint("Nothing has changed since %s, so no tests ran.", r.ChangedSince)
	case len(tests) == 0:
		r.hint("No tests ran: files have changed since %s, but none is a test or maps to one. Leave out --changed-since to run them all.", r.ChangedSince)
	case len(list) > maxVariableBytes:
		r.hint("The %d affected tests are too many to name to a script, so all tests ran.", len(tests))
	case slices.ContainsFunc(tests, func(test string) bool { return strings.Contains(test, "\n") }):
		r.hint("The name of an affected test has a line break, which a script would misread, so all tests ran.")
	default:
		r.set("HOMEBOY_CHANGED_TEST_FILES", list)
	}
	return &TestScope{Mode: changedTests, ChangedSince: r.ChangedSince, SelectedCount: len(tests), SelectedFiles: tests}, nil
}

func (r *run) chooseAllTests() error {
	tests, _, err := r.narrowToScope(holdsTests)
	if len(tests) > 0 {
		r.passScope("HOMEBOY_CHANGED_TEST_FILES", strings.Join(tests, "\n"))
	}
	return err
}

// unmapped keeps the files that could break any test: all but prose, tests, and sources whose test exists.
func (r *run) unmapped(mapping testmap.Mapping, changed []string) []string {
	return slices.DeleteFunc(slices.Clone(changed), func(file string) bool {
		if testmap.IsTest(file) || testmap.IsFixture(file) {
			return holdsTests(file) && !isTestSupport(file)
		}
		test, mapped := mapping.TestFor(file)
		return isProse(file) || mapped && len(r.inScope(r.Changed.Existing(r.dir, []string{test}))) > 0
	})
}

// isTestSupport knows the usual names of what other tests are built on.
func isTestSupport(file string) bool {
	name := strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(path.Base(file)))
	return slices.ContainsFunc([]string{"testcase", "conftest", "helper", "setup", "bootstrap", "config", "util"}, func(word string) bool {
		return strings.Contains(name, word)
	})
}

func isProse(file string) bool {
	name := strings.ToLower(path.Base(file))
	return slices.Contains([]string{".md", ".rst"}, path.Ext(name)) ||
		slices.Contains([]string{"readme", "changelog", "license", "copying"}, strings.TrimSuffix(name, ".txt"))
}

// holdsTests tells tests from the helpers and data beside them, which a test runner would refuse.
func holdsTests(file string) bool {
	name := strings.ToLower(path.Base(file))
	suffix := strings.TrimPrefix(path.Ext(name), ".")
	switch {
	case testmap.IsFixture(file), slices.Contains([]string{"json", "xml", "dist", "md", "txt", "snap", "yml", "yaml"}, suffix):
		return false
	case slices.Contains([]string{"php", "py", "go"}, suffix):
		return testmap.IsTest(file) && strings.Contains(name, "test")
	}
	return testmap.IsTest(file)
}
