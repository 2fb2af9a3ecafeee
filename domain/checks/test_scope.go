package checks

import (
	"context"
	"path"
	"slices"
	"strings"

	"homeboy/domain/testmap"
)

// TestScope is the tests that some changes call for.
type TestScope struct {
	Mode          string   `json:"mode"`
	ChangedSince  string   `json:"changed_since"`
	SelectedCount int      `json:"selected_count"`
	SelectedFiles []string `json:"selected_files,omitempty"`
}

// chooseTests names the affected tests to the script. The result is nil without --changed-since.
func (r *run) chooseTests(ctx context.Context) (*TestScope, error) {
	if r.ChangedSince == "" {
		tests, _, err := r.narrowToScope(holdsTests)
		if len(tests) > 0 {
			r.passScope("HOMEBOY_CHANGED_TEST_FILES", strings.Join(tests, "\n"))
		}
		return nil, err
	}
	changed, err := r.Changed.Since(ctx, r.dir, r.ChangedSince)
	if err != nil {
		return nil, err
	}
	tests := r.inScope(r.Changed.Existing(r.dir, testmap.Of(r.program.linked...).Affected(changed)))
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
	return &TestScope{Mode: "changed", ChangedSince: r.ChangedSince, SelectedCount: len(tests), SelectedFiles: tests}, nil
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
