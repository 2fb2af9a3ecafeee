package transfer

import (
	"slices"
	"testing"
)

func TestOnlyANameAndAPathAreRemote(t *testing.T) {
	for typed, want := range map[string]bool{
		"web:/a": true, "web:a:b": true, "web:~": true, "~a:b": false, "./a:b": false, "web:": false, ":a": false, "a": false,
	} {
		if _, _, got := splitRemote(typed); got != want {
			t.Errorf("%q: remote is %v", typed, got)
		}
	}
}

func TestExcludesMatchNamesAndRelativePaths(t *testing.T) {
	skip, err := parseExcludes([]string{"*.log", "cache/", "a/*.tmp", "./top", "x/**/y", ".*"})
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]bool{
		"d/e.log": true, "d/cache/f": true, "a/b.tmp": true, "top/f": true, "x/1/2/y": true, "d/.git/f": true,
		".": false, "cached": false, "d/a/b.tmp": false, "a/b/c.tmp": false, "d/top": false,
	} {
		if skip.match(name) != want {
			t.Errorf("%q: want excluded to be %v", name, want)
		}
	}
	if got := skip.forTar()[1:]; !slices.Equal(got, []string{"--exclude=*.log", "--exclude=cache", "--exclude=./top"}) {
		t.Errorf("tar is given %q", got)
	}
	if _, err := parseExcludes([]string{"[a"}); err == nil {
		t.Error("a broken glob was accepted")
	}
}
