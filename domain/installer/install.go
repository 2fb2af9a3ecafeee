package installer

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"

	"homeboy/domain/extension"
	"homeboy/domain/fault"
)

// Installed tells what an install did.
type Installed struct {
	ID       string `json:"extension_id"`
	Source   string `json:"source"`
	Path     string `json:"path"`
	Linked   bool   `json:"linked"`
	Revision string `json:"source_revision,omitempty"`
}

// Install clones a repository, unpacks a bundled extension or links a folder.
// An empty id is taken from the source. Setup writes to log.
func (s Service) Install(ctx context.Context, source, id string, log io.Writer) (Installed, error) {
	if strings.TrimSpace(source) == "" {
		return Installed{}, fault.Missing("source")
	}
	from, isFolder := s.classify(source)
	named := from.String()
	from.mayRename = id != ""
	if isFolder {
		named = s.Station.Abs(source)
	}
	id = cmp.Or(extension.NormalID(id), extension.IDFrom(named))
	if !extension.ValidID(id) {
		return Installed{}, fault.Invalid("id", "%q cannot be an extension's id", id).
			Hint("Give --id a plain folder name, with no slash and no leading dot.")
	}
	release, err := s.claim(ctx, id)
	if err != nil {
		return Installed{}, err
	}
	defer release()
	if err := s.checkFree(id); err != nil {
		return Installed{}, err
	}
	done := Installed{ID: id, Source: from.String(), Path: s.Registry.Places(id)[0], Linked: isFolder}
	if isFolder {
		done.Source = source
		return done, s.link(id, named, done.Path, from)
	}
	done.Revision, err = s.copyIn(ctx, id, from, log)
	return done, err
}

func (s Service) classify(source string) (from origin, isFolder bool) {
	switch {
	case isRepository(source):
		return origin{repository: s.addressOf(source)}, false
	case slices.Contains(s.BundledNames(), source) && !s.holdsManifest(source, s.Station.Abs(source)):
		return origin{bundled: source}, false
	}
	return origin{}, true
}

func (s Service) checkFree(id string) error {
	for _, dir := range s.Registry.Places(id) {
		if !s.exists(dir) {
			continue
		}
		refusal := fault.Invalid("id", "extension %q is already installed, at %s", id, dir).With(fault.Details{"id": id})
		if place, err := s.Registry.Locate(id); err == nil && place.Linked {
			return refusal.Hint("It is a link. To replace it, first run `homeboy extension uninstall %s`, which leaves your folder alone.", id)
		}
		return refusal.Hint("Use `homeboy extension update %s` or `homeboy extension uninstall %[1]s`.", id)
	}
	return nil
}

func (s Service) link(id, folder, dir string, from origin) error {
	info, err := s.Files.Stat(folder)
	switch {
	case errors.Is(err, fs.ErrNotExist), err == nil && !info.IsDir():
		return fault.Invalid("source", "%s is not a folder", folder).
			Hint("Give a folder, a git URL or a bundled extension: %s.", strings.Join(s.BundledNames(), ", "))
	case err != nil:
		return fault.IO("read "+folder, err)
	}
	found, err := s.seek(s.sought(id, folder, from), folder, folder)
	if err == nil && found.ID != id {
		err = s.Files.WriteFile(extension.OwnIDFile(dir), []byte(found.ID+"\n"), fileMode)
	}
	if err != nil {
		return err
	}
	return s.Files.Symlink(found.Dir, dir)
}

func (s Service) copyIn(ctx context.Context, id string, from origin, log io.Writer) (revision string, err error) {
	dir := s.Registry.Places(id)[0]
	got, err := s.fetch(ctx, id, dir, from)
	if err != nil {
		return "", err
	}
	if err := s.Files.Rename(got.Dir, dir); err != nil {
		return "", err
	}
	if len(from.repository.secrets) > 0 && from.repository.whole != from.repository.public {
		s.Reporter.Warn("the credentials in the URL were not saved; updates need a git credential helper or an SSH key")
	}
	if err := s.prepare(ctx, id, dir, log); err != nil {
		return "", fault.From(err).Hint("The extension is installed. Mend the cause, then run: homeboy extension setup %s", id)
	}
	return got.receipt.Revision, nil
}
