package cirun

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/cireport"
	"homeboy/domain/fspath"
	"homeboy/domain/jsondoc"
)

const maxDescriptionBytes = 64 << 20

// record is a component that the workspace or the job's config already has.
type record struct {
	ID         string
	Aliases    []string
	LocalPath  string `json:"local_path"`
	Extensions jsondoc.Value
}

// findComponent settles the component's id and folder. Its record is nil if it has yet to be registered.
func (r *run) findComponent(ctx context.Context) (described jsondoc.Value, known *record, err error) {
	r.dir = r.Station.Abs(cmp.Or(r.inputs.Path, "."))
	r.top, r.source = r.topOf(ctx, r.dir), r.dir
	described, err = r.description()
	named, fallback := cmp.Or(r.inputs.Component, described.Get("id").Text()), filepath.Base(r.dir)
	if repository := r.Station.Getenv("GITHUB_REPOSITORY"); repository != "" && r.dir == r.top {
		fallback = path.Base(repository)
	}
	if r.component = cmp.Or(named, fallback); err != nil {
		return described, nil, err
	}
	records, err := r.records(ctx)
	at := slices.IndexFunc(records, func(one record) bool { return named == "" && r.sameFolder(one.LocalPath, r.dir) })
	if at < 0 {
		at = slices.IndexFunc(records, func(one record) bool { return one.ID == r.component || slices.Contains(one.Aliases, r.component) })
	}
	if at < 0 {
		return described, nil, err
	}
	known = &records[at]
	r.component, r.source = known.ID, r.Station.Abs(known.LocalPath)
	if below, inside := fspath.Within(r.realPath(r.dir), r.realPath(r.source)); inside && r.dir == r.top {
		r.dir = filepath.Join(r.dir, below)
	}
	return described, known, nil
}

func (r *run) records(ctx context.Context) ([]record, error) {
	var output bytes.Buffer
	status := r.Homeboy(ctx, []string{"component", "list"}, r.env(), &output, io.Discard)
	result := cireport.Result{Status: status, Envelope: cireport.ReadEnvelope(output.Bytes())}
	if !result.Passed() {
		return nil, fmt.Errorf("cannot list the components: %s", result.Reason())
	}
	listed := cireport.Data[struct {
		Entities []record
		Origins  map[string]string
	}](result.Envelope)
	// A component that only its homeboy.json describes has no record, and changing it would change the checkout.
	return slices.DeleteFunc(listed.Entities, func(one record) bool { return listed.Origins[one.ID] == "repository" }), nil
}

// description is the folder's homeboy.json, or null.
func (r *run) description() (described jsondoc.Value, err error) {
	if info, err := r.Files.Stat(r.dir); err != nil || !info.IsDir() {
		return described, fmt.Errorf("%s is not a folder; check the input path, and that actions/checkout ran first", r.dir)
	}
	data, err := r.Files.ReadFile(filepath.Join(r.dir, catalog.RepositoryFile), maxDescriptionBytes)
	if err == nil {
		described, err = jsondoc.Parse(data)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return described, fmt.Errorf("cannot read %s: %w", catalog.RepositoryFile, err)
	}
	return described, nil
}

// topOf is the top of the repository that holds a folder, or else the working folder.
func (r *run) topOf(ctx context.Context, dir string) string {
	if r.Checkout != nil {
		if prefix, err := r.Checkout.Prefix(ctx, dir); err == nil {
			return filepath.Join(dir, strings.Repeat("../", strings.Count(prefix, "/")))
		}
	}
	return r.Station.WorkDir
}

func (r *run) realPath(path string) string {
	resolved, _ := r.Files.RealPath(path) // What does not exist goes by its name.
	return cmp.Or(resolved, path)
}

func (r *run) sameFolder(a, b string) bool { return r.realPath(r.Station.Abs(a)) == r.realPath(b) }
