package fspath_test

import (
	"testing"

	"homeboy/domain/fspath"
)

func TestAFolderHoldsItselfAndWhatIsBelowIt(t *testing.T) {
	t.Parallel()
	for path, want := range map[string]string{"/a/b": ".", "/a/b/c/d": "c/d", "/a/b/..c": "..c"} {
		if got, inside := fspath.Within("/a/b", path); !inside || got != want {
			t.Errorf("%s: got %q and %t, want %q", path, got, inside, want)
		}
	}
	for _, path := range []string{"/a", "/a/bc", "/a/b/../c", "c"} {
		if fspath.Holds("/a/b", path) {
			t.Errorf("%s counts as inside /a/b", path)
		}
	}
}
