// Package refactor renames and rewrites text across a source tree.
package refactor

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"unicode/utf8"

	"homeboy/domain/component"
	"homeboy/domain/sourcetree"
	"homeboy/domain/textfile"
	"homeboy/domain/undo"
	"homeboy/ports"
)

const maxTextBytes = 64 << 20

// Service plans changes, and writes them behind a snapshot.
type Service struct {
	Files     ports.FileReader
	Walker    *sourcetree.Walker
	Snapshots *undo.Store
	Reporter  ports.Reporter
}

// Workspace is the tree to change.
type Workspace struct {
	Root string
	// Scopes may be nil.
	Scopes *component.Scopes
	// Write makes the changes, where a preview only reports them.
	Write bool
}

// Skipped is a file or folder whose content was left alone, though it may need the change.
type Skipped struct {
	File   string `json:"file"`
	Reason string `json:"reason"`
}

// Outcome is what every report has.
type Outcome struct {
	Skipped    []Skipped `json:"skipped"`
	SnapshotID string    `json:"snapshot_id,omitempty"`
	// Changes lets a preview be shown as a diff.
	Changes []undo.Change `json:"-"`
}

// walk lists the tree, once it is clear of any write that was killed.
func (s *Service) walk(ctx context.Context, in Workspace, exclude []string) (sourcetree.Tree, Outcome, error) {
	outcome := Outcome{Skipped: []Skipped{}}
	if err := s.Snapshots.Prepare(ctx, in.Root, in.Write); err != nil {
		return sourcetree.Tree{}, outcome, err
	}
	rules := sourcetree.ForRefactor(in.Scopes)
	rules.Exclude = append(rules.Exclude, exclude...)
	tree, err := s.Walker.Walk(ctx, in.Root, rules)
	snapshots := s.Snapshots.Dir() + string(filepath.Separator)
	tree.Files = slices.DeleteFunc(tree.Files, func(file string) bool { return strings.HasPrefix(tree.Abs(file), snapshots) })
	for _, folder := range tree.Unreadable {
		s.skip(&outcome, folder.Path, unreadable(folder.Err))
	}
	return tree, outcome, err
}

func (s *Service) skip(outcome *Outcome, file, reason string) {
	if reason != "" {
		outcome.Skipped = append(outcome.Skipped, Skipped{File: file, Reason: reason})
		s.Reporter.Warn(fmt.Sprintf("The content of %s is left alone: %s", file, reason))
	}
}

// readText returns nil for a file that may not be edited. It gives a reason
// too, unless matches shows that the file needs no change.
func (s *Service) readText(path string, matches func(text string) bool) (content []byte, reason string) {
	content, err := s.Files.ReadFile(path, maxTextBytes)
	if err != nil {
		return nil, unreadable(err)
	}
	isBinary := bytes.IndexByte(content, 0) >= 0
	if !isBinary && utf8.Valid(content) {
		return content, ""
	}
	if decoded, err := textfile.Decode(content); err == nil && !strings.Contains(decoded, "\x00") && matches(decoded) {
		return nil, "it seems to match, but is UTF-16; save it as UTF-8"
	}
	switch {
	case !matches(string(content)):
		return nil, ""
	case isBinary:
		return nil, "it seems to match, but is binary and not UTF-8 text"
	}
	return nil, "it seems to match, but is not UTF-8; save it as UTF-8"
}

func unreadable(err error) string {
	if errors.Is(err, ports.ErrTooLarge) {
		return fmt.Sprintf("it is larger than %d MiB", maxTextBytes>>20)
	}
	return "it cannot be read: " + err.Error()
}

func workers() int { return runtime.GOMAXPROCS(0) }
