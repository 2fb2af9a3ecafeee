package recordcmd_test

import (
	"context"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/boltstore"
	"homeboy/adapters/localfs"
	"homeboy/docs"
	"homeboy/domain/build"
	"homeboy/domain/catalog"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/settings"
	"homeboy/ports"
)

// countingStore counts the calls whose cost grows with the number of records.
type countingStore struct {
	ports.Store

	lists int
}

type countingTransaction struct {
	ports.Transaction

	documents ports.Documents
	store     *countingStore
}

func (s *countingStore) View(ctx context.Context, read func(ports.Documents) error) error {
	return s.Store.View(ctx, func(documents ports.Documents) error { return read(countingTransaction{nil, documents, s}) })
}

func (s *countingStore) Update(ctx context.Context, change func(ports.Transaction) error) error {
	return s.Store.Update(ctx, func(inner ports.Transaction) error { return change(countingTransaction{inner, inner, s}) })
}

func (c countingTransaction) Get(kind ports.Kind, id string) (ports.Document, error) {
	return c.documents.Get(kind, id)
}

func (c countingTransaction) List(kind ports.Kind) ([]ports.Document, error) {
	c.store.lists++
	return c.documents.List(kind)
}

type failOnWarning struct {
	ports.Reporter

	t *testing.T
}

func (f failOnWarning) Warn(message string) { f.t.Errorf("warning: %s", message) }

// newCatalog has no secret store, so any use of one ends the test.
func newCatalog(t *testing.T) (*countingStore, *catalog.Catalog, *catalog.Editor) {
	t.Helper()
	station := ports.Workstation{WorkDir: t.TempDir(), ConfigDir: t.TempDir(), CacheDir: t.TempDir()}
	store, files := &countingStore{Store: boltstore.New(station)}, localfs.New(station)
	records := catalog.New(store, files, station, failOnWarning{t: t})
	return store, records, catalog.NewEditor(records, settings.NewFile(station, files), nil)
}

func TestBatchesListOnceAndExactIDsNever(t *testing.T) {
	store, records, editor := newCatalog(t)
	for _, c := range []struct {
		kind ports.Kind
		spec string
	}{
		{ports.KindServer, `{"id": "server-N", "host": "h", "user": "u", "aliases": ["box-N"]}`},
		{ports.KindComponent, `{"id": "component-N", "build_artifact": "dist"}`},
		{ports.KindProject, `{"id": "project-N", "server_id": "box-N", "base_path": "/srv", "component_ids": ["component-N"]}`},
		{ports.KindFleet, `{"id": "fleet-N", "project_ids": ["project-N"]}`},
	} {
		specs := make([]jsondoc.Value, 30)
		for i := range specs {
			specs[i], _ = jsondoc.Parse([]byte(strings.ReplaceAll(c.spec, "N", fmt.Sprint(i))))
		}
		store.lists = 0
		batch, err := editor.CreateMany(t.Context(), c.kind, specs, false)
		if err != nil || batch.Created != len(specs) || store.lists > len(ports.Kinds()) {
			t.Fatalf("%s: %d lists gave %+v, %v", c.kind, store.lists, batch, err)
		}
		store.lists = 0
		if _, err := records.Entity(t.Context(), c.kind, string(c.kind)+"-7"); err != nil || store.lists > 0 {
			t.Errorf("showing a %s took %d lists, %v", c.kind, store.lists, err)
		}
	}
	site, err := records.Project(t.Context(), "project-7")
	if err != nil {
		t.Fatal(err)
	}
	if blockers, err := records.DeployBlockers(t.Context(), site, (&build.Builder{}).Deployable); err != nil || len(blockers)+store.lists > 0 {
		t.Errorf("%d lists gave %q, %v", store.lists, blockers, err)
	}
}

func TestTheManualNamesEveryField(t *testing.T) {
	_, records, _ := newCatalog(t)
	for _, kind := range ports.Kinds() {
		page, err := fs.ReadFile(docs.Pages(), "schemas/"+string(kind)+"-schema.md")
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range records.Shape(kind).Names() {
			if !strings.Contains(string(page), "`"+name+"`") {
				t.Errorf("the page of a %s lacks %s", kind, name)
			}
		}
	}
}

func TestComponentAtAnotherFolder(t *testing.T) {
	_, records, editor := newCatalog(t)
	folder := func(description string) string {
		dir := filepath.Join(t.TempDir(), "Work Space")
		if err := localfs.New(ports.Workstation{}).WriteFile(filepath.Join(dir, catalog.RepositoryFile), []byte(description), 0o600); err != nil {
			t.Fatal(err)
		}
		return dir
	}
	named, unnamed := folder(`{"id": "Skin", "docs_dir": "named"}`), folder(`{"docs_dir": "unnamed"}`)
	home := folder(`{"docs_dir": "home"}`)
	spec := jsondoc.NewObject().With("id", jsondoc.NewString("cart")).With("local_path", jsondoc.NewString(home))
	if _, err := editor.Create(t.Context(), ports.KindComponent, spec, false); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ ref, dir, want string }{
		{"cart", named, "cart named"},
		{"skin", named, "skin named"},
		{"", named, "skin named"},
		{"", unnamed, "work-space unnamed"},
		{"any", unnamed, "any unnamed"},
		{"", home, "cart home"},
		{"other", named, string(fault.ConfigNotFound)},
		{"", t.TempDir(), string(fault.MissingArgument)},
		{"cart", filepath.Join(home, "absent"), string(fault.InvalidArgument)},
	} {
		found, err := records.ComponentAt(t.Context(), c.ref, c.dir)
		got := found.ID + " " + found.DocsDir
		if err != nil {
			got = string(fault.From(err).Code)
		} else if dir, err := records.LocalDir(t.Context(), found); err != nil || dir != c.dir {
			t.Errorf("%q is in %s, %v; want %s", c.ref, dir, err, c.dir)
		}
		if got != c.want {
			t.Errorf("%q at %s gave %q, want %q", c.ref, c.dir, got, c.want)
		}
	}
	for _, path := range []string{"", "relative", filepath.Join(home, "absent"), filepath.Join(home, catalog.RepositoryFile)} {
		if _, err := records.LocalDir(t.Context(), component.Component{LocalPath: path}); !fault.Is(err, fault.InvalidArgument) {
			t.Errorf("the local path %q gave %v", path, err)
		}
	}
}
