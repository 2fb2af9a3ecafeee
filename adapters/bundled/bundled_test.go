package bundled_test

import (
	"io/fs"
	"testing"
	"testing/fstest"

	"homeboy/adapters/bundled"
)

func TestEachExtensionHoldsItsOwnFilesAndTheSharedOnes(t *testing.T) {
	var want []string
	for _, id := range []string{"go", "nodejs", "rust", "wordpress"} {
		want = append(want, id+"/"+id+".json", id+"/docs/"+id+".md", id+"/scripts/lint.sh", id+"/scripts/shared/lint.sh")
	}
	want = append(want, "github/github.json", "github/docs/github.md", "homebrew/homebrew.json", "homebrew/docs/homebrew.md")
	if err := fstest.TestFS(bundled.Extensions(), want...); err != nil {
		t.Fatal(err)
	}
	if _, err := fs.Stat(bundled.Extensions(), "absent/scripts/shared/lint.sh"); err == nil {
		t.Error("an extension that does not exist has shared scripts")
	}
}
