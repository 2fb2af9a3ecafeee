package process

import (
	"cmp"
	"io/fs"
	"os/exec"
	"path/filepath"

	"homeboy/ports"
)

// find searches the workstation's PATH; os/exec would search this process's.
func find(station ports.Workstation, name string) (string, error) {
	if filepath.Base(name) != name {
		return exec.LookPath(station.Abs(name))
	}
	// Windows spells the variable Path.
	for _, dir := range filepath.SplitList(cmp.Or(station.Getenv("PATH"), station.Getenv("Path"))) {
		if !filepath.IsAbs(dir) {
			continue // A checkout must not be able to supply its own git.
		}
		if program, err := exec.LookPath(filepath.Join(dir, name)); err == nil {
			return program, nil
		}
	}
	return "", notInstalledError(name)
}

type notInstalledError string

func (e notInstalledError) Error() string { return string(e) + " is not installed, or not on PATH" }

func (notInstalledError) Unwrap() []error { return []error{exec.ErrNotFound, fs.ErrNotExist} }
