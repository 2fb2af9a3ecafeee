package docclaim

import (
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/extension"
	"homeboy/domain/sourcetree"
	"homeboy/ports"
)

// Declared holds the types and namespaces of a code base. A namespace with files of its own is there with a final backslash too.
type Declared map[string]bool

// Declarations gathers what the files of a code base declare.
func Declarations(code *corpus.Corpus) Declared {
	declared := Declared{}
	for _, facts := range slices.Concat(code.Files, code.Background) {
		for _, kind := range facts.Types {
			declared[kind.Name] = true
		}
		declared[facts.Namespace+`\`] = true
		// Docs spell a namespace just as they spell a class.
		for name := facts.Namespace; strings.Contains(name, `\`); name = name[:strings.LastIndex(name, `\`)] {
			declared[name] = true
		}
	}
	return declared
}

// Checker holds claims against one code base.
type Checker struct {
	Files ports.FileReader
	// Root is the code base's folder, and ID its component's.
	Root, ID string
	Declared Declared
	// Ignored holds the globs of claims that are about something else.
	Ignored []string

	layout *layout
}

// IgnoredBy gathers the ignore_claim_patterns of extensions, and refuses a malformed one.
func IgnoredBy(extensions []extension.Extension) (globs []string, err error) {
	for _, ext := range extensions {
		for _, glob := range ext.Audit.IgnoreClaimPatterns {
			if err := sourcetree.CheckGlob(ext.ID+": audit.ignore_claim_patterns", glob); err != nil {
				return nil, err
			}
			globs = append(globs, glob)
		}
	}
	return globs, nil
}

// Claims gives those of a page that are not ignored.
func (c Checker) Claims(page Page) []Claim {
	return slices.DeleteFunc(slices.Clone(page.Claims), func(claim Claim) bool {
		return slices.ContainsFunc(c.Ignored, func(glob string) bool {
			return sourcetree.Match(glob, claim.Text) || sourcetree.Match(glob, path.Clean(claim.Text))
		})
	})
}

// Broken gives the claims of a page about the code base that do not hold.
func (c Checker) Broken(page Page) []Claim {
	return slices.DeleteFunc(c.Claims(page), func(claim Claim) bool { return c.holds(page, claim) || c.isAboutOthers(page, claim) })
}

func (c Checker) holds(page Page, claim Claim) bool {
	if claim.Kind == Class {
		segments := classSegments(claim.Text)
		return c.Declared[segments[len(segments)-1]] || c.Declared[strings.Join(segments, `\`)]
	}
	if path.IsAbs(claim.Text) {
		return true
	}
	folders := []string{c.Root, page.Folder}
	if strings.HasPrefix(claim.Text, "./") || strings.HasPrefix(claim.Text, "../") {
		folders = append(folders, filepath.Join(page.Folder, path.Dir(page.Name)))
	}
	for _, folder := range folders {
		if c.exists(filepath.Join(folder, claim.Text)) || c.exists(filepath.Join(folder, strings.TrimPrefix(claim.Text, c.ID+"/"))) {
			return true
		}
	}
	return false
}

// exists gives the benefit of the doubt to a path that may not be looked at.
func (c Checker) exists(file string) bool {
	_, err := c.Files.Stat(file)
	return err == nil || errors.Is(err, fs.ErrPermission)
}
