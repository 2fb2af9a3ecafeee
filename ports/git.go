package ports

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Git reads and updates repositories with the user's own git. Each method takes
// a folder inside a working tree, and returns ErrNotRepository for any other.
type Git interface {
	// Status describes the checkout, listing only the changes under dir.
	Status(ctx context.Context, dir string) (GitStatus, error)
	// Fetch updates what is known of the upstream branch, within a time limit.
	Fetch(ctx context.Context, dir string) error
	// FastForward moves the branch to its upstream, or changes nothing.
	FastForward(ctx context.Context, dir string) error
	// Tags lists the tags that are reachable from HEAD.
	Tags(ctx context.Context, dir string) ([]GitTag, error)
	// Log lists commits that touch dir, newest first.
	Log(ctx context.Context, dir string, query GitLogQuery) ([]GitCommit, error)
}

// GitStatus is the state of a checkout. Paths are relative to its root.
type GitStatus struct {
	// Head is the commit's hash, or empty before the first commit.
	Head string
	// Branch is empty when HEAD is detached.
	Branch string
	// Upstream is empty when the branch tracks nothing.
	Upstream                    string
	Ahead, Behind               int
	Staged, Unstaged, Untracked []string
}

// Dirty reports whether anything is uncommitted.
func (s GitStatus) Dirty() bool {
	return len(s.Staged)+len(s.Unstaged)+len(s.Untracked) > 0
}

// Uncommitted lists each file that is staged, unstaged or untracked once, in order.
func (s GitStatus) Uncommitted() []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.Staged, s.Unstaged, s.Untracked))))
}

// GitTag is a tag and the hash of the commit that it names.
type GitTag struct {
	Name, Commit string
}

// GitLogQuery narrows a log.
type GitLogQuery struct {
	// Since leaves out this commit and its ancestors.
	Since string
	// Limit is the most commits to list; zero means all.
	Limit int
	// Files asks for the paths that each commit changes, which costs more.
	Files bool
}

// GitCommit is one entry of a log.
type GitCommit struct {
	Hash, ShortHash, Subject, Body string
	Files                          []string
	// Parents are the nearest ancestors that touch the folder.
	Parents []string
	// Unmerges is set in a subfolder, whose log leaves out most merges, for a
	// commit that reverts one. It holds the hashes of all that the merge brought.
	Unmerges []string
}

// ErrNotRepository means that a folder is in no git working tree.
var ErrNotRepository = errors.New("not a git repository")

// GitError is a git command that ran and failed.
type GitError struct {
	Args   []string
	Status int
	Stderr string
}

func (e *GitError) Error() string {
	return fmt.Sprintf("git %s failed with status %d: %s", strings.Join(e.Args, " "), e.Status, strings.TrimSpace(e.Stderr))
}
