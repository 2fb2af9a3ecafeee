package installer

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/fault"
)

const (
	receiptName    = ".homeboy-install.json"
	receiptFormat  = 1
	maxReceiptSize = 64 << 20

	fileMode   fs.FileMode = 0o644
	scriptMode fs.FileMode = 0o755
)

// receipt records an extension as Homeboy left it, to tell the user's edits from the rest.
type receipt struct {
	Format   int    `json:"format"`
	URL      string `json:"url,omitempty"`
	Bundled  string `json:"bundled,omitempty"`
	Revision string `json:"revision,omitempty"`
	// OwnID is the id that the source has, if the extension was installed under another.
	OwnID string `json:"own_id,omitempty"`
	// Files holds the fingerprint of each file that was fetched, by its path.
	Files map[string]string `json:"files"`
	// Made lists what setup added. A folder ends in a slash, and stands for all that it holds.
	Made []string `json:"made,omitempty"`
}

// readReceipt returns nil for a folder that this program did not install.
func (s Service) readReceipt(dir string) (*receipt, error) {
	file := filepath.Join(dir, receiptName)
	data, err := s.Files.ReadFile(file, maxReceiptSize)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	var read receipt
	err = json.Unmarshal(data, &read)
	if read.Format > receiptFormat {
		err = fmt.Errorf("it has format %d, from a later Homeboy", read.Format)
	}
	if err != nil {
		return nil, fault.New(fault.ConfigInvalidJSON, "%s cannot be used: %w", file, err).
			With(fault.Details{"path": file, "error": err.Error()}).Hint("Uninstall the extension and install it again.")
	}
	return &read, nil
}

func (s Service) writeReceipt(dir string, written receipt) error {
	data, err := json.MarshalIndent(written, "", "  ")
	if err != nil {
		return err
	}
	return s.Files.WriteFile(filepath.Join(dir, receiptName), append(data, '\n'), fileMode)
}

// walk visits what an extension holds, by relative path, apart from git's files and the receipt.
func (s Service) walk(dir string, visit func(name string, entry fs.DirEntry) error) error {
	return fs.WalkDir(s.Registry.FS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil, name == ".", name == receiptName:
			return err
		case name == ".git" && entry.IsDir():
			return fs.SkipDir
		}
		return visit(name, entry)
	})
}

func (s Service) fingerprints(dir string) (map[string]string, error) {
	prints := map[string]string{}
	return prints, s.walk(dir, func(name string, entry fs.DirEntry) (err error) {
		if !entry.IsDir() {
			prints[name], err = s.fingerprint(filepath.Join(dir, name), entry)
		}
		return err
	})
}

func (s Service) fingerprint(file string, entry fs.DirEntry) (string, error) {
	if entry.Type() == fs.ModeSymlink {
		text, err := s.Files.Readlink(file)
		return "link:" + text, err
	}
	if !entry.Type().IsRegular() {
		return entry.Type().String(), nil
	}
	content, err := s.Files.Open(file)
	if err != nil {
		return "", err
	}
	defer func() { _ = content.Close() }()
	hash := sha256.New()
	_, err = io.Copy(hash, content)
	return fmt.Sprintf("%x", hash.Sum(nil)), err
}

// survey is a folder as it is now, seen beside its receipt.
type survey struct {
	// files holds the fingerprints of the receipt's files that are still there.
	files map[string]string
	// extra lists the topmost paths that were not fetched, as receipt.Made does.
	extra []string
}

func (s Service) survey(dir string, fetched receipt) (survey, error) {
	folders := map[string]bool{}
	for name := range fetched.Files {
		for folder := path.Dir(name); folder != path.Dir(folder); folder = path.Dir(folder) {
			folders[folder] = true
		}
	}
	now := survey{files: map[string]string{}}
	err := s.walk(dir, func(name string, entry fs.DirEntry) (err error) {
		_, known := fetched.Files[name]
		switch {
		case entry.IsDir() && folders[name]:
		case entry.IsDir():
			now.extra = append(now.extra, name+"/")
			return fs.SkipDir
		case known:
			now.files[name], err = s.fingerprint(filepath.Join(dir, name), entry)
		default:
			now.extra = append(now.extra, name)
		}
		return err
	})
	return now, err
}

// absorb records as setup's whatever changed between two surveys. A file that
// the user had edited before stays an edit.
func (r *receipt) absorb(before, after survey) {
	for name, recorded := range r.Files {
		if before.files[name] == recorded {
			r.Files[name] = after.files[name]
		}
	}
	for _, name := range after.extra {
		if !slices.Contains(before.extra, name) && !slices.Contains(r.Made, name) {
			r.Made = append(r.Made, name)
		}
	}
}

// under reports whether name is one of paths, or lies in one that is a folder.
func under(name string, paths []string) bool {
	return slices.ContainsFunc(paths, func(path string) bool {
		return name == path || strings.HasSuffix(path, "/") && strings.HasPrefix(name, path)
	})
}
