package release

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/execution"
	"homeboy/domain/jsondoc"
	"homeboy/domain/template"
)

// artifact is a file that the package step made for the publishers.
type artifact struct {
	Path     string `json:"path"`
	Type     string `json:"artifact_type,omitempty"`
	Platform string `json:"platform,omitempty"`
}

// facts is the "release" key of the payload.
func (r *release) facts() jsondoc.Value {
	artifacts, _ := jsondoc.From(append([]artifact{}, r.journal.Artifacts...)) // plain strings always encode
	return jsondoc.NewObject().
		With("version", jsondoc.NewString(r.journal.Version)).
		With("tag", jsondoc.NewString(r.journal.Tag)).
		With("notes", jsondoc.NewString(r.journal.Notes)).
		With("component_id", jsondoc.NewString(r.component.ID)).
		With("local_path", jsondoc.NewString(r.dir)).
		With("artifacts", artifacts)
}

// expand fills {{version}} and {{release.KEY}} in the strings of a config.
func (r *release) expand(config jsondoc.Value) jsondoc.Value {
	values := template.Values{"version": template.Text(r.journal.Version)}
	for _, fact := range r.facts().Members() {
		values["release."+fact.Key] = template.Text(execution.TextOf(fact.Value))
	}
	return expandStrings(config, values)
}

func expandStrings(value jsondoc.Value, values template.Values) jsondoc.Value {
	switch value.Kind() {
	case jsondoc.String:
		return jsondoc.NewString(template.Expand(value.Text(), values))
	case jsondoc.Array:
		return value.Map(func(item jsondoc.Value) jsondoc.Value { return expandStrings(item, values) })
	default:
		for _, member := range value.Members() {
			value = value.With(member.Key, expandStrings(member.Value, values))
		}
		return value
	}
}

// options gives a step's options with this release's values in them.
func (r *release) options(w work) stepOptions {
	w.config = r.expand(w.config)
	options, _ := w.options() // checked when the step was resolved
	return options
}

// parseArtifacts reads the JSON array with which a package action's output ends.
func parseArtifacts(stdout string) ([]artifact, error) {
	if strings.TrimSpace(stdout) == "" {
		return nil, nil
	}
	var listed []struct {
		artifact
		ShortType string `json:"type"`
	}
	rest := stdout
	for !strings.HasPrefix(strings.TrimSpace(rest), "[") || !json.Valid([]byte(rest)) {
		var more bool
		if _, rest, more = strings.Cut(rest, "\n"); !more {
			return nil, errors.New(packageAction + ` must print a JSON array, such as [{"path": "dist/shop.zip"}]`)
		}
	}
	if err := json.Unmarshal([]byte(rest), &listed); err != nil {
		return nil, fmt.Errorf("%s must print an array of objects that have a path: %w", packageAction, err)
	}
	var artifacts []artifact
	for _, one := range listed {
		artifacts = append(artifacts, artifact{Path: one.Path, Type: cmp.Or(one.Type, one.ShortType), Platform: one.Platform})
	}
	if at := slices.IndexFunc(artifacts, func(one artifact) bool { return one.Path == "" }); at >= 0 {
		return nil, fmt.Errorf("artifact %d of %s has no path", at+1, packageAction)
	}
	return artifacts, nil
}
