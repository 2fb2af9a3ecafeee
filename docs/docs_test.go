package docs_test

import (
	"io/fs"
	"os"
	"strings"
	"testing"

	"homeboy/docs"
)

func TestEveryPageIsEmbeddedAndListedInTheReadme(t *testing.T) {
	readme, err := os.ReadFile("../README.md")
	if err != nil {
		t.Fatal(err)
	}
	err = fs.WalkDir(os.DirFS("."), ".", func(path string, _ fs.DirEntry, err error) error {
		if !strings.HasSuffix(path, ".md") || path == "CHANGELOG.md" {
			return err
		}
		if _, err := fs.Stat(docs.Pages(), path); err != nil || path != strings.ToLower(path) {
			t.Errorf("%s is no topic: it needs a lower-case name, at most one folder deep", path)
		}
		if !strings.Contains(string(readme), "(docs/"+path+")") {
			t.Errorf("README.md does not link to docs/%s", path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
