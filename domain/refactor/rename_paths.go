package refactor

import (
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/naming"
)

// renamePath gives a file's new path, or "" if it keeps its own.
func renamePath(file string, replacer *naming.Replacer, found naming.Tally) (string, error) {
	segments := strings.Split(file, "/")
	for index, segment := range segments {
		renamed, matches := replacer.Replace(segment)
		segments[index] = renamed
		found.Add(matches)
	}
	target := strings.Join(segments, "/")
	if target == file {
		return "", nil
	}
	entersGit := slices.ContainsFunc(strings.Split(target, "/"), func(segment string) bool { return strings.EqualFold(segment, ".git") })
	if entersGit || target == "." || path.Clean(target) != target || !filepath.IsLocal(filepath.FromSlash(target)) {
		return "", fault.Invalid("to", "%s would move to %s, which is not a plain path among the root's own files", file, target).
			Hint("Choose another name, or edit only contents with --no-file-renames.")
	}
	return target, nil
}

// warnOfLeftovers names each renamed folder that something has kept in being.
func (s *Service) warnOfLeftovers(root string, moves []FileRename) {
	settled := map[string]bool{".": true}
	for _, move := range moves {
		for dir := path.Dir(move.To); !settled[dir]; dir = path.Dir(dir) {
			settled[dir] = true
		}
	}
	for _, move := range moves {
		outermost := ""
		for dir := path.Dir(move.From); !settled[dir]; dir = path.Dir(dir) {
			settled[dir], outermost = true, dir
		}
		if outermost != "" && s.hasFolder(root, outermost) {
			s.Reporter.Warn(fmt.Sprintf("The folder %s remains: it holds links, empty folders, or ignored or excluded files.", outermost))
		}
	}
}

// hasFolder goes by the exact name, even where the filesystem ignores case.
func (s *Service) hasFolder(root, dir string) bool {
	entries, _ := s.Files.ReadDir(filepath.Join(root, filepath.FromSlash(path.Dir(dir))))
	return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.IsDir() && entry.Name() == path.Base(dir) })
}
