// Package bundled embeds the extensions that ship with Homeboy.
package bundled

import (
	"embed"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
)

//go:embed extensions shared
var files embed.FS

const (
	extensionsDir = "extensions"
	sharedDir     = "shared"
	scriptsDir    = "scripts"
)

// Extensions returns one folder for each bundled extension, named by its id.
// Embedding loses modes, so whoever installs one makes the files under its scripts/ executable.
//
// An installed extension cannot reach another's files, so each folder also
// holds the shell that they have in common, as scripts/shared.
func Extensions() fs.FS { return tree{} }

type tree struct{}

// Open implements fs.FS.
func (tree) Open(name string) (fs.File, error) {
	if !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrInvalid}
	}
	stored := path.Join(extensionsDir, name)
	id, inside, _ := strings.Cut(name, "/")
	if inside == scriptsDir {
		return openScripts(stored)
	}
	if strings.HasPrefix(inside+"/", scriptsDir+"/"+sharedDir+"/") {
		if _, err := fs.Stat(files, path.Join(extensionsDir, id)); err != nil {
			return nil, err
		}
		stored = strings.TrimPrefix(inside, scriptsDir+"/")
	}
	return files.Open(stored)
}

// openScripts opens an extension's scripts folder, with the shared folder among its entries.
func openScripts(stored string) (fs.File, error) {
	entries, err := files.ReadDir(stored)
	if err != nil {
		return nil, err
	}
	shared, err := fs.Stat(files, sharedDir)
	if err != nil {
		return nil, err
	}
	folder, err := files.Open(stored)
	if err != nil {
		return nil, err
	}
	return &listing{File: folder, unread: append(entries, fs.FileInfoToDirEntry(shared))}, nil
}

// listing is an open folder whose entries are given.
type listing struct {
	fs.File
	unread []fs.DirEntry
}

// ReadDir implements fs.ReadDirFile.
func (l *listing) ReadDir(limit int) ([]fs.DirEntry, error) {
	count := len(l.unread)
	if limit > 0 {
		if count == 0 {
			return nil, io.EOF
		}
		count = min(count, limit)
	}
	entries := slices.Clone(l.unread[:count])
	l.unread = l.unread[count:]
	return entries, nil
}
