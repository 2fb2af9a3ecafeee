package changelog

import (
	"cmp"
	"context"
	"path/filepath"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// Started is the outcome of Init.
type Started struct {
	Written

	InitialVersion   string `json:"initial_version"`
	NextSectionLabel string `json:"next_section_label"`
	Created          bool   `json:"created"`
	Configured       bool   `json:"configured"`
}

// Init starts a changelog at the current version, in file if that is not "".
// With configure it saves changelog_target, and adopts a file that is there.
func (k Keeper) Init(ctx context.Context, of component.Component, file string, configure bool) (Started, error) {
	var (
		outcome Started
		err     error
	)
	outcome.Written, err = k.locked(ctx, of, func(dir string) (Written, error) {
		log, err := k.startingPoint(ctx, dir, of, file, configure)
		if err != nil {
			return Written{}, err
		}
		// An adopted file gains no release, so it needs no version.
		if outcome.InitialVersion, err = k.current(dir, of); err != nil && !log.Exists {
			return Written{}, err
		}
		outcome.NextSectionLabel, outcome.Created, file = log.Label, !log.Exists, log.File
		if log.Exists {
			log.Configured = true
			if err := log.writable(); err != nil {
				return Written{}, err
			}
			return k.write(of, log, log.WithNext())
		}
		return k.write(of, log, log.Start(outcome.InitialVersion, k.Now()))
	})
	if err != nil || !configure {
		return outcome, err
	}
	patch := jsondoc.NewObject().With("changelog_target", jsondoc.NewString(filepath.ToSlash(file)))
	_, err = k.Editor.Set(ctx, ports.KindComponent, of.ID, patch)
	outcome.Configured = err == nil
	return outcome, err
}

func (k Keeper) startingPoint(ctx context.Context, dir string, of component.Component, file string, adopt bool) (Changelog, error) {
	own := k.Finder.Locate(dir, of)
	place := k.Finder.locate(dir, cmp.Or(file, own.File))
	for _, taken := range []Location{place, own} {
		if taken.Exists && !adopt {
			return Changelog{}, fault.Invalid("changelog", "the component %q already has the changelog %s", of.ID, taken.Path).
				Hint("Add to it with `homeboy changelog add`, or pass --configure to adopt a file or switch to another.")
		}
	}
	if info, err := k.Files.Stat(place.Path); err == nil && info.IsDir() {
		return Changelog{}, fault.Invalid("path", "%s is a folder", place.Path).Hint("Name the changelog's file, such as docs/CHANGELOG.md.")
	}
	return k.Finder.readAt(ctx, place, of)
}
