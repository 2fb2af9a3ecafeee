package catalog

import (
	"homeboy/domain/jsondoc"
	"homeboy/domain/version"
)

// withDetectedTargets gives version targets to the fields of a new component,
// unless they or its repository have some, and notes in the edit what it found.
func (e *edit) withDetectedTargets(id string, fields jsondoc.Value) (jsondoc.Value, error) {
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
	found, differing := version.Detect(e.files, e.folder(localPath), global.Defaults.VersionCandidates)
	for _, other := range differing {
		e.warn("%s is no version target of %q: it has %s, but %s has %s", other.File, id, other.Version, found[0].File, found[0].Version)
	}
	if e.detected = found; len(found) == 0 {
		return fields, nil
	}
	targets := jsondoc.NewArray()
	for _, target := range found {
		targets = targets.Append(jsondoc.NewObject().With("file", jsondoc.NewString(target.File)).With("pattern", jsondoc.NewString(target.Pattern)))
	}
	return fields.With(field, targets), nil
}
