package refactorcmd_test

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"homeboy/adapters/localfs"
	"homeboy/domain/undo"
	"homeboy/ports"
)

// failingDisk counts down its changes. The last one fails, and if it dies so do
// all that follow, which leaves what a kill would.
type failingDisk struct {
	*localfs.Files

	left int
	dies bool
}

func (d *failingDisk) try(change func() error) error {
	if d.left--; d.left == 0 || d.left < 0 && d.dies {
		return errors.New("disk failure")
	}
	return change()
}

func (d *failingDisk) WriteFile(path string, data []byte, mode fs.FileMode) error {
	return d.try(func() error { return d.Files.WriteFile(path, data, mode) })
}

func (d *failingDisk) Rename(from, to string) error {
	return d.try(func() error { return d.Files.Rename(from, to) })
}

func (d *failingDisk) Remove(path string) error {
	return d.try(func() error { return d.Files.Remove(path) })
}

func (d *failingDisk) RemoveAll(path string) error {
	return d.try(func() error { return d.Files.RemoveAll(path) })
}

func (d *failingDisk) MakeDir(path string) error {
	return d.try(func() error { return d.Files.MakeDir(path) })
}

func (d *failingDisk) Chmod(path string, mode fs.FileMode) error {
	return d.try(func() error { return d.Files.Chmod(path, mode) })
}

type silent struct{ ports.Reporter }

func (silent) Warn(string) {}

func newStore(home string) *undo.Store {
	station := ports.Workstation{Home: home, CacheDir: home}
	return &undo.Store{Files: localfs.New(station), Workstation: station, Clock: time.Now, Reporter: silent{}}
}

func must(t rapid.TB, err error) {
	if err != nil {
		t.Helper()
		t.Fatal(err)
	}
}

// describe gives the mode and bytes of all under root.
func describe(t rapid.TB, root string) map[string]string {
	found := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		must(t, err)
		info, err := entry.Info()
		must(t, err)
		content, _ := os.ReadFile(filepath.Join(root, path))
		found[path] = fmt.Sprintf("%v %q", info.Mode(), content)
		return nil
	}))
	return found
}

// plant makes a random tree, and changes to it: edits, new files, and moves that may chain, swap or collide.
func plant(t *rapid.T, root string) (changes []undo.Change) {
	paths, content := rapid.StringMatching(`([abA]/){0,2}[abAé%]`), rapid.SliceOfN(rapid.Byte(), 0, 4)
	for _, path := range rapid.SliceOfNDistinct(paths, 1, 6, rapid.ID).Draw(t, "files") {
		file := filepath.Join(root, path)
		if os.MkdirAll(filepath.Dir(file), 0o755) != nil || os.WriteFile(file, content.Draw(t, "old"), 0o600) != nil {
			continue
		}
		must(t, os.Chmod(file, rapid.SampledFrom([]fs.FileMode{0o444, 0o666, 0o700, 0o755}).Draw(t, "mode")))
		must(t, os.Chmod(filepath.Dir(file), rapid.SampledFrom([]fs.FileMode{0o700, 0o775, 0o755 | fs.ModeSetgid}).Draw(t, "folder")))
		change := undo.Change{Path: path}
		if rapid.Bool().Draw(t, "moves") {
			change.MoveTo = paths.Draw(t, "target")
		}
		if rapid.Bool().Draw(t, "edits") {
			change.Content = content.Draw(t, "new")
		}
		changes = append(changes, change)
	}
	_ = os.MkdirAll(filepath.Join(root, paths.Draw(t, "empty folder")), 0o750)
	return append(changes, undo.Change{Path: "new/deep/file", Content: []byte("new")})
}

func TestEveryByteModeAndFolderComesBack(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		root, store := outer.TempDir(), newStore(outer.TempDir())
		changes := plant(t, root)
		before := describe(t, root)
		requireRestored := func(when string) {
			if got := describe(t, root); !maps.Equal(got, before) {
				t.Fatalf("%s:\n got %v\nwant %v", when, got, before)
			}
		}
		failing := *store
		disk := &failingDisk{Files: localfs.New(store.Workstation), left: rapid.IntRange(1, 50).Draw(t, "failure"), dies: rapid.Bool().Draw(t, "dies")}
		failing.Files = disk
		if _, err := failing.Apply(t.Context(), "test", root, changes); err != nil {
			if disk.dies {
				must(t, store.Prepare(t.Context(), root, true))
			}
			requireRestored("after " + err.Error())
			return
		}
		if restored, err := failing.Restore(t.Context(), "", false); err != nil || len(restored.Errors) > 0 {
			// The snapshot is gone only if all was restored first.
			restored, _ = store.Restore(t.Context(), "", false)
			if len(restored.Errors) > 0 {
				t.Fatal(restored.Errors)
			}
		}
		requireRestored("after undo")
	})
}

func TestWritesStayInsideTheRoot(t *testing.T) {
	outside, root, store := t.TempDir(), t.TempDir(), newStore(t.TempDir())
	must(t, os.Symlink(outside, filepath.Join(root, "link")))
	for _, path := range []string{"../a", filepath.Join(outside, "a"), "link/a", "link", ""} {
		if _, err := store.Apply(t.Context(), "test", root, []undo.Change{{Path: path, Content: []byte("x")}}); err == nil {
			t.Errorf("%q was written", path)
		}
	}
}

func TestTheNewestTwentyAreKept(t *testing.T) {
	root, store := t.TempDir(), newStore(t.TempDir())
	var want, got []string
	for count := range 22 {
		id, err := store.Apply(t.Context(), "test", root, []undo.Change{{Path: "a", Content: []byte{byte(count)}}})
		must(t, err)
		want = slices.Insert(want, 0, id)
	}
	snapshots, err := store.List()
	must(t, err)
	for _, snapshot := range snapshots {
		got = append(got, snapshot.ID)
	}
	if !slices.Equal(got, want[:20]) {
		t.Errorf("got %v, want %v", got, want[:20])
	}
}
