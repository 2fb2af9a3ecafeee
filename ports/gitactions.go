package ports

import "context"

// GitActions changes repositories and talks to their remotes, with the user's
// own git. A method that returns a GitOutput reports git's refusal there, and
// returns an error only if git could not be run. Paths are relative to dir.
// No argument is ever read as an option or a pattern.
type GitActions interface {
	// ShortStatus runs status --porcelain=v1.
	ShortStatus(ctx context.Context, dir string) (GitOutput, error)
	// Stage stages the selected changes, with new and deleted files.
	Stage(ctx context.Context, dir string, selected GitPaths) (GitOutput, error)
	// Unstage puts the index entries of paths back as they are in HEAD.
	Unstage(ctx context.Context, dir string, paths []string) (GitOutput, error)
	// Commit commits the selected paths alone, which Stage has made known, or
	// with none selected all that is staged. Nothing to commit is a success.
	Commit(ctx context.Context, dir, message string, selected GitPaths) (GitOutput, error)
	// Tag tags HEAD. The tag is annotated if there is a message.
	Tag(ctx context.Context, dir, name, message string) (GitOutput, error)
	// Push pushes the branch as git is configured to.
	Push(ctx context.Context, dir string, options GitPush) (GitOutput, error)
	// PushTag pushes one tag.
	PushTag(ctx context.Context, dir, remote, name string) (GitOutput, error)
	// Pull runs pull.
	Pull(ctx context.Context, dir string) (GitOutput, error)
	// FetchTags fetches the default remote's tags, if there is one, within a time limit.
	FetchTags(ctx context.Context, dir string) error
	// Remotes lists the names of the remotes.
	Remotes(ctx context.Context, dir string) ([]string, error)
	// RemoteRef asks a remote for the commit of a full ref, such as
	// refs/tags/v1.0.0. It is "" if the remote has no such ref.
	RemoteRef(ctx context.Context, dir, remote, ref string) (string, error)
	// Resolve gives the commit that a revision names, or ErrUnknownRevision.
	Resolve(ctx context.Context, dir, revision string) (string, error)
	// ValidTagName reports whether git takes name for a tag.
	ValidTagName(ctx context.Context, dir, name string) (bool, error)
	// Diff gives the patch under dir between two commits. An empty from is the
	// empty tree, and an empty to is the working tree.
	Diff(ctx context.Context, dir, from, to string) (string, error)
	// Prefix gives the path from the root to dir, with a final slash unless it is empty.
	Prefix(ctx context.Context, dir string) (string, error)
	// GitDir gives the absolute path of the working tree's own git folder.
	GitDir(ctx context.Context, dir string) (string, error)
}

// GitOutput is what a git command printed, and its exit status.
type GitOutput struct {
	Status         int
	Stdout, Stderr string
}

// GitPaths selects files and folders. With no Only, it starts from all of dir.
type GitPaths struct {
	Only, Except []string
}

// GitPush says how to push.
type GitPush struct {
	// FollowTags also pushes the annotated tags of the pushed commits.
	FollowTags bool
	// SetUpstream names a remote to push the branch to and to track, for a
	// branch that has no upstream yet.
	SetUpstream string
	// Remote has PushAtomically push exactly HEAD, to Branch there, and Tags,
	// whatever git is configured to do. Tags holds names with spaces between them.
	Remote, Branch, Tags string
}
