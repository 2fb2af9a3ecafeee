package github

import (
	"context"

	"homeboy/ports"
)

func (r releases) Latest(ctx context.Context) (ports.GitHubRelease, error) {
	var found release
	err := r.get(ctx, r.url("/releases/latest"), &found)
	return found.port(), err
}

// All implements ports.GitHubListing.
func (r releases) All(ctx context.Context) (all []ports.GitHubRelease, err error) {
	err = list(ctx, r.session, r.url("/releases"), func(listed release) bool {
		all = append(all, listed.port())
		return true
	})
	return all, err
}
