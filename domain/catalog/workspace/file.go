// Package workspace lays the records of a repository's homeboy.workspace.json
// over those of the store. The file may come from anyone, so it can add
// records, but never alter what the user's own mean.
package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/fleet"
	"homeboy/domain/fspath"
	"homeboy/domain/project"
	"homeboy/domain/server"
	"homeboy/domain/shape"
	"homeboy/ports"
)

// FileName is the name of the file at the top of a repository.
const FileName = "homeboy.workspace.json"

const (
	// variable names another file, or is off.
	variable = "HOMEBOY_WORKSPACE"
	off      = "off"
	// format is the latest that this release reads.
	format   = 1
	maxBytes = ports.MaxDocumentSize
)

type layout struct {
	Format     int                            `json:"format" required:"true" min:"1" max:"1"`
	Servers    map[string]server.Server       `json:"servers"`
	Projects   map[string]project.Project     `json:"projects"`
	Fleets     map[string]fleet.Fleet         `json:"fleets"`
	Components map[string]component.Component `json:"components"`
}

// Shape describes the file.
func Shape() *shape.Shape { return shape.Of[layout]() }

func section(kind ports.Kind) string { return string(kind) + "s" }

// place is the machine on which a file's paths have their meaning.
type place struct {
	station ports.Workstation
	files   ports.FileReader
}

// top gives the top of the repository that holds the working folder, or "".
func (p place) top() string { return p.topOf(fspath.Real(p.files, p.station.WorkDir)) }

func (p place) topOf(dir string) string {
	for ; ; dir = filepath.Dir(dir) {
		if _, err := p.files.Lstat(filepath.Join(dir, ".git")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			return ""
		}
	}
}

// locate gives the file in force, or "". One that the variable names need not exist.
func (p place) locate() string {
	switch named := p.station.Getenv(variable); named {
	case off:
		return ""
	case "":
	default:
		return p.named(named)
	}
	top := p.top()
	if top == "" {
		return ""
	}
	path := filepath.Join(top, FileName)
	if _, err := p.files.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return ""
	}
	return path
}

// named gives the file for a path as typed, which may be that of its folder.
func (p place) named(typed string) string {
	path := p.station.Abs(typed)
	if info, err := p.files.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, FileName)
	}
	return filepath.Join(fspath.Real(p.files, filepath.Dir(path)), filepath.Base(path))
}

// load gives nil if there is no workspace.
func (p place) load() (*file, error) {
	path := p.locate()
	if path == "" {
		return nil, nil
	}
	// A link to a pipe or a device would never finish reading.
	if info, err := p.files.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, unusable(path, errors.New("it is not a regular file"))
	}
	data, err := p.files.ReadFile(path, maxBytes)
	switch {
	case errors.Is(err, ports.ErrTooLarge):
		return nil, unusable(path, fmt.Errorf("it is larger than the limit of %d MiB", maxBytes>>20))
	case err != nil:
		return nil, fault.IO("read the workspace "+path, err).Hint("Set %s to a workspace file, or to %s.", variable, off)
	}
	return p.parse(path, data)
}

func unusable(path string, err error, hints ...string) *fault.Error {
	refusal := fault.New(fault.ConfigInvalidJSON, "cannot use the workspace %s: %w", path, err).
		With(fault.Details{"path": path, "error": err.Error()})
	if len(hints) == 0 {
		hints = []string{"Mend it in an editor. `homeboy schema workspace` describes it."}
	}
	refusal.Hints = hints
	return refusal.Hint("To work without it, set %s=%s.", variable, off)
}
