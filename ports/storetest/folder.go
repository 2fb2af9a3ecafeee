package storetest

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"strconv"
	"strings"
	"testing"
)

// Folder checks what a store does to the config folder.
func Folder(t *testing.T, open Open) {
	t.Helper()
	runAll(t, open, map[string]check{
		"reading creates nothing":            readingCreatesNothing,
		"ten earlier versions are kept":      tenVersions,
		"no change is made without a backup": backupComesFirst,
	})
}

func readingCreatesNothing(t *testing.T, s Subject) {
	t.Helper()
	s.Holds()
	if _, err := os.Stat(s.Dir); !errors.Is(err, fs.ErrNotExist) {
		t.Fatalf("reading made the config folder: %v", err)
	}
	s.Must(os.Mkdir(s.Dir, 0o755))
	s.Holds()
	if entries, err := os.ReadDir(s.Dir); len(entries) > 0 || err != nil {
		t.Errorf("reading left %v, %v", entries, err)
	}
}

func tenVersions(t *testing.T, s Subject) {
	t.Helper()
	s.Write("a.1", "100")
	for version := 1; version <= 13; version++ {
		s.Write("a", strconv.Itoa(version))
	}
	s.Write("a", "13") // Writing the same body uses up no backup.
	s.Write("a", "", "a.1", "101")

	want := map[string]string{"backups/component/a.1.1.json": "100"}
	for age := 1; age <= 10; age++ {
		want[fmt.Sprintf("backups/component/a.%d.json", age)] = strconv.Itoa(14 - age)
	}
	got := s.Files()
	maps.DeleteFunc(got, func(name, _ string) bool { return !strings.HasPrefix(name, "backups/") })
	if !maps.Equal(got, want) {
		t.Errorf("the backups are %v, want %v", got, want)
	}
}

func backupComesFirst(t *testing.T, s Subject) {
	t.Helper()
	s.Write("a", "1")
	s.Must(os.WriteFile(s.Path("backups"), nil, 0o600))
	if err := s.TryWrite("a", "2", "b", "2"); err == nil {
		t.Error("the update succeeded with nowhere to keep a backup")
	}
	s.Holds("a", "1")
}
