package sitefile

import (
	"cmp"
	"context"

	"homeboy/domain/fault"
)

// Download reports a copy that was made or that failed.
type Download struct {
	Place
	RemotePath string `json:"remote_path"`
	// LocalPath is as typed, and SavedAs is where the copy is.
	LocalPath string  `json:"local_path"`
	SavedAs   string  `json:"saved_as,omitempty"`
	Recursive bool    `json:"recursive"`
	Success   bool    `json:"success"`
	ExitCode  int     `json:"exit_code"`
	Error     *string `json:"error"`
}

// Download copies the target to a local path, by default the working folder. It
// returns an error only if the copy could not start or was interrupted.
func (s *Service) Download(ctx context.Context, target Target, local string, recursive bool) (Download, error) {
	at, err := s.open(ctx, target)
	if err != nil {
		return Download{}, err
	}
	done := Download{Place: at.Place, RemotePath: at.Path, LocalPath: cmp.Or(local, "."), Recursive: recursive}
	saved, err := s.Copier.Download(ctx, at.site.Host, at.Path, done.LocalPath, recursive)
	switch {
	case fault.Is(err, fault.Interrupted):
		return Download{}, err
	case err != nil:
		reason := err.Error()
		done.ExitCode, done.Error = 1, &reason
	default:
		done.Success, done.SavedAs = true, saved
	}
	return done, nil
}
