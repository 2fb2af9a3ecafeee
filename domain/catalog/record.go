package catalog

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/fleet"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/domain/server"
	"homeboy/domain/shape"
	"homeboy/ports"
)

// The fields that the catalog itself gives meaning to.
const (
	fieldID           = "id"
	fieldAliases      = "aliases"
	fieldLocalPath    = "local_path"
	fieldRemotePath   = "remote_path"
	fieldServerID     = "server_id"
	fieldComponentIDs = "component_ids"
	fieldAttachments  = "components"
	fieldOverrides    = "component_overrides"
	fieldProjectIDs   = "project_ids"
	fieldDatabase     = "database"
)

// record is a component, project, server or fleet as its owner wrote it.
type record struct {
	kind ports.Kind
	id   string
	// fields is in today's spelling and of the right types, with no id and no defaults.
	fields jsondoc.Value
	// repository is the folder of a component that has no stored record.
	repository string
	// unused describes the keys of that repository's file that have no effect.
	unused []string
	// workspace is the file of a record that the store only passes on.
	workspace string
}

func (r record) String() string { return fmt.Sprintf("%s %q", r.kind, r.id) }

// document is the record's fields with its id first.
func (r record) document() jsondoc.Value {
	id := jsondoc.Member{Key: fieldID, Value: jsondoc.NewString(r.id)}
	return jsondoc.NewObject(append([]jsondoc.Member{id}, r.fields.Members()...)...)
}

// body is what the store keeps.
func (r record) body() []byte {
	if r.kind == ports.KindServer || r.kind == ports.KindFleet {
		return r.document().Pretty()
	}
	return r.fields.Pretty()
}

func (r record) with(field string, value jsondoc.Value) record {
	r.fields = r.fields.With(field, value)
	return r
}

func (r record) texts(field string) []string {
	texts := []string{}
	for _, item := range r.fields.Get(field).Items() {
		texts = append(texts, item.Text())
	}
	return texts
}

func idsOf(records []record) []string {
	ids := make([]string, len(records))
	for i, found := range records {
		ids[i] = found.id
	}
	return ids
}

// distinct drops repeats and keeps the order.
func distinct(ids []string) []string {
	seen := make(map[string]bool, len(ids))
	return slices.DeleteFunc(slices.Clone(ids), func(id string) bool {
		repeated := seen[id]
		seen[id] = true
		return repeated
	})
}

func lazyShapes() map[ports.Kind]func() *shape.Shape {
	return map[ports.Kind]func() *shape.Shape{
		ports.KindComponent: sync.OnceValue(shape.Of[component.Component]),
		ports.KindProject:   sync.OnceValue(shape.Of[project.Project]),
		ports.KindServer:    sync.OnceValue(shape.Of[server.Server]),
		ports.KindFleet:     sync.OnceValue(shape.Of[fleet.Fleet]),
	}
}

// Shape describes the fields of a kind of record.
func (c *Catalog) Shape(kind ports.Kind) *shape.Shape { return c.shapes[kind]() }

// modernize brings a whole document to today's spelling.
func (c *Catalog) modernize(kind ports.Kind, document jsondoc.Value) jsondoc.Value {
	if kind == ports.KindComponent {
		document = component.Modernize(document)
	}
	return c.Shape(kind).Respell(document)
}

// parse reads a stored document. The id inside it, if any, does not count.
func (c *Catalog) parse(kind ports.Kind, stored ports.Document) (record, error) {
	if stored.Err != nil {
		return record{}, unreadable(stored.Location, stored.Err, ports.MaxDocumentSize)
	}
	fields, err := c.parseFields(kind, stored.Body, fieldID)
	if err != nil {
		return record{}, damaged(stored.Location, err).Hint("Earlier versions of records are under backups/ in the config folder.")
	}
	found := record{kind: kind, id: stored.ID, fields: fields}
	if stored.Shared {
		found.workspace = stored.Location
	}
	return found, nil
}

func (c *Catalog) parseFields(kind ports.Kind, data []byte, ignored ...string) (jsondoc.Value, error) {
	document, err := jsondoc.Parse(data)
	if err != nil {
		return jsondoc.Value{}, err
	}
	fields := c.modernize(kind, document.Without(ignored...))
	err = c.Shape(kind).Check(fields)
	if mismatch, ok := errors.AsType[*shape.MismatchError](err); ok {
		line, column := mismatch.Value.Position(data)
		err = fmt.Errorf("line %d, column %d: %w", line, column, mismatch)
	}
	return fields, err
}

func unreadable(location string, err error, limit int) error {
	if errors.Is(err, ports.ErrTooLarge) {
		return damaged(location, fmt.Errorf("it is larger than the limit of %d MiB", limit>>20))
	}
	return fault.IO("read "+location, err)
}

func damaged(location string, err error) *fault.Error {
	return fault.New(fault.ConfigInvalidJSON, "cannot use %s: %w", location, err).
		With(fault.Details{"path": location, "error": err.Error()}).
		Hint("Mend it in an editor. Homeboy has left it as it is.")
}
