package installer

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"

	"homeboy/domain/extension"
	"homeboy/domain/fault"
)

// Updated tells what an update did.
type Updated struct {
	ID         string `json:"extension_id"`
	URL        string `json:"url"`
	Path       string `json:"path"`
	OldVersion string `json:"old_version"`
	NewVersion string `json:"new_version"`
}

// errNoSource marks an extension that somebody put in place by hand.
var errNoSource = errors.New("has no source_url to update from")

// Update fetches an extension again and sets it up. Unless both succeed, the
// earlier one stays. With force, local edits go to the backups.
func (s Service) Update(ctx context.Context, id string, force bool, log io.Writer) (Updated, error) {
	old, release, err := s.claimInstalled(ctx, id)
	if err != nil {
		return Updated{}, err
	}
	defer release()
	if old.Linked {
		return Updated{}, fault.Invalid("id", "extension %q is a link to a folder of yours, which Homeboy does not update", id).
			Hint("Changes in that folder apply at once. To prepare it again, run: homeboy extension setup %s", id)
	}
	if loaded, err := s.Registry.Read(id, old.Dir); err == nil { // An update may be what mends a manifest.
		old = loaded
	}
	recorded, err := s.readReceipt(old.Dir)
	if err != nil {
		return Updated{}, err
	}
	from, err := s.originOf(ctx, old, recorded)
	if err != nil {
		return Updated{}, err
	}
	got, err := s.fetch(ctx, id, old.Dir, from)
	if err != nil {
		return Updated{}, err
	}
	local, err := s.localFiles(ctx, old.Dir, recorded, got)
	if err != nil {
		return Updated{}, err
	}
	if len(local.edits) > 0 && !force {
		return Updated{}, local.refusal(id)
	}
	if err := s.carryOver(old.Dir, local.kept, got); err != nil {
		return Updated{}, err
	}
	done := Updated{ID: id, URL: from.String(), Path: old.Dir, OldVersion: old.Version, NewVersion: got.Version}
	return done, s.replace(ctx, old, got, local, log)
}

func (s Service) originOf(ctx context.Context, old extension.Extension, recorded *receipt) (origin, error) {
	var url, ownID string
	switch {
	case recorded != nil && recorded.Bundled != "":
		return origin{bundled: recorded.Bundled}, nil
	case recorded != nil:
		url, ownID = cmp.Or(old.SourceURL, recorded.URL), recorded.OwnID
	default:
		// A fork's manifest still names the original, so the clone's own origin comes first.
		cloned, err := s.Git.Origin(ctx, old.Dir)
		if err != nil {
			return origin{}, err
		}
		url = cmp.Or(cloned, old.SourceURL)
	}
	if url != "" {
		return origin{repository: s.addressOf(url), ownID: ownID}, nil
	}
	if _, err := s.Registry.Get(old.ID); err != nil {
		return origin{}, err
	}
	return origin{}, fault.Invalid("id", "extension %q %w", old.ID, errNoSource).
		Hint(`Name its repository: homeboy extension set %s --json '{"source_url": "URL"}'`, old.ID)
}

// replace sets the new folder up in its final place, since setups record
// absolute paths. Moving the previous folder away commits; else tidy puts it back.
func (s Service) replace(ctx context.Context, old extension.Extension, got fetched, local localFiles, log io.Writer) error {
	previous := extension.Previous(old.Dir)
	if err := s.Files.Rename(old.Dir, previous); err != nil {
		return err
	}
	if err := s.Files.Rename(got.Dir, old.Dir); err != nil {
		return err
	}
	if err := s.prepare(ctx, old.ID, old.Dir, log); err != nil {
		return fault.From(err).Hint("The update was undone, and the extension is as it was.")
	}
	if len(local.edits) > 0 || local.unknown {
		if err := s.backUp(previous, "extension", old.ID); err != nil {
			return err
		}
	}
	return s.Files.Rename(previous, filepath.Join(workDir(old.Dir), "replaced"))
}

// backUp copies an extension's folder to backups/KIND/ID, and says so.
func (s Service) backUp(dir, kind, id string) error {
	backup := filepath.Join(s.Station.ConfigDir, "backups", kind, id)
	if err := cmp.Or(s.Files.RemoveAll(backup), s.Trees.CopyTree(dir, backup)); err != nil {
		return fault.IO("back up the extension "+id, err)
	}
	s.Reporter.Warn("the earlier folder, with any edits of yours, is kept in " + backup)
	return nil
}

// Sweep tells what became of each extension in an update of all.
type Sweep struct {
	Updated []Updated `json:"updated"`
	Skipped []string  `json:"skipped"`
	Failed  []Failure `json:"failed,omitempty"`
}

// Failure is an extension that could not be updated.
type Failure struct {
	ID    string `json:"extension_id"`
	Error string `json:"error"`
}

// UpdateAll goes on past failures. It skips links, and extensions with no source.
func (s Service) UpdateAll(ctx context.Context, force bool, log io.Writer) (Sweep, error) {
	sweep := Sweep{Updated: []Updated{}, Skipped: []string{}}
	ids, err := s.Registry.IDs()
	if err != nil {
		return sweep, err
	}
	for _, id := range ids {
		if place, err := s.Registry.Locate(id); err == nil && place.Linked {
			sweep.Skipped = append(sweep.Skipped, id)
			continue
		}
		switch done, err := s.Update(ctx, id, force, log); {
		case err == nil:
			sweep.Updated = append(sweep.Updated, done)
		case ctx.Err() != nil:
			return sweep, ctx.Err()
		case errors.Is(err, errNoSource):
			s.Reporter.Warn(err.Error())
			sweep.Skipped = append(sweep.Skipped, id)
		default:
			sweep.Failed = append(sweep.Failed, Failure{ID: id, Error: err.Error()})
		}
	}
	return sweep, nil
}
