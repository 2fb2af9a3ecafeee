// Package installer adds, updates, prepares and removes extensions.
//
// Whatever it fetches is made ready in a hidden folder beside its place, and
// arrives by a rename, so neither a failure nor a kill leaves half of it.
package installer

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"time"

	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/settings"
	"homeboy/ports"
)

// lockWait is how long a command waits for another that works on the same extension.
const lockWait = time.Minute

// Bundled holds one folder for each extension that ships with Homeboy.
type Bundled fs.FS

// Service manages the installed extensions.
type Service struct {
	Station  ports.Workstation
	Registry *extension.Registry
	Contexts *execution.Builder
	Settings *settings.File
	Files    ports.Files
	Trees    ports.TreeCopier
	Git      ports.Cloner
	Reporter ports.Reporter
	Bundled  Bundled
}

// workDir is scratch space on the same filesystem as an extension's folder.
func workDir(dir string) string {
	return filepath.Join(filepath.Dir(dir), "."+filepath.Base(dir)+".work")
}

// claim shuts other commands out of an extension, and clears up after a killed one.
func (s Service) claim(ctx context.Context, id string) (release func(), err error) {
	waiting, cancel := context.WithTimeout(ctx, lockWait)
	defer cancel()
	// The extension's own path may be a link, which the lock would follow.
	unlock, err := s.Files.Lock(waiting, workDir(s.Registry.Places(id)[0]))
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, fault.IO("change the extension "+id, ports.ErrStoreBusy).Hint("Try again when the other homeboy has finished.")
	}
	if err != nil {
		return nil, err
	}
	if err := s.tidy(id); err != nil {
		unlock()
		return nil, err
	}
	return func() {
		if err := s.tidy(id); err != nil {
			s.Reporter.Warn(err.Error())
		}
		unlock()
	}, nil
}

// tidy undoes an update that did not finish, and removes scratch space.
func (s Service) tidy(id string) error {
	s.Registry.Forget(id)
	for _, dir := range s.Registry.Places(id) {
		var err error
		if previous := extension.Previous(dir); s.exists(previous) {
			if err = s.Files.RemoveAll(dir); err == nil {
				err = s.Files.Rename(previous, dir)
			}
		}
		if !s.exists(dir) {
			err = errors.Join(err, s.Files.RemoveAll(extension.OwnIDFile(dir)))
		}
		if err = errors.Join(err, s.Files.RemoveAll(workDir(dir))); err != nil {
			return fault.IO("tidy up the extension "+id, err)
		}
	}
	return nil
}

// claimInstalled is claim for an extension that must be there, though it need not load.
func (s Service) claimInstalled(ctx context.Context, id string) (place extension.Extension, release func(), err error) {
	if _, err := s.Registry.Locate(id); err != nil {
		return place, nil, err
	}
	if release, err = s.claim(ctx, id); err != nil {
		return place, nil, err
	}
	if place, err = s.Registry.Locate(id); err != nil {
		release()
		return place, nil, err
	}
	return place, release, nil
}

func (s Service) exists(path string) bool {
	_, err := s.Files.Lstat(path)
	return err == nil
}
