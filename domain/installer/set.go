package installer

import (
	"cmp"
	"context"
	"slices"

	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
)

// Changed tells what a patch set.
type Changed struct {
	ID     string   `json:"extension_id"`
	Fields []string `json:"updated_fields"`
}

// Set merges a patch into a manifest file. With no id, the patch's finds the extension.
func (s Service) Set(ctx context.Context, id string, patch extension.Patch) (Changed, error) {
	if patch.Fields.Kind() != jsondoc.Object {
		return Changed{}, fault.Invalid("spec", "the patch must be an object, not %s", patch.Fields.Kind())
	}
	stated := patch.Fields.Get("id")
	if id = cmp.Or(id, stated.Text()); id == "" {
		return Changed{}, fault.Missing("id").Hint(`Name the extension, or give the patch an "id".`)
	}
	place, release, err := s.claimInstalled(ctx, id)
	if err != nil {
		return Changed{}, err
	}
	defer release()
	if !stated.IsNull() && stated.Text() != id {
		return Changed{}, fault.Invalid("id", "the spec has the id %s, but the command names %q", stated, id).
			Hint("An extension's id is the name of its folder. Leave the id out of the spec.")
	}
	if !stated.IsNull() {
		patch.Fields = patch.Fields.Without("id")
	}
	if len(patch.Fields.Members()) == 0 {
		return Changed{}, fault.Invalid("spec", "the patch changes nothing")
	}
	if err := s.catchUp(ctx, place); err != nil {
		return Changed{}, err
	}
	file, data, err := s.Registry.Source(id, place.Dir)
	if err == nil {
		data, err = patch.Apply(s.Registry.OwnID(id, place.Dir), file, data)
	}
	if err != nil {
		return Changed{}, err
	}
	return Changed{ID: id, Fields: slices.Sorted(slices.Values(patch.Fields.Keys()))}, s.Files.WriteFile(file, data, fileMode)
}
