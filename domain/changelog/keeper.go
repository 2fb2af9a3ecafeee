package changelog

import (
	"bytes"
	"context"
	"path/filepath"
	"regexp"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/version"
	"homeboy/ports"
)

// Keeper changes the changelogs of components.
type Keeper struct {
	Finder   Finder
	Editor   *catalog.Editor
	Versions *version.Reader
	Files    ports.Files
	Now      ports.Clock
}

// Written is what every change reports.
type Written struct {
	ComponentID   string `json:"component_id"`
	ChangelogPath string `json:"changelog_path"`
	Changed       bool   `json:"changed"`
}

// Addition is the outcome of Add.
type Addition struct {
	Written

	NextSectionLabel string   `json:"next_section_label"`
	Messages         []string `json:"messages"`
	ItemsAdded       int      `json:"items_added"`
	SubsectionType   Type     `json:"subsection_type,omitempty"`
}

// Finalized is the outcome of Finalize.
type Finalized struct {
	Written

	Version string `json:"version"`
}

// Show reads a component's changelog, which must exist.
func (k Keeper) Show(ctx context.Context, of component.Component) (Changelog, error) {
	dir, err := k.Finder.Catalog.LocalDir(ctx, of)
	if err != nil {
		return Changelog{}, err
	}
	log, err := k.Finder.Read(ctx, dir, of)
	if err == nil && !log.Exists {
		err = fault.Invalid("changelog_target", "the component %q has no changelog", of.ID).Hint("Start one with: homeboy changelog init %s", of.ID)
	}
	return log, err
}

// Add appends entries to a component's next section.
func (k Keeper) Add(ctx context.Context, of component.Component, kind Type, messages []string) (Addition, error) {
	addition := Addition{Messages: messages, SubsectionType: kind}
	var err error
	addition.Written, err = k.change(ctx, of, func(_ string, log Changelog) (edited Document, err error) {
		addition.NextSectionLabel = log.Label
		edited, addition.ItemsAdded, err = log.Add(kind, messages...)
		return edited, err
	})
	return addition, err
}

// Finalize turns a component's next section into a release. The argument is a
// version, or a bump of the current one.
func (k Keeper) Finalize(ctx context.Context, of component.Component, bumpOrVersion string) (Finalized, error) {
	var (
		outcome Finalized
		err     error
	)
	outcome.Written, err = k.change(ctx, of, func(dir string, log Changelog) (edited Document, err error) {
		if outcome.Version, err = k.wanted(dir, of, bumpOrVersion); err != nil {
			return edited, err
		}
		if newest, ahead := log.Ahead(outcome.Version); ahead {
			return edited, fault.Invalid("version", "the changelog is already at %s, which is later than %s", newest, outcome.Version).
				Hint("Give a version above %s.", newest)
		}
		edited, _, err = log.Finalize(outcome.Version, k.Now())
		return edited, err
	})
	return outcome, err
}

func (k Keeper) wanted(dir string, of component.Component, bumpOrVersion string) (string, error) {
	if regexp.MustCompile(`^v?` + versionPattern + `$`).MatchString(bumpOrVersion) {
		return strings.TrimPrefix(bumpOrVersion, "v"), nil
	}
	bump, err := version.ParseBump(bumpOrVersion)
	if err != nil {
		return "", fault.Invalid("version", "%q is neither a bump nor a version", bumpOrVersion).Hint("Give patch, minor, major or X.Y.Z.")
	}
	current, err := k.current(dir, of)
	if err != nil {
		return "", err
	}
	return version.Next(current, bump, "")
}

func (k Keeper) current(dir string, of component.Component) (string, error) {
	sites, problems := k.Versions.Current(dir, of)
	return sites.Version(), fault.Several(problems)
}

// change reads, edits and writes under a lock, so that parallel runs lose no entry.
func (k Keeper) change(ctx context.Context, of component.Component, edit func(dir string, log Changelog) (Document, error)) (Written, error) {
	return k.locked(ctx, of, func(dir string) (Written, error) {
		log, err := k.Finder.Read(ctx, dir, of)
		if err != nil {
			return Written{}, err
		}
		if err := log.writable(); err != nil {
			return Written{}, err
		}
		if current, err := k.current(dir, of); err == nil {
			log = log.At(current)
		}
		edited, err := edit(dir, log)
		if err != nil {
			return Written{}, err
		}
		return k.write(of, log, edited)
	})
}

func (k Keeper) locked(ctx context.Context, of component.Component, work func(dir string) (Written, error)) (Written, error) {
	dir, err := k.Finder.Catalog.LocalDir(ctx, of)
	if err != nil {
		return Written{}, err
	}
	unlock, err := k.Files.Lock(ctx, filepath.Clean(k.Finder.Locate(dir, of).Path))
	if err != nil {
		return Written{}, err
	}
	defer unlock()
	return work(dir)
}

func (k Keeper) write(of component.Component, log Changelog, edited Document) (Written, error) {
	const mode = 0o644
	content, err := log.Encode(edited)
	if err != nil {
		return Written{}, err
	}
	written := Written{ComponentID: of.ID, ChangelogPath: log.Path, Changed: !bytes.Equal(content, log.Original)}
	if written.Changed {
		if err := k.Files.WriteFile(log.Path, content, mode); err != nil {
			return Written{}, fault.IO("write "+log.Path, err)
		}
	}
	return written, nil
}
