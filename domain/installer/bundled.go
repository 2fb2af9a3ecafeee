package installer

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/extension"
	"homeboy/domain/fault"
)

// shipped holds the files of a bundled extension, by path.
type shipped map[string][]byte

// shipped reads the bundled extension name as it would be installed under id.
func (s Service) shipped(id, name string) (shipped, error) {
	if !slices.Contains(s.BundledNames(), name) {
		return nil, fault.Invalid("source", "this release of Homeboy has no bundled extension %q", name)
	}
	files := shipped{}
	return files, fs.WalkDir(s.Bundled, name, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(s.Bundled, path)
		if path = strings.TrimPrefix(path, name+"/"); err == nil && path == name+".json" && id != name {
			path = id + ".json"
			data, err = extension.Stamp(path, data, "id", id)
		}
		files[path] = data
		return err
	})
}

// fingerprints are those that a receipt of the files would hold.
func (files shipped) fingerprints() map[string]string {
	prints := make(map[string]string, len(files))
	for path, data := range files {
		prints[path] = fmt.Sprintf("%x", sha256.Sum256(data))
	}
	return prints
}

func (s Service) write(files shipped, tree string) error {
	for path, data := range files {
		mode := fileMode
		if strings.HasPrefix(path, "scripts/") {
			mode = scriptMode
		}
		if err := s.Files.WriteFile(filepath.Join(tree, filepath.FromSlash(path)), data, mode); err != nil {
			return err
		}
	}
	return nil
}

func (s Service) unpack(id, name, tree string) (extension.Extension, error) {
	files, err := s.shipped(id, name)
	if err == nil {
		err = s.write(files, tree)
	}
	if err != nil {
		return extension.Extension{}, err
	}
	return s.Registry.Read(id, tree)
}

// InstallBundled installs a bundled extension, whatever the working folder holds. Setup writes to log.
func (s Service) InstallBundled(ctx context.Context, name string, log io.Writer) error {
	release, err := s.claim(ctx, name)
	if err != nil {
		return err
	}
	defer release()
	if err := s.checkFree(name); err != nil {
		return err
	}
	_, err = s.copyIn(ctx, name, origin{bundled: name}, log)
	return err
}
