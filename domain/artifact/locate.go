package artifact

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"homeboy/domain/fault"
	"homeboy/ports"
)

// Locate finds the artifact that a pattern names, relative to dir unless it is
// absolute. Of a glob's matches, the one modified last wins.
func Locate(files ports.FileReader, dir, pattern string) (string, error) {
	exact := Resolve(dir, pattern)
	missing := fault.New(fault.DeployBadArtifact, "there is no artifact at %s", exact).
		With(fault.Details{"path": exact}).
		Hint("Check that the build makes it, or correct the component's build_artifact.")
	if _, err := files.Stat(exact); err == nil {
		return exact, nil
	} else if !errors.Is(err, fs.ErrNotExist) && !isGlob(pattern) {
		return "", refuse(exact, err)
	}
	if !isGlob(pattern) {
		return "", missing
	}
	base, glob := doublestar.SplitPattern(filepath.ToSlash(pattern))
	root := Resolve(dir, filepath.FromSlash(base))
	var newest fs.FileInfo
	found := ""
	err := doublestar.GlobWalk(folderFS{files, root}, glob, func(match string, _ fs.DirEntry) error {
		path := filepath.Join(root, match)
		if info, err := files.Stat(path); err == nil && outranks(info, newest) {
			newest, found = info, path
		}
		return nil
	})
	switch {
	case err != nil:
		return "", refuse(exact, err)
	case found == "":
		return "", missing
	}
	return found, nil
}

// Resolve returns a pattern as an absolute path.
func Resolve(dir, pattern string) string {
	if filepath.IsAbs(pattern) {
		return filepath.Clean(pattern)
	}
	return filepath.Join(dir, pattern)
}

// isGlob reports whether a pattern can match more than one name.
func isGlob(pattern string) bool { return strings.ContainsAny(pattern, "*?[") }

// outranks prefers any file to a folder, such as the one that a zip was packed
// from, and then the newer.
func outranks(candidate, best fs.FileInfo) bool {
	if best == nil || candidate.IsDir() != best.IsDir() {
		return best == nil || best.IsDir()
	}
	return !candidate.ModTime().Before(best.ModTime())
}

// folderFS shows one folder as an fs.FS.
type folderFS struct {
	files ports.FileReader
	root  string
}

func (f folderFS) Open(name string) (fs.File, error) {
	return f.files.Open(filepath.Join(f.root, name))
}

func (f folderFS) Stat(name string) (fs.FileInfo, error) {
	return f.files.Stat(filepath.Join(f.root, name))
}

func (f folderFS) ReadDir(name string) ([]fs.DirEntry, error) {
	return f.files.ReadDir(filepath.Join(f.root, name))
}
