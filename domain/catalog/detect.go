package catalog

import (
	"cmp"
	"context"

	"homeboy/domain/jsondoc"
	"homeboy/domain/version"
)

// withDetectedTargets gives version targets to the fields of a new component,
// unless they or its repository have some, and notes in the edit what it found.
func (e *edit) withDetectedTargets(ctx context.Context, id string, fields jsondoc.Value) (jsondoc.Value, error) {
	const field = "version_targets"
	localPath := fields.Get(fieldLocalPath).Text()
	if e.folder(localPath) == "" || !fields.Get(field).IsNull() {
		return fields, nil
	}
	// A damaged homeboy.json may hold targets, and is reported when the record is shown.
	described, _, damage := e.describedAt(localPath)
	if mayHaveTargets := damage != nil || !described.fields.Get(field).IsNull(); mayHaveTargets {
		return fields, nil
	}
	global, err := e.settings.Load()
	if err != nil {
		return fields, err
	}
	tagFormat := cmp.Or(fields.Get("tag_format").Text(), described.fields.Get("tag_format").Text())
	found := version.Search{
		Files: e.files, History: e.history, Candidates: global.Defaults.VersionCandidates,
		Owner: version.TagOwner{Format: tagFormat, Names: []string{id}},
	}.In(ctx, e.folder(localPath))
	for _, note := range found.Notes(id) {
		e.warn("%s", note)
	}
	if e.detected = &found; len(found.Targets) == 0 {
		return fields, nil
	}
	targets, err := jsondoc.From(found.Stored())
	return fields.With(field, targets), err
}
