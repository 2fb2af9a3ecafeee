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
