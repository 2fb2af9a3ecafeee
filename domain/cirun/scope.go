package cirun

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"homeboy/ports"
)

func (r *run) settleScope(ctx context.Context) {
	if r.pull == nil || r.inputs.FullScope {
		return
	}
	if err := r.reachBase(ctx); err != nil {
		r.say(ports.LevelWarning, "Using the full scope, since no merge base with the pull request's base was found: %v", err)
		r.notice(":warning: Scope: full, since no merge base with the pull request's base was found.")
		return
	}
	r.base = r.pull.BaseSHA
	r.notice(":information_source: Scope: changed files only.")
}

// reachBase deepens the clone in steps, as most branches are short.
func (r *run) reachBase(ctx context.Context) error {
	dir, base := r.Station.WorkDir, r.pull.BaseSHA
	if base == "" {
		return errors.New("the event names no base commit")
	}
	_, err := r.Changes.MergeBase(ctx, dir, base)
	if err == nil {
		return nil
	}
	status, err := r.Git.Status(ctx, dir)
	if err != nil {
		return err
	}
	for _, depth := range []int{50, 500, 0} {
		// A HEAD that the job made itself is not on the remote.
		if r.History.Deepen(ctx, dir, r.gitLogin(), depth, base, status.Head) != nil {
			if err := r.History.Deepen(ctx, dir, r.gitLogin(), depth, base); err != nil {
				return err
			}
		}
		if _, err = r.Changes.MergeBase(ctx, dir, base); err == nil {
			break
		}
	}
	return err
}

// gitLogin lends git the token by its environment, so that no file or URL keeps it.
// Credentials that the checkout kept come first, unless there is an app token.
func (r *run) gitLogin() []string {
	if r.token() == "" {
		return nil
	}
	const helper = `!f() { echo username=x-access-token; echo "password=$HOMEBOY_GIT_TOKEN"; }; f`
	// An empty value clears the list that a setting has so far.
	helperKey := "credential." + r.serverURL() + ".helper"
	settings := [][2]string{{helperKey, ""}, {helperKey, helper}}
	if r.inputs.AppToken.Reveal() != "" {
		settings = append(settings, [2]string{"http." + r.serverURL() + "/.extraheader", ""})
	}
	first, _ := strconv.Atoi(r.Station.Getenv("GIT_CONFIG_COUNT")) // Unset means none.
	env := []string{"HOMEBOY_GIT_TOKEN=" + r.token(), fmt.Sprintf("GIT_CONFIG_COUNT=%d", first+len(settings))}
	for i, setting := range settings {
		env = append(env, fmt.Sprintf("GIT_CONFIG_KEY_%d=%s", first+i, setting[0]), fmt.Sprintf("GIT_CONFIG_VALUE_%d=%s", first+i, setting[1]))
	}
	return env
}
