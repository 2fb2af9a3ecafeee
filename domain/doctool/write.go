package doctool

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"homeboy/domain/docclaim"
	"homeboy/domain/fault"
	"homeboy/domain/fspath"
	"homeboy/domain/textfile"
)

// Written tells which pages were written, or would be in a dry run.
type Written struct {
	Created []string `json:"files_created"`
	Updated []string `json:"files_updated"`
	Hints   []string `json:"hints"`
}

// page is a file that is about to be written.
type page struct {
	// shown is the path that the user is told, and file the one on disk.
	shown, file string
	exists      bool
	content     []byte
}

// place finds name under folder, which users know as shown, and refuses one
// that leads out of it, even through a link.
func (s *Service) place(folder, shown, name string) (page, error) {
	at := page{shown: filepath.ToSlash(filepath.Join(shown, name)), file: filepath.Join(folder, name)}
	way, inside := fspath.Within(s.resolved(folder), s.resolved(at.file))
	if !inside || way == "." || !filepath.IsLocal(name) || strings.HasSuffix(name, "/") {
		return at, fault.Invalid("path", "%q is not a file inside %s", name, shown).
			Hint("Give a relative path that does not leave that folder, by .. or by a link.")
	}
	info, err := s.Files.Lstat(s.resolved(at.file))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return at, nil
	case err != nil:
		return at, fault.IO("examine "+at.shown, err)
	case !info.Mode().IsRegular():
		return at, fault.Invalid("path", "%s is a folder or a broken link, not a file", at.shown).Hint("Move it away, or choose another path.")
	}
	at.exists = true
	return at, nil
}

// resolved follows the links in as much of a path as exists.
func (s *Service) resolved(path string) string {
	if found, err := s.Files.RealPath(path); err == nil {
		return found
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(s.resolved(parent), filepath.Base(path))
	}
	return path
}

// read gives a page's present text, which is empty for a new one.
func (s *Service) read(at page) (text string, form textfile.Form, err error) {
	if at.exists {
		if text, form, err = docclaim.ReadText(s.Files, at.file); err != nil {
			err = fault.IO("read "+at.shown, err)
		}
	}
	return text, form, err
}

// write comes after every page is planned, so that bad input writes nothing.
func (s *Service) write(pages []page, hints []string, dryRun bool) (Written, error) {
	written := Written{Created: []string{}, Updated: []string{}, Hints: append([]string{}, hints...)}
	for i, at := range pages {
		if !dryRun {
			if err := s.Files.WriteFile(at.file, at.content, 0o644); err != nil {
				return Written{}, fault.IO("write "+at.shown, err).
					Hint("%d of %d files were written. Mend the cause and run the command again.", i, len(pages))
			}
		}
		if at.exists {
			written.Updated = append(written.Updated, at.shown)
		} else {
			written.Created = append(written.Created, at.shown)
		}
	}
	if dryRun {
		written.Hints = append(written.Hints, "This was a dry run: nothing was written.")
	}
	return written, nil
}

func kept(at page, why string) string { return fmt.Sprintf("%s was kept, since %s.", at.shown, why) }
