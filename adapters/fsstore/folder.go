package fsstore

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"homeboy/adapters/internal/staging"
	"homeboy/ports"
)

const extension = ".json"

// folder reads the record files during one transaction.
type folder struct {
	root string
	// spellings remembers the answers of exactNames.
	spellings map[ports.Kind]map[string]bool
}

func newFolder(root string) *folder {
	return &folder{root: root, spellings: map[ports.Kind]map[string]bool{}}
}

func (f *folder) dir(kind ports.Kind) string {
	return filepath.Join(f.root, string(kind)+"s")
}

func (f *folder) Locate(key staging.Key) string {
	return filepath.Join(f.dir(key.Kind), key.ID+extension)
}

func (f *folder) Get(kind ports.Kind, id string) (ports.Document, error) {
	names, err := f.exactNames(kind)
	if err != nil {
		return ports.Document{}, err
	}
	if names != nil && !names[id+extension] {
		return ports.Document{}, ports.ErrNoDocument
	}
	path := f.Locate(staging.Key{Kind: kind, ID: id})
	body, err := readRecord(path)
	return ports.Document{ID: id, Body: body, Location: path}, err
}

func (f *folder) List(kind ports.Kind) ([]ports.Document, error) {
	names, err := f.names(kind)
	if err != nil {
		return nil, err
	}
	documents := make([]ports.Document, 0, len(names))
	for _, name := range names {
		id, isRecord := strings.CutSuffix(name, extension)
		if !isRecord || id == "" {
			continue
		}
		key := staging.Key{Kind: kind, ID: id}
		document := ports.Document{ID: id, Location: f.Locate(key), Err: key.Check()}
		if document.Err == nil {
			document.Body, document.Err = readRecord(document.Location)
		}
		if !errors.Is(document.Err, ports.ErrNoDocument) {
			documents = append(documents, document)
		}
	}
	return documents, nil
}

func (f *folder) names(kind ports.Kind) ([]string, error) {
	entries, err := os.ReadDir(f.dir(kind))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names, nil
}

// readRecord looks before it opens, since opening a pipe would block.
func readRecord(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if target, err := os.Readlink(path); err == nil {
			return nil, damaged(path, "it links to %s, which does not exist", target)
		}
		return nil, ports.ErrNoDocument
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, damaged(path, "it is not a plain file")
	case info.Size() > ports.MaxDocumentSize:
		return nil, damaged(path, "%w: a record may have up to %d MiB", ports.ErrTooLarge, ports.MaxDocumentSize>>20)
	}
	return os.ReadFile(path)
}

func damaged(path, format string, args ...any) error {
	return &ports.DamagedStoreError{Location: path, Err: fmt.Errorf(format, args...)}
}
