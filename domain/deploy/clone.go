package deploy

import (
	"cmp"
	"context"
	_ "embed" // for the script
	"strconv"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/phrase"
	"homeboy/domain/shell"
	"homeboy/domain/target"
	"homeboy/domain/template"
	"homeboy/domain/version"
)

//go:embed clone.sh
var cloneScript string

// updateClone is the git strategy: the target is a clone, updated in place.
func (r *run) updateClone(ctx context.Context, j *job, locked *target.Locked) error {
	settings, tag := j.component.Git(), ""
	if settings.TagPattern != "" && j.source.version != "" {
		tag = template.Expand(settings.TagPattern, template.Values{"version": template.Text(j.source.version)})
		if err := r.refuseDowngrade(j, locked, j.source.version); err != nil {
			return err
		}
	}
	if !locked.Exists() {
		return fault.New(fault.DeployBadTarget, "%s does not exist", locked.Place.Dir).Hint("The git strategy updates a clone: make one there first.")
	}
	r.progress(j, "fetching")
	before, err := j.inClone(ctx, locked, "fetch", settings.Remote)
	if err != nil {
		return err
	}
	if err := j.vetCommit(ctx, locked, tag); err != nil {
		return err
	}
	if err := r.backUp(ctx, j); err != nil {
		return err
	}
	if err := cmp.Or(r.beginProof(ctx, j, locked), j.awaitFirstLook(ctx)); err != nil {
		return err
	}
	if err := r.runPreHooks(ctx, j, locked, ""); err != nil {
		return err
	}
	// A checkout that has begun is seen through.
	ctx, cancel := afterGrace(ctx)
	defer cancel()
	r.progress(j, "checking out")
	ref, err := j.inClone(context.WithoutCancel(ctx), locked, "update", settings.Remote, settings.Branch, tag)
	if err != nil {
		return hintOnGit(err, "Files that were edited on the server, or that git does not track there, are never overwritten. "+
			"Move them away, or take them out of the commit.")
	}
	if err := r.settleClone(ctx, j, locked, j.source.version); err != nil {
		return r.restoreClone(ctx, j, locked, before, err)
	}
	if err := r.checkSite(ctx, j, locked); err != nil {
		return r.restoreClone(ctx, j, locked, before, err)
	}
	j.result.DeployedRef = ref
	return nil
}

// vetCommit looks at the commit that is to go live, while the clone is unchanged.
func (j *job) vetCommit(ctx context.Context, locked *target.Locked, tag string) error {
	settings := j.component.Git()
	name, ref := settings.Remote+"/"+settings.Branch, "refs/remotes/"+settings.Remote+"/"+settings.Branch
	if tag != "" {
		name, ref = tag, "refs/tags/"+tag
	}
	push := "The server takes what its remote has. Push your commits and tags, or check out " + name + " here, and deploy again."
	said, err := j.inClone(ctx, locked, "resolve", ref, j.source.status.Head)
	if err != nil {
		return hintOnGit(err, push)
	}
	commit, _, lacksHead := strings.Cut(said, "\n")
	if local := j.source.version; local != "" {
		find := j.source.versionTarget.Find
		content, err := j.readInClone(ctx, locked, func(sofar string) bool { return find(sofar) == local || len(sofar) >= version.MaxFileSize },
			"version_file", commit, j.source.versionTarget.File)
		if err != nil {
			return err
		}
		if pushed := find(content); pushed != "" && pushed != local {
			return fault.New(fault.DeployUnverified, "%s has version %s, but the local version is %s; the clone was not changed", name, pushed, local).
				Hint("%s", push)
		}
	}
	if lacksHead && tag == "" {
		j.warn("%s lacks the commit that is checked out here, so that work does not go live: push it", name)
	}
	return j.refuseOutOfScope(ctx, locked, commit, name)
}

// refuseOutOfScope stands in for scopes.deploy, since a clone has every file of its commit.
func (j *job) refuseOutOfScope(ctx context.Context, locked *target.Locked, commit, name string) error {
	scope := deployScope(j.component)
	if err := scope.Check(); err != nil || !scope.Narrows() {
		return err
	}
	listing, err := j.readInClone(ctx, locked, func(string) bool { return false }, "files", commit)
	if err != nil {
		return err
	}
	var files []string
	for line := range strings.Lines(listing) {
		file := strings.TrimSuffix(line, "\n")
		if plain, err := strconv.Unquote(file); err == nil && file[0] == '"' {
			file = plain
		}
		files = append(files, file)
	}
	if leftOut := scope.LeavesOut(files); len(leftOut) > 0 {
		return fault.New(fault.DeployBadArtifact, "the git strategy ships all of %s, but scopes.deploy leaves out %s", name, phrase.FirstFew(leftOut)).
			Hint("The clone was not changed. Stop tracking those files, change the scope, or deploy an artifact.")
	}
	return nil
}

