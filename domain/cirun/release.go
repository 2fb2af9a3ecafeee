package cirun

import (
	"cmp"
	"context"
	"fmt"

	"homeboy/domain/ciinput"
	"homeboy/ports"
)

const (
	botName  = "homeboy-ci[bot]"
	botEmail = botName + "@users.noreply.github.com"
)

// release never pulls, so that only the commit which was checked is released.
func (r *run) release(ctx context.Context, command ciinput.Command) {
	if reason := r.releaseBar(command); reason != "" {
		r.skip(command, reason)
		return
	}
	if err := r.completeHistory(ctx); err != nil {
		err = fmt.Errorf("a release needs the full history and tags (check out with fetch-depth: 0): %w", err)
		r.say(ports.LevelError, "%v", err)
		r.fail(command, "git.command_failed", err)
		return
	}
	flags, env := []string{"--skip-checks"}, r.gitLogin()
	if !r.inputs.Publish {
		flags = append(flags, "--skip-publish")
	} else if r.Station.Getenv("GH_TOKEN") == "" {
		env = append(env, "GH_TOKEN="+r.token())
	}
	if r.inputs.ReleaseDryRun {
		flags = append(flags, "--dry-run")
	}
	r.execute(ctx, command, flags, append(env,
		"GIT_AUTHOR_NAME="+botName, "GIT_AUTHOR_EMAIL="+botEmail, "GIT_COMMITTER_NAME="+botName, "GIT_COMMITTER_EMAIL="+botEmail))
}

// releaseBar says why this run may not release, if it may not.
func (r *run) releaseBar(command ciinput.Command) string {
	ref := cmp.Or(r.Station.Getenv("GITHUB_REF"), "refs/heads/"+r.Station.Getenv("GITHUB_REF_NAME"))
	switch {
	case r.pull != nil, r.proposed && r.given(command, "--deploy"):
		return "pull requests do not release"
	case ref != "refs/heads/"+r.inputs.ReleaseBranch:
		return "this is not the release-branch"
	case !r.passed():
		return "another command failed"
	}
	return ""
}

func (r *run) completeHistory(ctx context.Context) error {
	if shallow, err := r.Changes.Shallow(ctx, r.dir); err != nil || !shallow {
		return err
	}
	return r.History.Complete(ctx, r.dir, r.gitLogin())
}
