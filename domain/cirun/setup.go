package cirun

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/cireport"
	"homeboy/domain/jsondoc"
)

const maxDescriptionBytes = 64 << 20

// setUp installs the extensions and registers the checkout, which it leaves as it is.
func (r *run) setUp(ctx context.Context) error {
	described, err := r.description()
	r.component = cmp.Or(r.inputs.Component, described.Get("id").Text(),
		path.Base(cmp.Or(r.Station.Getenv("GITHUB_REPOSITORY"), filepath.ToSlash(r.Station.WorkDir))))
	r.report.Component = r.component
	r.report.Version = strings.TrimPrefix(strings.TrimSpace(r.ask(ctx, "--version")), "homeboy ")
	if err = errors.Join(err, r.Files.MakeDir(r.outputDir())); err != nil {
		return err
	}
	var linked jsondoc.Value
	for _, key := range []string{"modules", "scoped_modules", "extensions"} {
		if described.Has(key) {
			linked = described.Get(key)
		}
	}
	ids, links := r.inputs.Extensions, jsondoc.NewObject()
	if len(ids) == 0 {
		ids = linked.Keys()
	}
	for _, id := range ids {
		if err := r.install(ctx, id); err != nil {
			return fmt.Errorf("cannot install the extension %s: %w", id, err)
		}
		if links = links.With(id, jsondoc.NewObject()); linked.Has(id) {
			links = links.With(id, linked.Get(id))
		}
	}
	return r.register(ctx, links)
}

// description is the checkout's homeboy.json, or null.
func (r *run) description() (described jsondoc.Value, err error) {
	data, err := r.Files.ReadFile(filepath.Join(r.Station.WorkDir, catalog.RepositoryFile), maxDescriptionBytes)
	if err == nil {
		described, err = jsondoc.Parse(data)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return described, fmt.Errorf("cannot read %s: %w", catalog.RepositoryFile, err)
	}
	return described, nil
}

func (r *run) install(ctx context.Context, id string) error {
	args := []string{"extension", "install", "--id", id, "--", cmp.Or(r.inputs.ExtensionSource, id)}
	envelope, err := r.prepare(ctx, "Install the extension "+id, args)
	if err != nil {
		return err
	}
	installed := cireport.Data[struct {
		Source   string
		Revision string `json:"source_revision"`
	}](envelope)
	if r.inputs.ExtensionSource == "" {
		installed.Source, installed.Revision = "bundled", r.report.Version
	}
	r.report.Extensions = append(r.report.Extensions, cireport.Extension{ID: id, Source: installed.Source, Revision: installed.Revision})
	return nil
}

func (r *run) register(ctx context.Context, links jsondoc.Value) error {
	record := jsondoc.NewObject().With("id", jsondoc.NewString(r.component)).With("local_path", jsondoc.NewString(r.Station.WorkDir))
	if len(links.Keys()) > 0 {
		record = record.With("extensions", links)
	}
	spec, err := record.MarshalJSON()
	if err == nil {
		_, err = r.prepare(ctx, "Register the component "+r.component, []string{"component", "create", "--json", string(spec)})
	}
	if err != nil {
		return fmt.Errorf("cannot register the component %s: %w", r.component, err)
	}
	return nil
}

// prepare runs a command that has to pass.
func (r *run) prepare(ctx context.Context, title string, args []string) (cireport.Envelope, error) {
	status, output := r.logged(ctx, title, args, r.env(), nil)
	result := cireport.Result{Status: status, Envelope: cireport.ReadEnvelope(output)}
	if !result.Passed() {
		return result.Envelope, errors.New(result.Reason())
	}
	return result.Envelope, nil
}
