package ports

import (
	"context"
	"errors"
)

// GitScratch checks commits out away from their repository, to which it writes
// nothing. Each method takes a folder inside a working tree.
type GitScratch interface {
	// CheckOut puts a tag, branch or commit, with its submodules, in a new
	// repository inside the empty folder scratch. With fetch, a ref that the
	// repository lacks is sought on its remotes. ErrNoSuchRef means that none has it.
	CheckOut(ctx context.Context, dir, ref, scratch string, fetch bool) (ScratchCheckout, error)
	// IgnoredIn lists the topmost paths under dir that git ignores, relative to dir.
	IgnoredIn(ctx context.Context, dir string) ([]string, error)
}

// ScratchCheckout is a commit's files, in a folder named like the working tree.
type ScratchCheckout struct {
	Commit string
	// Original is the top of the working tree, and Top that of the new one.
	Original, Top string
	// Dir stands for the folder that was asked about. The commit may lack it.
	Dir string
}

// ErrNoSuchRef means that a name is no tag, branch or commit.
var ErrNoSuchRef = errors.New("no such tag, branch or commit")
