package ports

import "context"

// GitAllTags knows the tags of every branch.
type GitAllTags interface {
	// AllTags lists the repository's tags, whether or not HEAD reaches them.
	AllTags(ctx context.Context, dir string) ([]GitTag, error)
}
