package docs_test

import (
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"homeboy/docs"
)

func TestEveryPageIsEmbeddedAndListedInTheReadme(t *testing.T) {
	readme := read(t, "../README.md")
	err := fs.WalkDir(os.DirFS("."), ".", func(path string, _ fs.DirEntry, err error) error {
		if !strings.HasSuffix(path, ".md") || path == "CHANGELOG.md" {
			return err
		}
		if _, err := fs.Stat(docs.Pages(), path); err != nil || path != strings.ToLower(path) {
			t.Errorf("%s is no topic: it needs a lower-case name, at most one folder deep", path)
		}
		if !strings.Contains(readme, "(docs/"+path+")") {
			t.Errorf("README.md does not link to docs/%s", path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestTheReadmeQuotesCurrentFigures(t *testing.T) {
	_, speed, _ := strings.Cut(read(t, "../README.md"), "\n## Speed\n")
	speed, _, _ = strings.Cut(speed, "\n## ")
	figure := regexp.MustCompile(`\d+[.,]\d+`)
	quoted, measured := figure.FindAllString(speed, -1), figure.FindAllString(read(t, "performance.md"), -1)
	if len(quoted) == 0 {
		t.Fatal("README.md has no figures under Speed")
	}
	for _, number := range quoted {
		if !slices.Contains(measured, number) {
			t.Errorf("README.md gives %s, which performance.md does not", number)
		}
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
