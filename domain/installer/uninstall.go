package installer

import (
	"context"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/storage"
)

// Uninstalled tells what an uninstall removed.
type Uninstalled struct {
	ID        string `json:"extension_id"`
	Path      string `json:"path"`
	WasLinked bool   `json:"was_linked"`
}

// Uninstall deletes an extension's folder, or only the link to it. A folder
// that may hold the user's work goes to the backups first.
func (s Service) Uninstall(ctx context.Context, id string) (Uninstalled, error) {
	place, release, err := s.claimInstalled(ctx, id)
	if err != nil {
		return Uninstalled{}, err
	}
	defer release()
	if s.holdsRecords(id) {
		return Uninstalled{}, fault.Invalid("id", "extension %q is the storage back end in use", id).
			Hint("Move the records first: homeboy config migrate --to filesystem")
	}
	if !place.Linked && s.mayHoldEdits(place.Dir) {
		if err := s.backUp(place.Dir, "uninstalled-extension", id); err != nil {
			return Uninstalled{}, fault.From(err).Hint("Nothing was removed. To do without a backup, delete %s yourself.", place.Dir)
		}
	}
	// The rename removes it at once, however long the deleting takes.
	return Uninstalled{ID: id, Path: place.Dir, WasLinked: place.Linked}, s.Files.Rename(place.Dir, workDir(place.Dir))
}

func (s Service) holdsRecords(id string) bool {
	found, err := s.Registry.Get(id)
	if err != nil || !found.OffersStorage() || storage.IsBuiltin(found.StorageBackend) {
		return false
	}
	current, err := s.Settings.Load()
	return err == nil && current.Storage.Backend == found.StorageBackend
}

// mayHoldEdits is true unless all of a folder can be had again by installing it.
func (s Service) mayHoldEdits(dir string) bool {
	recorded, err := s.readReceipt(dir)
	if err != nil || recorded == nil {
		return true
	}
	now, err := s.survey(dir, *recorded)
	if err != nil {
		return true
	}
	for name, fingerprint := range now.files {
		if fingerprint != recorded.Files[name] {
			return true
		}
	}
	return slices.ContainsFunc(now.extra, func(name string) bool {
		// A lone file among those made may be the user's .env, which an update carried over.
		fromSetup := strings.HasSuffix(name, "/") && under(name, recorded.Made)
		return !fromSetup && !isLitter(name)
	})
}
