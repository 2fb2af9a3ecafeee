package ports

import "context"

// GitInspector tells whether a commit would be sound, and whether it was. Each
// method takes a folder inside a working tree, and paths are relative to it.
type GitInspector interface {
	// Unfinished describes what git is in the middle of, anywhere in the working tree.
	Unfinished(ctx context.Context, dir string) (GitUnfinished, error)
	// Unresolved lists, from the root, the files with which Commit would record a
	// conflict: those with new markers, and unmerged ones that show no decision.
	// With staging, it answers as if Stage had run first.
	Unresolved(ctx context.Context, dir string, selected GitPaths, staging bool) ([]string, error)
	// Marked lists those of the paths that hold conflict markers, committed or not.
	Marked(dir string, paths []string) []string
	// Unrecorded gives those of the paths whose changes Stage would not record.
	Unrecorded(ctx context.Context, dir string, paths []string) (map[string]GitBlindSpot, error)
	// CheckedOut returns a file as a checkout of a commit would write it, or fs.ErrNotExist.
	CheckedOut(ctx context.Context, dir, commit, path string) ([]byte, error)
	// Setting returns the value of one of git's settings, or "".
	Setting(ctx context.Context, dir, key string) (string, error)
}

// GitRetractor takes back a commit.
type GitRetractor interface {
	// Retract moves the branch from commit back to its parent, if it is still
	// there. It leaves the files and the index as they are.
	Retract(ctx context.Context, dir, commit string) error
}

// GitUnfinished is work that git has stopped in.
type GitUnfinished struct {
	// Command is merge, rebase, am, cherry-pick, revert or bisect, or empty.
	Command string
	// Unmerged are relative to the root. A popped stash leaves them with no command.
	Unmerged []string
}

// GitBlindSpot is why git does not record the changes of a file.
type GitBlindSpot string

// The blind spots.
const (
	GitAssumeUnchanged GitBlindSpot = "assume-unchanged"
	GitSkipWorktree    GitBlindSpot = "skip-worktree"
	GitIgnored         GitBlindSpot = "ignored"
	GitInSubmodule     GitBlindSpot = "in a submodule"
	GitOutside         GitBlindSpot = "outside the repository"
)
