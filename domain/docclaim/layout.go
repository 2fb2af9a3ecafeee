package docclaim

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/sourcetree"
	"homeboy/domain/testmap"
	"homeboy/ports"
)

// leastLayout is the number of files from which a code base shows what its own paths look like.
// A smaller one gives no ground to doubt a claim.
const leastLayout = 15

// layout is the shape of a code base, which tells its own paths from those of its readers.
type layout struct {
	tree sourcetree.Tree
	// named holds files and folders by their base name.
	named map[Kind]map[string][]string
	// languages holds the suffixes of its source files.
	languages map[string]bool
	// ignored holds the globs of the root's .gitignore.
	ignored []string
}

func newLayout(files ports.FileReader, tree sourcetree.Tree) *layout {
	l := &layout{tree: tree, named: map[Kind]map[string][]string{File: {}, Folder: {}}, languages: map[string]bool{}}
	for _, file := range tree.Files {
		l.named[File][path.Base(file)] = append(l.named[File][path.Base(file)], file)
		l.languages[path.Ext(file)] = corpus.IsSource(file)
	}
	for _, folder := range tree.Folders {
		l.named[Folder][path.Base(folder)] = append(l.named[Folder][path.Base(folder)], folder)
	}
	text, _, _ := ReadText(files, tree.Abs(".gitignore")) // Without one, nothing is ignored.
	for line := range strings.Lines(text) {
		if glob := strings.TrimSuffix(strings.TrimSpace(line), "/"); glob != "" && glob[0] != '#' && glob[0] != '!' {
			if !strings.Contains(glob, "/") {
				glob = "**/" + glob
			}
			l.ignored = append(l.ignored, strings.TrimPrefix(glob, "/"))
		}
	}
	return l
}

// Within returns a checker that knows the code base's files, and so can tell its paths from those of its readers.
func (c Checker) Within(tree sourcetree.Tree) Checker {
	c.layout = newLayout(c.Files, tree)
	return c
}

// namesakes gives the places that a path may have moved to. An index file's name says nothing of what it holds.
func (l *layout) namesakes(claim Claim) []string {
	if corpus.IsIndex(claim.Text) {
		return nil
	}
	return l.named[claim.Kind][path.Base(claim.Text)]
}

// holdsBelow reports a path that exists as written below some folder, which the page may be speaking of.
func (l *layout) holdsBelow(claim Claim) bool {
	tail := path.Clean("/" + claim.Text)
	return slices.ContainsFunc(l.named[claim.Kind][path.Base(claim.Text)], func(file string) bool { return strings.HasSuffix(file, tail) })
}

// isMade reports a path that a build or a run makes: git ignores it, or it lies in a folder for output.
func (l *layout) isMade(claim Claim) bool {
	name := path.Clean(claim.Text)
	if !sourcetree.ForAudit(nil).Admits(name + "/file") {
		return true
	}
	return slices.ContainsFunc(l.ignored, func(glob string) bool {
		return sourcetree.Match(glob, name) || sourcetree.Match(glob+"/**", name)
	})
}

// hasMoved reports a source file whose name one other file has, and no fixture.
func (l *layout) hasMoved(claim Claim) bool {
	others := l.namesakes(claim)
	return l.isSource(claim) && len(others) == 1 && !testmap.IsFixture(others[0])
}

func (l *layout) isSource(claim Claim) bool {
	return claim.Kind == File && l.languages[path.Ext(claim.Text)]
}

// startsInside reports whether a path's first folder is one of the code base's.
func (c Checker) startsInside(page Page, claim Claim) bool {
	top, _, nested := strings.Cut(path.Clean(strings.TrimPrefix(claim.Text, c.ID+"/")), "/")
	return nested && top != ".." && (c.exists(filepath.Join(c.Root, top)) || c.exists(filepath.Join(page.Folder, top)))
}
