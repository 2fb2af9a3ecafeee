//go:build unix

package e2e_test

import (
	"strings"
	"testing"
)

func TestBundledNodejsDoesNotTestItsArtifact(t *testing.T) {
	t.Parallel()
	s := newSample(t, "nodejs", "slugger")
	s.replace("package.json", `"files": ["src"],`, "")
	s.do(0, "build")
	wantFields(t, s.do(0, "test", "--skip-lint"), map[string]string{"test_counts": bothPass})
}

func TestBundledNodejsNamesABrokenPackageFile(t *testing.T) {
	t.Parallel()
	s := newSample(t, "nodejs", "slugger")
	s.write(tree{"package.json": "{broken"})
	for _, command := range []string{"build", "lint", "test"} {
		got := s.exits(1, command, s.ID)
		if said := got.Stdout + got.Stderr; !strings.Contains(said, "package.json, then try again") || strings.Contains(said, "node:internal") {
			t.Errorf("%s does not name the cause plainly:\n%s", command, said)
		}
	}
}
