package workspace

import (
	"fmt"
	"path/filepath"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/fspath"
	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
	"homeboy/ports"
)

const (
	fieldAttachments  = "components"
	fieldLocalPath    = "local_path"
	fieldIdentityFile = "identity_file"
	fieldArtifact     = "build_artifact"
	fieldHostKeys     = "host_keys"
)

// key identifies a record.
type key struct {
	kind ports.Kind
	id   string
}

func (k key) String() string { return fmt.Sprintf("%s %q", k.kind, k.id) }

// record is a record of the file or of the store.
type record struct {
	key

	// fields is in today's spelling, with no id. It is null for a damaged record.
	fields   jsondoc.Value
	location string
}

func newRecord(whole *shape.Shape, of key, document jsondoc.Value, location string) record {
	fields := document.Without("id")
	if of.kind == ports.KindComponent {
		fields = component.Modernize(fields)
	}
	return record{of, of.shapeIn(whole).Respell(fields).PlacedAt(document), location}
}

func storedRecord(whole *shape.Shape, kind ports.Kind, stored ports.Document) record {
	document, err := jsondoc.Parse(stored.Body)
	if err != nil {
		document = jsondoc.Value{}
	}
	return newRecord(whole, key{kind, stored.ID}, document, stored.Location)
}

func (k key) shapeIn(whole *shape.Shape) *shape.Shape { return whole.At(section(k.kind), k.id) }

// names lists the id and the aliases.
func (r record) names() []string {
	names := []string{r.id}
	for _, alias := range r.fields.Get("aliases").Items() {
		names = append(names, alias.Text())
	}
	return names
}

// reference is a field's mention of another record.
type reference struct {
	kind  ports.Kind
	field string
	name  jsondoc.Value
}

func (r record) references() (all []reference) {
	add := func(kind ports.Kind, field string, names ...jsondoc.Value) {
		for _, name := range names {
			if name.Text() != "" {
				all = append(all, reference{kind, field, name})
			}
		}
	}
	if r.kind == ports.KindFleet {
		add(ports.KindProject, "project_ids", r.fields.Get("project_ids").Items()...)
	}
	if r.kind == ports.KindProject {
		add(ports.KindServer, "server_id", r.fields.Get("server_id"))
		add(ports.KindComponent, "component_ids", r.fields.Get("component_ids").Items()...)
	}
	return all
}

// attached lists the components that a project attaches by path.
func (r record) attached() (all []record) {
	if r.kind != ports.KindProject {
		return nil
	}
	for _, item := range r.fields.Get(fieldAttachments).Items() {
		all = append(all, record{key{ports.KindComponent, item.Get("id").Text()}, item, r.location})
	}
	return all
}

// withPaths changes each path on this machine that the record has.
func (r record) withPaths(change func(string) string) record {
	in := func(object jsondoc.Value, field string) jsondoc.Value {
		if path := object.Get(field).Text(); path != "" {
			return object.With(field, jsondoc.NewString(change(path))).PlacedAt(object)
		}
		return object
	}
	switch {
	case r.kind == ports.KindComponent:
		r.fields = in(r.fields, fieldLocalPath)
	case r.kind == ports.KindServer:
		r.fields = in(r.fields, fieldIdentityFile)
	case len(r.attached()) > 0:
		r.fields = r.fields.With(fieldAttachments, r.fields.Get(fieldAttachments).Map(func(item jsondoc.Value) jsondoc.Value {
			return in(item, fieldLocalPath)
		}))
	}
	return r
}

func (p place) isAbs(path string) bool { return filepath.IsAbs(p.station.ExpandHome(path)) }

// withRelativeArtifact starts a component's artifact at its folder, if it lies there.
func (p place) withRelativeArtifact(r record) record {
	artifact := r.fields.Get(fieldArtifact).Text()
	if r.kind != ports.KindComponent || !p.isAbs(artifact) {
		return r
	}
	if relative, inside := fspath.Within(p.station.Abs(r.fields.Get(fieldLocalPath).Text()), p.station.Abs(artifact)); inside {
		r.fields = r.fields.With(fieldArtifact, jsondoc.NewString(filepath.ToSlash(relative)))
	}
	return r
}

// from gives the place that a path stands for, if a relative one starts at dir.
func (p place) from(dir, path string) string {
	if path = p.station.ExpandHome(path); filepath.IsAbs(path) {
		return path
	}
	// The file is shared between systems, so either slash separates folders.
	return filepath.Join(dir, strings.ReplaceAll(path, `\`, "/"))
}

// fold makes names compare as aliases do, and as ids do on some disks.
func fold(name string) string { return strings.ToLower(name) }
