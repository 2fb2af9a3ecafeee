// Package storetest is the conformance suite of ports.Store. Every back end
// passes Contract. One that keeps records in the config folder also passes
// Folder, Processes and Kills.
package storetest

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"homeboy/ports"
)

// Open returns the store of a config folder, which may not exist yet.
type Open func(configDir string) ports.Store

const component = ports.KindComponent

// Subject is a store under test, with shorthands that end the test on an error.
type Subject struct {
	ports.Store

	Dir string
	t   *testing.T
}

// New opens a store in a config folder that does not exist yet.
func New(t *testing.T, open Open) Subject {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "config")
	return Subject{Store: open(dir), Dir: dir, t: t}
}

// Write stores components, given as ids and bodies in turn, in one update.
// An empty body deletes.
func (s Subject) Write(idsAndBodies ...string) {
	s.t.Helper()
	s.Must(s.TryWrite(idsAndBodies...))
}

// TryWrite is Write that returns its error.
func (s Subject) TryWrite(idsAndBodies ...string) error {
	return s.Update(s.t.Context(), func(tx ports.Transaction) (err error) {
		for i := 0; i < len(idsAndBodies) && err == nil; i += 2 {
			if id, body := idsAndBodies[i], idsAndBodies[i+1]; body == "" {
				err = tx.Delete(component, id)
			} else {
				err = tx.Put(component, id, []byte(body))
			}
		}
		return err
	})
}

// Get reads one component.
func (s Subject) Get(id string) (document ports.Document, err error) {
	err = s.View(s.t.Context(), func(documents ports.Documents) error {
		document, err = documents.Get(component, id)
		return err
	})
	return document, err
}

// List reads all components.
func (s Subject) List() (listed []ports.Document, err error) {
	err = s.View(s.t.Context(), func(documents ports.Documents) error {
		listed, err = documents.List(component)
		return err
	})
	return listed, err
}

// Holds checks that the components are exactly these ids and bodies, in order.
func (s Subject) Holds(idsAndBodies ...string) {
	s.t.Helper()
	s.Must(s.View(s.t.Context(), func(documents ports.Documents) error {
		return expect(documents, idsAndBodies...)
	}))
}

// Must ends the test if there is an error.
func (s Subject) Must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

// Path returns a path within the config folder.
func (s Subject) Path(name string) string { return filepath.Join(s.Dir, filepath.FromSlash(name)) }

// Files returns the content of every file in the config folder, by path.
func (s Subject) Files() map[string]string {
	s.t.Helper()
	files := map[string]string{}
	s.Must(fs.WalkDir(os.DirFS(s.Dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			var content []byte
			content, err = os.ReadFile(s.Path(name))
			files[name] = string(content)
		}
		return err
	}))
	return files
}

// IsDamage reports whether err names the file at path as damaged.
func IsDamage(err error, path string) bool {
	damage, ok := errors.AsType[*ports.DamagedStoreError](err)
	return ok && damage.Location == path
}

type check func(*testing.T, Subject)

func runAll(t *testing.T, open Open, checks map[string]check) {
	t.Helper()
	for name, run := range checks {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			run(t, New(t, open))
		})
	}
}
