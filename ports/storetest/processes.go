package storetest

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"testing"

	"homeboy/ports"
)

const (
	writers         = 4
	writesPerWriter = 10
)

// Processes checks that parallel writers lose nothing, that readers never see
// half an update, and that a read-only folder can be read. It runs the test
// again in child processes, so it must be all that a top-level test does.
func Processes(t *testing.T, open Open) {
	t.Helper()
	if role, s, isChild := asChild(t, open); isChild {
		playRole(s, role)
		return
	}
	s := New(t, open)
	var group sync.WaitGroup
	for range writers {
		writer := startChild(s, "writer")
		group.Go(func() {
			if output, err := writer.finish(); err != nil {
				t.Errorf("a writer failed: %v: %q", err, output)
			}
		})
		group.Go(func() {
			if err := advanceAndLook(s); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	if got, err := currentGeneration(s); got != 2*writers*writesPerWriter {
		t.Fatalf("%d of %d updates count: %v", got, 2*writers*writesPerWriter, err)
	}

	t.Cleanup(func() { setModes(s, 0o755, 0o644) })
	s.Must(os.Chmod(filepath.Dir(filepath.Dir(s.Dir)), 0o755))
	s.Must(os.Chmod(filepath.Dir(s.Dir), 0o755))
	setModes(s, 0o555, 0o444)
	if output, err := startChild(s, "reader").finish(); err != nil {
		t.Errorf("in a read-only folder: %v: %q", err, output)
	}
}

func playRole(s Subject, role string) {
	if role == "writer" {
		s.Must(advanceAndLook(s))
		return
	}
	s.Must(becomeNobody())
	if _, err := advance(s); !errors.Is(err, fs.ErrPermission) {
		s.t.Errorf("writing gives %v, want a permission error", err)
	}
	if got, err := currentGeneration(s); got != 2*writers*writesPerWriter {
		s.t.Errorf("reading gives generation %d, %v", got, err)
	}
}

func setModes(s Subject, folder, file fs.FileMode) {
	s.Must(filepath.WalkDir(s.Dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			return os.Chmod(path, folder)
		}
		return errors.Join(err, os.Chmod(path, file))
	}))
}

func advanceAndLook(s Subject) error {
	for range writesPerWriter {
		written, err := advance(s)
		if err != nil {
			return err
		}
		if seen, err := currentGeneration(s); err != nil || seen < written {
			return errors.Join(err, fmt.Errorf("read generation %d after writing %d", seen, written))
		}
	}
	return nil
}

// advance moves the store on one generation, as a rename does: in each kind it
// deletes one record, creates another and changes a third.
func advance(s Subject) (next int, err error) {
	err = s.Update(s.t.Context(), func(tx ports.Transaction) error {
		current, err := generation(tx)
		next = current + 1
		body := []byte(strconv.Itoa(next))
		for _, kind := range ports.Kinds() {
			err = errors.Join(err, tx.Delete(kind, movingID(current)), tx.Put(kind, movingID(next), body), tx.Put(kind, "fixed", body))
		}
		return err
	})
	return next, err
}

func movingID(generation int) string { return "moving-" + strconv.Itoa(generation) }

func currentGeneration(s Subject) (current int, err error) {
	err = s.View(s.t.Context(), func(documents ports.Documents) error {
		current, err = generation(documents)
		return err
	})
	return current, err
}

// generation fails unless every record belongs to the same one.
func generation(documents ports.Documents) (int, error) {
	fixed, err := documents.Get(component, "fixed")
	if err != nil && !errors.Is(err, ports.ErrNoDocument) {
		return 0, err
	}
	current, _ := strconv.Atoi(string(fixed.Body))
	want := ""
	if current > 0 {
		want = fmt.Sprintf("fixed=%d %s=%[1]d ", current, movingID(current))
	}
	for _, kind := range ports.Kinds() {
		listed, err := documents.List(kind)
		var got []byte
		for _, document := range listed {
			got = fmt.Appendf(got, "%s=%s ", document.ID, document.Body)
		}
		if err != nil || string(got) != want {
			return 0, errors.Join(err, fmt.Errorf("half an update: %s has %q, want %q", kind, got, want))
		}
	}
	return current, nil
}
