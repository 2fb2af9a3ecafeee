package git

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"
)

// TryPush implements ports.GitPushTrial.
func (p Publisher) TryPush(ctx context.Context, url, clone string) error {
	if filepath.IsAbs(url) {
		return p.refuseCheckedOut(ctx, url)
	}
	// A pattern, unlike a branch, also serves a repository that has no commit yet.
	_, err := p.Client.run(ctx, clone, "push", "--dry-run", "--quiet", "--no-verify", "--", url, "refs/heads/*:refs/heads/*")
	if err != nil && strings.Contains(err.Error(), "No refs in common") {
		return nil
	}
	return err
}

func (p Publisher) refuseCheckedOut(ctx context.Context, dir string) error {
	bare, err := p.Client.Setting(ctx, dir, "core.bare")
	if err != nil || bare == "true" {
		return err
	}
	rule, err := p.Client.Setting(ctx, dir, "receive.denyCurrentBranch")
	if err == nil && slices.Contains([]string{"", "true", "refuse"}, strings.ToLower(rule)) {
		return errors.New("it is a checkout, and git refuses a push to the branch that is checked out")
	}
	return err
}
