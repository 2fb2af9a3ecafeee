package installer

import (
	"context"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/fspath"
	"homeboy/domain/jsondoc"
)

// origin is where an extension comes from: a bundled name, or else a repository.
type origin struct {
	bundled    string
	repository address
	// mayRename lets the source's only extension be the one that is meant, whatever its id.
	mayRename bool
	// ownID is the id that the source has for an extension that was installed under another.
	ownID string
}

// String is safe to show.
func (o origin) String() string {
	if o.bundled != "" {
		return o.bundled
	}
	return o.repository.public
}

// fetched is an extension in scratch space, with its receipt written.
type fetched struct {
	extension.Extension

	receipt receipt
}

// fetch gets the extension that is meant for the folder dir.
func (s Service) fetch(ctx context.Context, id, dir string, from origin) (got fetched, err error) {
	tree := filepath.Join(workDir(dir), "fetched")
	if err := s.Files.MakeDir(workDir(dir)); err != nil {
		return got, err
	}
	got.receipt = receipt{Format: receiptFormat, Bundled: from.bundled, URL: from.repository.public}
	if from.bundled != "" {
		got.Extension, err = s.unpack(id, from.bundled, tree)
	} else {
		got.Extension, got.receipt.Revision, err = s.clone(ctx, id, from, tree)
	}
	if err == nil && got.ID != id {
		got.receipt.OwnID = got.ID
		got.Extension, err = s.rename(got.Extension, id)
	}
	if err != nil {
		return got, err
	}
	// A receipt that the repository carries describes some other install.
	if err := s.Files.RemoveAll(filepath.Join(got.Dir, receiptName)); err != nil {
		return got, err
	}
	if got.receipt.Files, err = s.fingerprints(got.Dir); err != nil {
		return got, err
	}
	return got, s.writeReceipt(got.Dir, got.receipt)
}

func (s Service) clone(ctx context.Context, id string, source origin, tree string) (found extension.Extension, revision string, err error) {
	from := source.repository
	s.Reporter.Progress(id, "cloning "+from.public)
	if revision, err = s.Git.Clone(ctx, from.whole, tree); err != nil {
		return found, "", from.censor(err)
	}
	if err := s.Git.SetOrigin(ctx, tree, from.public); err != nil {
		return found, "", err
	}
	if tree, err = s.Files.RealPath(tree); err != nil {
		return found, "", err
	}
	if found, err = s.seek(s.sought(id, tree, source), tree, from.public); err != nil {
		return found, "", err
	}
	if found.Dir, err = s.within(tree, found.Dir); err == nil {
		_, err = s.within(found.Dir, found.File)
	}
	if err != nil {
		return found, "", fault.Invalid("source", "in %s, the manifest of %q is behind a link that leaves its folder", from.public, id)
	}
	return found, revision, s.stamp(found.File, "source_url", from.public)
}

// within resolves a path, and refuses one that links lead out of a real folder.
func (s Service) within(folder, path string) (string, error) {
	resolved, err := s.Files.RealPath(path)
	if err != nil {
		return "", err
	}
	if !fspath.Holds(folder, resolved) {
		return "", fs.ErrInvalid
	}
	return resolved, nil
}

func (s Service) stamp(file, key, text string) error {
	data, err := s.Files.ReadFile(file, extension.MaxManifestSize)
	if err == nil {
		data, err = extension.Stamp(file, data, key, text)
	}
	if err != nil {
		return err
	}
	return s.Files.WriteFile(file, data, fileMode)
}

// seek reads the extension id at the top of a tree, else in its folder ID. Errors call the tree shown.
func (s Service) seek(id, tree, shown string) (extension.Extension, error) {
	for _, dir := range []string{tree, filepath.Join(tree, id)} {
		if !s.holdsManifest(id, dir) {
			continue
		}
		found, err := s.Registry.Read(id, dir)
		if err != nil {
			return found, renamed(err, tree, shown)
		}
		return found, nil
	}
	refusal := fault.Invalid("source", "%s has no extension %q: no %[2]s.json or homeboy.json describes one, at its top or in %[2]s/", shown, id)
	offered := s.offered(tree)
	if len(offered) == 0 {
		return extension.Extension{}, refusal.Hint("A manifest needs a name and a version. See: homeboy docs schemas/extension-manifest-schema")
	}
	refusal.Message += "; it offers " + strings.Join(offered, ", ")
	return extension.Extension{}, refusal.With(fault.Details{"available": offered}).Hint("Choose one, as with --id %s.", offered[0])
}

// renamed speaks of a source, and not of the scratch folder that holds its copy.
func renamed(err error, tree, shown string) error {
	known := fault.From(err).With(nil)
	known.Message = strings.ReplaceAll(known.Message, tree, shown)
	for key, value := range known.Details {
		if text, ok := value.(string); ok {
			known.Details[key] = strings.ReplaceAll(text, tree, shown)
		}
	}
	return known
}

// holdsManifest passes over a homeboy.json that describes a component.
func (s Service) holdsManifest(id, dir string) bool {
	file, found := s.Registry.ManifestIn(id, dir)
	if !found || filepath.Base(file) == id+".json" {
		return found
	}
	data, err := s.Files.ReadFile(file, extension.MaxManifestSize)
	if err != nil {
		return true
	}
	document, err := jsondoc.Parse(data)
	return err != nil || slices.ContainsFunc(document.Keys(), func(key string) bool {
		return strings.EqualFold(key, "name") || strings.EqualFold(key, "version")
	})
}

// offered lists the ids that a tree could be installed under.
func (s Service) offered(tree string) (ids []string) {
	entries, _ := s.Files.ReadDir(tree) // The list only adds to an error.
	for _, entry := range entries {
		id, isJSON := strings.CutSuffix(entry.Name(), ".json")
		switch {
		case !extension.ValidID(id):
		case !isJSON && s.holdsManifest(id, filepath.Join(tree, id)):
			ids = append(ids, id)
		case isJSON && !slices.Contains([]string{"package", "package-lock", "composer", "homeboy"}, id):
			if _, err := s.Registry.Read(id, tree); err == nil {
				ids = append(ids, id)
			}
		}
	}
	return ids
}
