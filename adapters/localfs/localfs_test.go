//go:build unix

package localfs_test

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"homeboy/adapters/localfs"
	"homeboy/ports"
)

func scratch(t *testing.T) (files *localfs.Files, at func(string) string) {
	t.Helper()
	dir := t.TempDir()
	return localfs.New(ports.Workstation{CacheDir: t.TempDir()}), func(name string) string { return filepath.Join(dir, name) }
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestWriteGoesThroughLinksAndKeepsTheMode(t *testing.T) {
	files, at := scratch(t)
	must(t, files.Symlink("../real/file", at("links/file")))
	must(t, files.WriteFile(at("links/file"), []byte("first"), 0o700))
	must(t, files.WriteFile(at("links/file"), []byte("second"), 0o644))

	content, err := files.ReadFile(at("real/file"), 6)
	must(t, err)
	info, err := files.Lstat(at("real/file"))
	must(t, err)
	entries, err := files.ReadDir(at("real"))
	must(t, err)
	if string(content) != "second" || info.Mode() != 0o700 || len(entries) != 1 {
		t.Errorf("content %q, mode %v, %d files", content, info.Mode(), len(entries))
	}
}

func TestPipesAreWrittenInPlaceAndReadWithinTheLimit(t *testing.T) {
	files, at := scratch(t)
	must(t, syscall.Mkfifo(at("pipe"), 0o600))
	written := make(chan error)
	go func() { written <- files.WriteFile(at("pipe"), []byte("12345"), 0o600) }()
	if _, err := files.ReadFile(at("pipe"), 4); !errors.Is(err, ports.ErrTooLarge) {
		t.Errorf("got %v, want too large", err)
	}
	must(t, <-written)
}

func TestErrorsMatchThoseOfThePort(t *testing.T) {
	files, at := scratch(t)
	must(t, files.WriteFile(at("file"), []byte("12345"), 0o600))
	if _, err := files.ReadFile(at("file"), 4); !errors.Is(err, ports.ErrTooLarge) {
		t.Errorf("reading too much gives %v", err)
	}
	if file, err := files.Open(at("absent")); file != nil || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("opening nothing gives %v, %v", file, err)
	}
	if _, err := files.Create(at("file")); !errors.Is(err, fs.ErrExist) {
		t.Errorf("creating again gives %v", err)
	}
}

func TestEverySpellingOfAPathSharesOneLock(t *testing.T) {
	files, at := scratch(t)
	must(t, files.MakeDir(at("real")))
	must(t, files.Symlink("real", at("link")))
	unlock, err := files.Lock(t.Context(), at("real/absent/file"))
	must(t, err)

	brief, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
	defer cancel()
	if _, err := files.Lock(brief, at("link/absent/file")); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("a held lock gives %v", err)
	}
	unlock()
	unlock, err = files.Lock(t.Context(), at("link/absent/file"))
	must(t, err)
	unlock()
	if entries, _ := os.ReadDir(at("real")); len(entries) > 0 {
		t.Errorf("locking left %v", entries)
	}
}
