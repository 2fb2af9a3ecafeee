package publish

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/ports"
)

const (
	checksumsName = "checksums.txt"
	// maxAssetBytes is GitHub's limit.
	maxAssetBytes = 2<<30 - 1
)

// asset is an artifact that is open and hashed, under its public name.
type asset struct {
	artifact
	name, sha256 string
	content      *io.SectionReader
	file         io.Closer
}

type assets []asset

// openAssets reports every problem at once. The caller closes what it returns, even with an error.
func openAssets(files ports.FileReader, dir string, artifacts []artifact) (assets, error) {
	var opened assets
	var problems []error
	for _, wanted := range artifacts {
		wanted.Path = absoluteFrom(dir, wanted.Path)
		name := assetName(wanted.Path)
		if at := opened.index(name); at >= 0 {
			if opened[at].Path != wanted.Path {
				problems = append(problems, fault.Invalid("artifacts", "%s and %s would both be published as %s", opened[at].Path, wanted.Path, name).Hint("Rename one."))
			}
			continue
		}
		next := asset{artifact: wanted, name: name}
		if err := next.open(files); err != nil {
			problems = append(problems, fault.Invalid("artifacts", "the artifact %s cannot be published: %v", wanted.Path, err).
				Hint("The package step must leave each file that it reports."))
		}
		opened = append(opened, next)
	}
	if len(problems) > 0 {
		return opened, fault.Several(problems)
	}
	return opened, nil
}

func (a *asset) open(files ports.FileReader) error {
	info, err := files.Stat(a.Path)
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() || info.Size() == 0 || info.Size() > maxAssetBytes || a.name == "" {
		return fmt.Errorf("it must be a file of 1 to %d bytes, with a letter or digit in its name", maxAssetBytes)
	}
	file, err := files.Open(a.Path)
	if err != nil {
		return err
	}
	a.file, a.content = file, io.NewSectionReader(file, 0, info.Size())
	hash := sha256.New()
	_, err = io.Copy(hash, io.NewSectionReader(file, 0, info.Size()))
	a.sha256 = hex.EncodeToString(hash.Sum(nil))
	return err
}

func (list assets) index(name string) int {
	return slices.IndexFunc(list, func(a asset) bool { return strings.EqualFold(a.name, name) })
}

func (list assets) close() {
	for _, a := range list {
		if a.file != nil {
			_ = a.file.Close() // It was only read.
		}
	}
}

// withChecksums adds a file that `sha256sum -c` reads, unless the package step made its own.
func (list assets) withChecksums() assets {
	if len(list) == 0 || list.index(checksumsName) >= 0 {
		return list
	}
	var text strings.Builder
	for _, a := range list {
		text.WriteString(a.sha256 + "  " + a.name + "\n")
	}
	return append(slices.Clone(list), asset{
		name: checksumsName, sha256: fmt.Sprintf("%x", sha256.Sum256([]byte(text.String()))),
		content: io.NewSectionReader(strings.NewReader(text.String()), 0, int64(text.Len())),
	})
}

// assetName gives a name that GitHub will not change, so that a rerun finds it.
func assetName(path string) string {
	return strings.Join(strings.FieldsFunc(filepath.Base(path), func(r rune) bool {
		return !isAlphanumeric(r) && !strings.ContainsRune("-_+", r)
	}), ".")
}

func isAlphanumeric(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
}

func absoluteFrom(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}
