package deploy

import (
	"context"
	"fmt"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/artifact"
	"homeboy/domain/catalog"
	"homeboy/domain/catalog/workspace"
	"homeboy/domain/component"
	"homeboy/domain/suggest"
	"homeboy/domain/target"
)

// needsBase is true where a site must be there already, so that a base path which
// is not can only be a typing error.
func (r *run) needsBase(j *job) bool { return r.request.from != "" || j.prover != nil }

// noteMissingParent points out what a mistyped remote_path looks like.
func (j *job) noteMissingParent(state *target.State, fate string) {
	if state.MissingParent == "" || state.BaseMissing {
		return
	}
	if near := suggest.Near(path.Base(state.MissingParent), state.Siblings); len(near) > 0 {
		j.warn("the folder %s, above the target, %s; did remote_path mean %s?", state.MissingParent, fate, path.Join(path.Dir(state.MissingParent), near[0]))
	}
}

// warnOfUnknownEvents speaks once, however many sites have the component.
func (r *run) warnOfUnknownEvents(ctx context.Context, of component.Component) {
	events := component.HookEvents()
	for _, event := range slices.Sorted(maps.Keys(of.Hooks)) {
		key := [2]string{of.ID, event}
		if len(of.Hooks[event]) == 0 || slices.Contains(events, event) || slices.Contains(r.unknownEvents, key) {
			continue
		}
		r.unknownEvents = append(r.unknownEvents, key)
		// The catalog has warned of those in a homeboy.json, as it read the file.
		unused, _ := r.Catalog.Unused(ctx, of) // at worst, it is said twice
		if slices.ContainsFunc(unused, func(said string) bool {
			return strings.Contains(said, catalog.RepositoryFile) && strings.Contains(said, strconv.Quote(event))
		}) {
			continue
		}
		advice := "the events are " + strings.Join(events, ", ")
		if near := suggest.Near(event, events); len(near) > 0 {
			advice = "did you mean " + near[0] + "?"
		}
		r.Reporter.Warn(fmt.Sprintf("component %q has hooks for the unknown event %q, which never run; %s", of.ID, event, advice))
	}
}

// privateFiles lists Homeboy's own config and the .env files, but for mere samples.
func privateFiles(in *artifact.Artifact) (private []string) {
	for _, entry := range in.Entries {
		name := path.Base(entry.Path)
		isEnv := strings.HasPrefix(name+".", ".env.") && !slices.Contains([]string{".example", ".sample", ".dist", ".template"}, path.Ext(name))
		if entry.Kind != artifact.Folder && (isEnv || name == catalog.RepositoryFile || name == workspace.FileName) {
			private = append(private, entry.Path)
		}
	}
	return private
}
