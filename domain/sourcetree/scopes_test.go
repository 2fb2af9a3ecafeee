package sourcetree_test

import (
	"testing"

	"homeboy/domain/component"
	"homeboy/domain/sourcetree"
)

func TestIncludeNarrowsAuditsAndRefactors(t *testing.T) {
	scopes := &component.Scopes{
		Defaults: &component.Scope{Include: []string{"src/**/*.php"}},
		Refactor: &component.Scope{Include: []string{"lib"}},
	}
	for file, want := range map[string][2]bool{"src/deep/a.php": {true, false}, "lib/deep/b.js": {false, true}, "c.php": {}} {
		if got := [2]bool{sourcetree.ForAudit(scopes).Admits(file), sourcetree.ForRefactor(scopes).Admits(file)}; got != want {
			t.Errorf("%s: audited and refactored are %v, want %v", file, got, want)
		}
	}
}
