package undo

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io/fs"
	"net/url"
	"path/filepath"

	"homeboy/domain/fault"
)

const (
	formatVersion = 1
	manifestName  = "snapshot.json"
	// bytesName holds the prior contents, end to end.
	bytesName    = "bytes"
	draftPrefix  = ".homeboy-draft-"
	maxFileBytes = 1 << 30
	privateMode  = 0o600
	newFileMode  = 0o644
)

// manifest is a snapshot as it is stored.
type manifest struct {
	Version   int    `json:"version"`
	Label     string `json:"label"`
	Root      name   `json:"root"`
	CreatedAt int64  `json:"created_at"`
	// Unfinished is set for as long as the tree is being changed.
	Unfinished bool     `json:"unfinished"`
	Files      []record `json:"files"`
	Moves      []move   `json:"moves"`
	// OldFolders held the files, and NewFolders are made for them. Parents come first.
	OldFolders []folder `json:"old_folders"`
	NewFolders []folder `json:"new_folders"`

	id string
}

// record is one path. Before and After are digests, and empty for no file.
type record struct {
	Path   name        `json:"path"`
	Before string      `json:"before"`
	After  string      `json:"after"`
	Mode   fs.FileMode `json:"mode"`
	Offset int64       `json:"offset"`
	Size   int64       `json:"size"`
}

type move struct {
	From name `json:"from"`
	To   name `json:"to"`
}

// folder has no Mode if it takes the usual one.
type folder struct {
	Path name        `json:"path"`
	Mode fs.FileMode `json:"mode"`
}

// name is a path. It is stored escaped, since JSON would spoil one that is not UTF-8.
type name string

func (n name) MarshalText() ([]byte, error) {
	return []byte((&url.URL{Path: string(n)}).EscapedPath()), nil
}

func (n *name) UnmarshalText(text []byte) error {
	plain, err := url.PathUnescape(string(text))
	*n = name(plain)
	return err
}

func digest(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}

func (m *manifest) at(path name) string {
	return filepath.Join(string(m.Root), filepath.FromSlash(string(path)))
}

func (m *manifest) staysInRoot() bool {
	inside := filepath.IsAbs(string(m.Root))
	for _, file := range m.Files {
		inside = inside && isLocal(string(file.Path)) && file.Size >= 0 && file.Size <= maxFileBytes
	}
	for _, moved := range m.Moves {
		inside = inside && isLocal(string(moved.From)) && isLocal(string(moved.To))
	}
	for _, folders := range [][]folder{m.OldFolders, m.NewFolders} {
		for _, dir := range folders {
			inside = inside && isLocal(string(dir.Path))
		}
	}
	return inside
}

func (s *Store) load(id string) (*manifest, error) {
	saved := &manifest{id: id}
	data, err := s.Files.ReadFile(filepath.Join(s.Dir(), id, manifestName), maxFileBytes)
	if err == nil {
		err = json.Unmarshal(data, saved)
	}
	switch {
	case saved.Version > formatVersion:
		return nil, fault.New(fault.ConfigInvalidValue, "Snapshot %s has format %d, and this Homeboy reads up to %d", id, saved.Version, formatVersion).
			Hint("Upgrade Homeboy to restore it.")
	case errors.Is(err, fs.ErrNotExist):
		return nil, fault.New(fault.ConfigInvalidValue, "Snapshot %s has no %s: an older Homeboy made it, or it is damaged", id, manifestName).
			Hint("Restore it with the Homeboy that made it, or discard it: homeboy undo delete %s", id)
	case err == nil && (saved.Version < 1 || !saved.staysInRoot()):
		err = errors.New("it is damaged")
	}
	if err != nil {
		return nil, fault.IO("read snapshot "+id, err).Hint("To discard it: homeboy undo delete %s", id)
	}
	return saved, nil
}

func (s *Store) saveManifest(dir string, saved *manifest) error {
	data, err := json.Marshal(saved)
	if err != nil {
		return err
	}
	return s.Files.WriteFile(filepath.Join(s.Dir(), dir, manifestName), data, privateMode)
}

func (s *Store) markUnfinished(saved *manifest, unfinished bool) error {
	saved.Unfinished = unfinished
	return s.saveManifest(saved.id, saved)
}
