package baseline

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

const (
	section  = "baselines"
	fileMode = 0o644
)

// Store reads and writes baselines by the name of their check, such as "lint".
type Store struct {
	Files ports.Files
	Clock ports.Clock
}

// Path is the file that holds the baselines of the component in dir.
func Path(dir string) string { return filepath.Join(dir, catalog.RepositoryFile) }

// Load returns a baseline, or nil if there is none. A damaged one is an error.
func (s *Store) Load(dir, check string) (*Baseline, error) {
	content, err := s.read(Path(dir))
	if content == nil {
		return nil, err
	}
	return Parse(Path(dir), content, check)
}

// Parse is Load for the content of a homeboy.json, such as one from git's history.
func Parse(path string, content []byte, check string) (*Baseline, error) {
	document, err := parseFile(path, content, check)
	entry := document.Get(section, check)
	if err != nil || entry.IsNull() {
		return nil, err
	}
	var found Baseline
	if err := entry.Decode(&found); err != nil {
		return nil, Damaged(path, check, err)
	}
	return &found, nil
}

// Damaged words the refusal of a baseline that cannot be understood.
func Damaged(path, check string, cause error) error {
	return fault.InvalidValue(section+"."+check, path, "%s.%s in %s is damaged: %v", section, check, path, cause).
		Hint("Save a new one with --baseline, or run with --ignore-baseline.")
}

// Save records fingerprints and metadata for a component, and leaves the rest
// of the file as it is. If they are already recorded, it writes nothing.
func (s *Store) Save(ctx context.Context, dir, check, componentID string, fingerprints []string, metadata jsondoc.Value) error {
	path := Path(dir)
	unlock, err := s.Files.Lock(ctx, path)
	if err != nil {
		return fault.IO("lock "+path, err)
	}
	defer unlock()
	content, err := s.read(path)
	if err != nil {
		return err
	}
	if content == nil {
		// Without an id, the file would describe a component named after its folder.
		content = jsondoc.NewObject().With("id", jsondoc.NewString(componentID)).Pretty()
	}
	updated, err := withEntry(path, content, check, Baseline{
		Format: Format, CreatedAt: s.Clock().UTC().Format(time.RFC3339), ContextID: componentID,
		ItemCount: len(fingerprints), Fingerprints: slices.Sorted(slices.Values(fingerprints)), Metadata: metadata,
	})
	if updated == nil {
		return err
	}
	if err := s.Files.WriteFile(path, updated, fileMode); err != nil {
		return fault.IO("write "+path, err)
	}
	return nil
}

// withEntry returns a file's new content, or nil if it needs no change.
func withEntry(path string, content []byte, check string, saved Baseline) ([]byte, error) {
	document, err := parseFile(path, content, check)
	if err != nil {
		return nil, err
	}
	entry := document.Get(section, check)
	var old Baseline
	if entry.Decode(&old) == nil && entry.Has("created_at") && old.ItemCount == saved.ItemCount &&
		slices.Equal(old.Fingerprints, saved.Fingerprints) && old.Metadata.Equal(saved.Metadata) {
		return nil, nil
	}
	saved.Fingerprints = append([]string{}, saved.Fingerprints...) // Homeboy 0.76 cannot read null there.
	fields, err := jsondoc.From(saved)
	if err != nil {
		return nil, err
	}
	for _, field := range fields.Members() {
		entry = entry.With(field.Key, field.Value)
	}
	return jsondoc.Rewrite(content, document.With(section, document.Get(section).With(check, entry)))
}

// read returns nil for a file that does not exist.
func (s *Store) read(path string) ([]byte, error) {
	content, err := s.Files.ReadFile(path, jsondoc.MaxBytes)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fault.IO("read "+path, err)
	}
	return content, nil
}

// parseFile refuses a file in which a check's baseline can be neither read nor replaced.
func parseFile(path string, content []byte, check string) (jsondoc.Value, error) {
	document, err := jsondoc.Parse(content)
	if err != nil {
		return document, fault.New(fault.ConfigInvalidJSON, "%s is not valid JSON: %w", path, err).
			With(fault.Details{"path": path, "error": err.Error()}).Hint("Mend the file, or restore it from git.")
	}
	if all := document.Get(section); document.Kind() != jsondoc.Object || !all.IsNull() && all.Kind() != jsondoc.Object {
		return document, fault.InvalidValue(section, path, "%s and its %q must be objects", path, section).
			Hint("Mend the file, or restore it from git.")
	}
	format := document.Get(section, check, "format").Text()
	if number, err := strconv.ParseFloat(format, 64); err == nil && number > Format {
		return document, fault.InvalidValue(section+"."+check+".format", format,
			"the %s baseline in %s has format %s, and this Homeboy reads up to %d", check, path, format, Format).
			Hint("Upgrade Homeboy, or run with --ignore-baseline.")
	}
	return document, nil
}
