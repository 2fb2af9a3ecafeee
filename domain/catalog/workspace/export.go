package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"homeboy/domain/fault"
	"homeboy/domain/fspath"
	"homeboy/domain/jsondoc"
	"homeboy/domain/server"
	"homeboy/domain/shape"
	"homeboy/ports"
)

const fileMode = 0o644

// Exporter writes a workspace from the user's own records, whatever workspace is in force.
type Exporter struct {
	Store      *Store
	Files      ports.Files
	KnownHosts ports.KnownHosts
	Dialer     ports.Dialer
	Reporter   ports.Reporter
}

// Request says what to export. An empty File means the one that would be read here.
type Request struct {
	Fleet, File string
	Force       bool
}

// Exported tells what was written.
type Exported struct {
	Path string `json:"path"`
	// Records holds the ids in each section of the file.
	Records map[string][]string `json:"records"`
}

// export is one run of Export.
type export struct {
	Exporter

	path  string
	shape *shape.Shape
	// notes are given as warnings once the file is written.
	notes []string
}

// Export writes a fleet with its projects, and their servers and components.
func (e Exporter) Export(ctx context.Context, request Request) (Exported, error) {
	run := &export{Exporter: e, shape: Shape()}
	run.choosePath(request.File)
	var records []record
	err := e.Store.own.View(ctx, func(documents ports.Documents) error {
		stored, err := readStored(run.shape, documents)
		if err == nil {
			records, err = gather(stored, request.Fleet)
		}
		return err
	})
	if err != nil {
		return Exported{}, err
	}
	done := Exported{Path: run.path, Records: map[string][]string{}}
	document := jsondoc.NewObject().With("format", jsondoc.NewInt(format))
	for _, name := range run.shape.Names()[1:] {
		document, done.Records[name] = document.With(name, jsondoc.NewObject()), []string{}
	}
	for _, found := range records {
		if found, err = run.portable(ctx, found); err != nil {
			return Exported{}, err
		}
		name := section(found.kind)
		document, done.Records[name] = document.With(name, document.Get(name).With(found.id, found.fields)), append(done.Records[name], found.id)
	}
	if err := run.write(document.Pretty(), request.Force); err != nil {
		return Exported{}, err
	}
	for _, note := range run.notes {
		e.Reporter.Warn(note)
	}
	return done, nil
}

func (e *export) note(format string, args ...any) {
	e.notes = append(e.notes, fmt.Sprintf(format, args...))
}

func (e *export) choosePath(named string) {
	here := e.Store.place
	if named != "" {
		e.path = here.named(named)
	} else if e.path = here.locate(); e.path == "" {
		top := here.top()
		if e.path = here.named(filepath.Join(top, FileName)); top == "" {
			e.note("this folder is in no repository, so the file is read only where %s names it", variable)
		}
	}
}

func (e *export) write(data []byte, force bool) error {
	if _, err := e.Store.parse(e.path, data); err != nil {
		return fault.Invalid("fleet", "nothing was written, since the stored records make no valid workspace: %v", fault.From(err).Details["error"]).
			Hint("Correct that field of the stored record, and export again.")
	}
	info, err := e.Files.Lstat(e.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = nil
	case err != nil:
	case !force:
		return fault.Invalid("file", "%s already exists", e.path).With(fault.Details{"path": e.path}).
			Hint("Replace it with --force, or write another file with --file PATH.")
	case info.Mode()&fs.ModeSymlink != 0:
		// A cloned link may lead to any file of the user's.
		err = e.Files.RemoveAll(e.path)
	}
	if err == nil {
		err = e.Files.WriteFile(e.path, data, fileMode)
	}
	if err != nil {
		return fault.IO("write "+e.path, err)
	}
	return nil
}

// portable gives a record as it works in a clone on another machine.
func (e *export) portable(ctx context.Context, own record) (record, error) {
	model := own.shapeIn(e.shape)
	for _, field := range slices.Concat(personalFields(), own.fields.Without(model.Names()...).Keys()) {
		if !own.fields.Get(field).IsNull() {
			e.note("the %s of %s is left out, as it is of no use on another machine", field, own.key)
		}
		own.fields = own.fields.Without(field)
	}
	for _, found := range own.leaks() {
		if found.embedded {
			return record{}, fault.Invalid("fleet", "nothing was written, since %s of %s has a secret within it", found.path(), own.key).
				Hint("%s", found.home(own.key))
		}
		e.note("%s of %s is a secret, and is left out", found.path(), own.key)
	}
	own = e.Store.withRelativeArtifact(own.withoutSecrets())
	if artifact := own.fields.Get(fieldArtifact).Text(); e.Store.isAbs(artifact) {
		e.note("the %s of %s is a path on this machine, outside its folder: %s", fieldArtifact, own.key, artifact)
	}
	own = own.withPaths(func(path string) string { return e.relative(own.key, e.Store.real(path)) })
	if own.kind == ports.KindServer {
		return e.pinned(ctx, own)
	}
	return own, nil
}

func (e *export) relative(owner key, folder string) string {
	dir := filepath.Dir(e.path)
	relative, err := filepath.Rel(dir, folder)
	if err != nil {
		relative = folder // It is on another drive.
	}
	if !fspath.Holds(cmp.Or(e.Store.topOf(dir), dir), folder) {
		e.note("%s has a folder outside the repository, which a clone must find at %s", owner, relative)
	}
	return filepath.ToSlash(relative)
}

func (e *export) pinned(ctx context.Context, own record) (record, error) {
	var host server.Server
	if err := own.shapeIn(e.shape).Decode(own.fields, &host); err != nil {
		return record{}, damaged(own, err)
	}
	to := ports.Destination{Host: host.Host, User: host.User, Port: host.Port}
	redirected, err := e.Dialer.Redirects(ctx, to)
	if redirected {
		e.note("%s is reached through your ssh_config, and others need the same entry for %s", own.key, host.Host)
	}
	if err == nil && len(host.HostKeys) == 0 {
		host.HostKeys, err = e.KnownHosts.KnownKeys(ctx, to)
	}
	switch {
	case err != nil:
		return record{}, fault.IO("look up "+own.String()+" in your SSH settings", err)
	case len(host.HostKeys) == 0:
		e.note("known_hosts has no key for %s, so it gets no %s", own.key, fieldHostKeys)
	default:
		own.fields = own.fields.With(fieldHostKeys, jsondoc.NewStrings(host.HostKeys))
	}
	return own, nil
}
