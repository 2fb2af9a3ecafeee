package snapshot

import (
	"context"

	"homeboy/domain/fault"
	"homeboy/domain/transfer"
)

// checkUploads finds what would stop the uploads, while nothing has changed.
func (s *Service) checkUploads(ctx context.Context, sites ...*site) error {
	for _, one := range sites {
		id := one.project.ID
		if one.install.ConfigFile == "" {
			return fault.Invalid("uploads", "there is no WordPress at %s to tell where the uploads of %s are", one.base, id).
				Hint("Send them by their paths, with: homeboy transfer --update")
		}
		// In a transfer the name would mean the server.
		if namesake, err := s.Catalog.Server(ctx, id); err == nil && namesake.ID != one.project.ServerID {
			return fault.Invalid("uploads", "project %q has the name of a server that it is not on", id).Hint("Rename one of them.")
		}
	}
	return nil
}

func (s *Service) sendUploads(ctx context.Context, from, to *site, copied *Copied) {
	if !from.install.HasUploads(ctx) {
		s.Reporter.Warn(from.project.ID + " has no folder " + from.install.Uploads() + ", so no uploads are sent")
		return
	}
	outcome, err := s.Transfers.Transfer(ctx, transfer.Request{
		Source: from.project.ID + ":" + from.install.Uploads() + "/", Destination: to.project.ID + ":" + to.install.Uploads(),
		Update: true, DryRun: copied.DryRun,
	})
	if err != nil {
		outcome.Error = err.Error()
	}
	if copied.Uploads = &outcome; !outcome.Success {
		copied.Problems = append(copied.Problems, "the uploads were not sent: "+outcome.Error)
	}
}
