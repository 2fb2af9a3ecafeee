package shell_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/shell"
)

func TestBracesSurviveEval(t *testing.T) {
	pieces := append(strings.Split(" \t\r\n\x01\x7f!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~a1é表", ""), "..", "$(echo x)", "{a,b}", "\xff")
	path := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 8), func(parts []string) string { return "/" + strings.Join(parts, "") })
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.SliceOfN(path, 1, 5).Draw(t, "paths")
		bash := exec.Command("bash", "-O", "extglob", "-O", "nullglob", "-c", `eval 'for f in '"$GLOB"'; do printf "%s\0" "$f"; done'`)
		bash.Env = []string{"GLOB=" + shell.Braces(want), "LC_ALL=" + rapid.SampledFrom([]string{"C", "C.UTF-8"}).Draw(t, "locale")}
		output, err := bash.CombinedOutput()
		if got := strings.Split(strings.TrimSuffix(string(output), "\x00"), "\x00"); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%q gave %q, %v", bash.Env[0], got, err)
		}
	})
}

func TestBracesLeavePlainPathsPlain(t *testing.T) {
	if got := shell.Braces([]string{"/a/é-1_x.php"}); got != "/a/é-1_x.php" {
		t.Errorf("one path: %s", got)
	}
	if got := shell.Braces([]string{"/a b", "/c,d"}); got != `{/a\ b,/c\,d}` {
		t.Errorf("two paths: %s", got)
	}
}
