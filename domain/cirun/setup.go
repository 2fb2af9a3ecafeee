package cirun

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/cireport"
	"homeboy/domain/jsondoc"
)

// setUp installs the extensions and registers the checkout, which it leaves as it is.
func (r *run) setUp(ctx context.Context) error {
	described, known, err := r.findComponent(ctx)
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
	ids := r.inputs.Extensions
	if known != nil {
		linked = known.Extensions
		ids = slices.Concat(linked.Keys(), slices.DeleteFunc(slices.Clone(ids), linked.Has))
	} else if len(ids) == 0 {
		ids = linked.Keys()
	}
	links := jsondoc.NewObject()
	for _, id := range ids {
		if err := r.install(ctx, id); err != nil {
			return fmt.Errorf("cannot install the extension %s: %w", id, err)
		}
		if links = links.With(id, jsondoc.NewObject()); linked.Has(id) {
			links = links.With(id, linked.Get(id))
		}
	}
	switch {
	case known == nil:
		return r.register(ctx, links, "create")
	case len(ids) > len(linked.Keys()) && len(r.inputs.Commands) > 0:
		return r.register(ctx, links, "set", r.component)
	}
	return nil
}

func (r *run) install(ctx context.Context, id string) error {
	if r.Station.Getenv("HOMEBOY_CONFIG_DIR") != "" && r.exists(filepath.Join(r.Station.ConfigDir, "extensions", id)) {
		r.report.Extensions = append(r.report.Extensions, cireport.Extension{ID: id, Source: "HOMEBOY_CONFIG_DIR"})
		return nil
	}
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

func (r *run) register(ctx context.Context, links jsondoc.Value, how ...string) error {
	record := jsondoc.NewObject().With("id", jsondoc.NewString(r.component)).With("local_path", jsondoc.NewString(r.source))
	if len(links.Keys()) > 0 {
		record = record.With("extensions", links)
	}
	spec, err := record.MarshalJSON()
	if err == nil {
		_, err = r.prepare(ctx, "Register the component "+r.component, slices.Concat([]string{"component"}, how, []string{"--json", string(spec)}))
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
