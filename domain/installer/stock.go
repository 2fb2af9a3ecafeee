package installer

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path/filepath"

	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// NewRegistry returns a workstation's extensions, backed by the bundled ones.
func NewRegistry(station ports.Workstation, files ports.Files, bundled Bundled, reporter ports.Reporter) *extension.Registry {
	registry := extension.NewRegistry(station, files)
	registry.Supply(stock{Service{Station: station, Registry: registry, Files: files, Bundled: bundled}}, reporter)
	return registry
}

// stock lends bundled extensions from the cache, and never changes the config
// folder. So commands that only read stay so, and two releases can share it.
type stock struct{ Service }

// Manifests implements extension.Stock.
func (s stock) Manifests() map[string][]byte {
	manifests := map[string][]byte{}
	for _, name := range s.BundledNames() {
		manifests[name], _ = fs.ReadFile(s.Bundled, name+"/"+name+".json") // They are part of the program.
	}
	return manifests
}

// Lend implements extension.Stock.
func (s stock) Lend(id string) (string, error) {
	files, err := s.shipped(id, id)
	if err != nil {
		return "", err
	}
	dir, err := s.cached(id, files)
	if err != nil {
		return "", fault.IO("unpack the bundled extension "+id, err).Hint("Make that folder writable, or run: homeboy extension install %s", id)
	}
	return dir, nil
}

// Current implements extension.Stock.
func (s stock) Current(id, dir string) string {
	if files := s.successor(id, dir); files != nil && !s.mayHoldEdits(dir) {
		if lent, err := s.cached(id, files); err == nil { // Otherwise Outdated tells.
			return lent
		}
	}
	return dir
}

// Outdated implements extension.Stock.
func (s stock) Outdated(installed extension.Extension) string {
	if s.successor(installed.ID, installed.Dir) == nil {
		return ""
	}
	if !s.mayHoldEdits(installed.Dir) {
		return fmt.Sprintf("Homeboy cannot write to %s; update it with: homeboy extension update %s", s.Station.CacheDir, installed.ID)
	}
	return "you have edited it; to replace it, and keep your copy under backups/extension/, run: homeboy extension update " + installed.ID + " --force"
}

// successor gives this release's files for a folder that another release installed, or nil.
func (s Service) successor(id, dir string) shipped {
	recorded, err := s.readReceipt(dir)
	if err != nil || recorded == nil || recorded.Bundled == "" {
		return nil
	}
	files, err := s.shipped(id, recorded.Bundled)
	if err != nil || maps.Equal(files.fingerprints(), recorded.Files) {
		return nil
	}
	return files
}

// cached gives a folder that is named for its content, and so is never replaced under another run.
func (s Service) cached(id string, files shipped) (string, error) {
	prints := files.fingerprints()
	digest := sha256.Sum256(fmt.Append(nil, prints))
	dir := filepath.Join(s.Station.CacheDir, "extensions", fmt.Sprintf("%x", digest[:8]), id)
	if s.exists(dir) {
		return dir, s.mend(files, dir)
	}
	scratch := dir + "." + rand.Text()
	defer func() { _ = s.Files.RemoveAll(scratch) }()
	if err := s.write(files, scratch); err != nil {
		return "", err
	}
	if err := s.Files.Rename(scratch, dir); err != nil && !s.exists(dir) { // Another run may have come first.
		return "", err
	}
	return dir, nil
}

// mend puts back the files that a cleaner of caches has removed.
func (s Service) mend(files shipped, dir string) error {
	missing := maps.Clone(files)
	maps.DeleteFunc(missing, func(path string, _ []byte) bool { return s.exists(filepath.Join(dir, filepath.FromSlash(path))) })
	return s.write(missing, dir)
}

// catchUp replaces another release's untouched copy, so that an edit starts from the version in use.
func (s Service) catchUp(ctx context.Context, place extension.Extension) error {
	if place.Linked || s.successor(place.ID, place.Dir) == nil || s.mayHoldEdits(place.Dir) {
		return nil
	}
	from, err := s.readReceipt(place.Dir)
	if err != nil {
		return err
	}
	got, err := s.fetch(ctx, place.ID, place.Dir, origin{bundled: from.Bundled})
	if err != nil {
		return err
	}
	return s.replace(ctx, place, got, localFiles{}, io.Discard)
}