// settleClone runs what follows a checkout. The version must come out as want, if
// there is one.
func (r *run) settleClone(ctx context.Context, j *job, locked *target.Locked, want string) error {
	live, err := j.versionOfClone(ctx, locked)
	if err != nil {
		return err
	}
	commands := j.component.Git().PostPull
	for _, command := range commands {
		r.progress(j, "running "+command)
		if err := j.runOrFail(ctx, locked, "the post_pull command "+shell.Quote(command), locked.Place.Dir, command); err != nil {
			return err
		}
	}
	if len(commands) > 0 { // one of them may write the version file
		if live, err = j.versionOfClone(ctx, locked); err != nil {
			return err
		}
	}
	switch {
	case want == "" || live == want:
	case live == "":
		j.warn("the clone has no version in %s, so it may not hold %s", j.source.versionTarget.File, want)
	default:
		return fault.From(wrongVersion(live, want)).Hint("See whether %s was edited on the server, or by a post_pull command.", j.source.versionTarget.File)
	}
	if err := j.refresh(ctx); err != nil {
		return err
	}
	return r.runHooks(ctx, j, locked)
}

func (j *job) versionOfClone(ctx context.Context, locked *target.Locked) (string, error) {
	versionText, err := locked.ReadVersion(ctx)
	if err != nil {
		return "", err
	}
	return j.noteLiveVersion(versionText), nil
}

func (r *run) restoreClone(ctx context.Context, j *job, locked *target.Locked, before string, cause error) error {
	r.progress(j, "rolling back")
	status := j.result.DeployExitCode
	defer func() { j.result.DeployExitCode = status }()
	aside, err := j.inClone(context.WithoutCancel(ctx), locked, "restore", strings.Fields(before)...)
	if aside != "" {
		j.warn("untracked files stood where the earlier commit has its own, and were moved to %s", aside)
	}
	if err != nil {
		return notRestored(j, cause, err)
	}
	j.result.RolledBack = true
	ctx, cancel := afterGrace(ctx)
	defer cancel()
	if err := r.settleClone(ctx, j, locked, ""); err != nil {
		j.warn("after the rollback: %v", err)
	}
	j.checkRecovery(ctx)
	return restored(cause)
}

// inClone calls a function of clone.sh, and returns what it prints, trimmed.
func (j *job) inClone(ctx context.Context, locked *target.Locked, function string, args ...string) (string, error) {
	said, err := j.callInClone(ctx, locked, function+" "+shell.Join(args...))
	return strings.TrimSpace(said), err
}

// readInClone returns all that a function prints, or enough of it. It asks for a
// page at a time, since the server cuts a long answer.
func (j *job) readInClone(ctx context.Context, locked *target.Locked, enough func(string) bool, call ...string) (string, error) {
	const pageSize = 32_000
	var text strings.Builder
	for {
		page, err := j.callInClone(ctx, locked, "page "+strconv.Itoa(text.Len())+" "+strconv.Itoa(pageSize)+" "+shell.Join(call...))
		if text.WriteString(page); err != nil || len(page) < pageSize || enough(text.String()) {
			return text.String(), err
		}
	}
}

func (j *job) callInClone(ctx context.Context, locked *target.Locked, line string) (string, error) {
	output, err := locked.Run(ctx, locked.Place.Dir, cloneScript+line)
	if err == nil && output.Status != 0 {
		j.result.DeployExitCode = new(output.Status)
		err = fault.New(fault.GitCommandFailed, "git failed in %s with %s", locked.Place.Dir, output.Complaint())
	}
	return output.Stdout, err
}

// hintOnGit adds a hint if git refused, and none for a lost link.
func hintOnGit(err error, hint string) error {
	if cause := fault.From(err); cause.Code == fault.GitCommandFailed {
		return cause.Hint("%s", hint)
	}
	return err
}
