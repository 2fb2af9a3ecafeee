package audit

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/auditrules"
	"homeboy/domain/component"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
)

// subject is what is audited.
type subject struct {
	component.Component

	root       string
	rules      auditrules.Rules
	extensions []extension.Extension
	// unloaded says why the rules of some linked extensions are missing.
	unloaded []string
}

func (r *run) findSubject(ctx context.Context) (found subject, err error) {
	if found.Component, found.root, err = r.locate(ctx); err != nil {
		return subject{}, err
	}
	for _, id := range slices.Sorted(maps.Keys(found.Extensions)) {
		// Most of an audit needs no extension, so a machine without one can still run it.
		linked, err := r.Extensions.Linked(map[string]component.ExtensionLink{id: found.Extensions[id]})
		if found.extensions = append(found.extensions, linked...); err != nil {
			found.unloaded = append(found.unloaded, fmt.Sprintf("The audit rules of extension %s were not applied: %v", id, err))
		}
	}
	found.rules, err = auditrules.Load(r.Files, found.root)
	return found, err
}

func (r *run) locate(ctx context.Context) (component.Component, string, error) {
	folder := r.Station.Abs(r.Target)
	info, err := r.Files.Stat(folder)
	exists := err == nil
	switch isFolder := exists && info.IsDir(); {
	case r.Target == "":
		return component.Component{}, "", fault.Missing("TARGET").Hint("Name a folder, such as `.`, or a component.")
	case isFolder && r.Path == "":
		return r.inFolder(ctx, filepath.Base(folder), folder)
	case isFolder:
		return r.movedTo(ctx, filepath.Base(folder))
	case r.Path != "":
		return r.movedTo(ctx, r.Target)
	}
	found, err := r.Catalog.Component(ctx, r.Target)
	if exists && err != nil {
		return found, "", fault.Invalid("target", "%s is not a folder", folder).Hint("Audit the folder that holds it.")
	}
	if err != nil && strings.ContainsAny(r.Target, `/\`) {
		return found, "", fault.Invalid("target", "there is no folder %s", folder).Hint("Name a folder, such as `.`, or a component.")
	}
	if err != nil {
		return found, "", err
	}
	root, err := r.Catalog.LocalDir(ctx, found)
	return found, root, err
}

func (r *run) movedTo(ctx context.Context, id string) (component.Component, string, error) {
	root := r.Station.Abs(r.Path)
	found, err := r.Catalog.ComponentAt(ctx, id, root)
	if fault.Is(err, fault.ConfigNotFound) {
		return r.inFolder(ctx, id, root)
	}
	return found, root, err
}

// inFolder takes the settings of the component that lives in a folder, if one does.
func (r *run) inFolder(ctx context.Context, id, root string) (component.Component, string, error) {
	found, err := r.Catalog.ComponentAt(ctx, "", root)
	if fault.Is(err, fault.MissingArgument) {
		err = nil
	}
	found.ID, found.LocalPath = id, root
	return found, root, err
}
