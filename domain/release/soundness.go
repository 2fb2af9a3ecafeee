package release

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"homeboy/domain/fault"
	"homeboy/domain/shell"
	"homeboy/domain/version"
	"homeboy/ports"
)

// checkSettled refuses a repository in which git is in the middle of something.
func (r *release) checkSettled(ctx context.Context) error {
	inspector, able := r.Git.(ports.GitInspector)
	if !able {
		return nil
	}
	switch unfinished, err := inspector.Unfinished(ctx, r.root); {
	case unfinished.Command == "bisect":
		return fault.Invalid("working_tree", "a git bisect is in progress").Hint("End it: git bisect reset")
	case unfinished.Command != "":
		return fault.Invalid("working_tree", "a git %s is in progress", unfinished.Command).
			Hint("Finish it with `git %[1]s --continue`, or give it up with `git %[1]s --abort`.", unfinished.Command)
	case len(unfinished.Unmerged) > 0:
		return fault.Invalid("working_tree", "there are unmerged files: %s", firstFew(unfinished.Unmerged)).
			Hint("Resolve their conflicts, and mark each with `git add`.")
	default:
		return err
	}
}

func markersFault(names []string) error {
	if len(names) == 0 {
		return nil
	}
	return fault.Invalid("working_tree", "there are conflict markers in %s", firstFew(names)).
		Hint("Resolve the conflicts. If a line of <<<<<<< or >>>>>>> is meant, indent it.")
}

// checkRecordable finds what would keep the release's files out of its commit, or spoil them.
func (r *release) checkRecordable(ctx context.Context) []error {
	inspector, able := r.Git.(ports.GitInspector)
	if !able || indexOfKind(r.steps, kindCommit) < 0 {
		return nil
	}
	own, targets := r.releaseFiles(), r.targetNames()
	spots, err := inspector.Unrecorded(ctx, r.root, r.versionedNames())
	problems := []error{err, markersFault(inspector.Marked(r.root, own))}
	for _, name := range slices.Sorted(maps.Keys(spots)) {
		switch spot := spots[name]; {
		case spot == ports.GitAssumeUnchanged || spot == ports.GitSkipWorktree:
			problems = append(problems, fault.Invalid("working_tree", "%s is marked %s, so the release commit would lack its changes", name, spot).
				Hint("Run: %s", shell.Join("git", "-C", r.root, "update-index", "--no-"+string(spot), "--", name)))
		case slices.Index(targets, name) == 0, spot == ports.GitInSubmodule && slices.Contains(own, name):
			problems = append(problems, fault.Invalid("working_tree", "%s is %s, so the release commit would lack its changes", name, spot).
				Hint("Have this repository track the file, or name one that it does track in the component's version_targets or changelog_target."))
		default:
			r.warn("%s is %s, so it is not in the release commit", name, spot)
		}
	}
	return problems
}

// targetNames has the file of each version target, in their order.
func (r *release) targetNames() (names []string) {
	for _, site := range r.Versions.Sites(r.dir, r.component) {
		names = append(names, r.gitName(site.FullPath))
	}
	return names
}

// versionedNames has the targets and whatever else the version step rewrites.
func (r *release) versionedNames() []string {
	names := r.targetNames()
	for _, file := range r.journal.Rewrites {
		names = append(names, file.File)
	}
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

// bumpDone reports whether the files should hold the version by now.
func (r *release) bumpDone() bool {
	at := indexOfKind(r.steps, kindVersion)
	return at < 0 || r.finished(r.steps[at])
}

// lackingBump reads a commit back, since git's hooks and filters may change
// what goes in. It lists the files that do not hold the release's version there.
func (r *release) lackingBump(ctx context.Context, commit string) (lacking []string, err error) {
	inspector, able := r.Git.(ports.GitInspector)
	if !able {
		return nil, nil
	}
	names, targets := r.versionedNames(), r.targetNames()
	spots, err := inspector.Unrecorded(ctx, r.root, names)
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		if slices.Contains([]ports.GitBlindSpot{ports.GitIgnored, ports.GitOutside, ports.GitInSubmodule}, spots[name]) {
			if slices.Index(targets, name) == 0 {
				lacking = append(lacking, name)
			}
			continue
		}
		content, err := inspector.CheckedOut(ctx, r.root, commit, name)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		if at := r.rewriteOf(name); at >= 0 && r.journal.Rewrites[at].lostIn(content, r.journal.Version) || !r.targetsHold(targets, name, content) {
			lacking = append(lacking, name)
		}
	}
	return lacking, nil
}

// targetsHold reports whether each target in the named file finds the release's version in content.
func (r *release) targetsHold(targets []string, name string, content []byte) bool {
	for i, stored := range r.component.VersionTargets {
		if targets[i] != name || stored.FinalOnly {
			continue
		}
		rest := r.component
		rest.VersionTargets = rest.VersionTargets[i:]
		target, err := r.Versions.Primary(rest)
		if held := target.Find(string(content)); err == nil && held != r.journal.Version && !version.Same(held, r.journal.Version) {
			return false
		}
	}
	return true
}

// lostIn reports whether content has none of the mentions of a version that the
// rewrite added. It allows for a formatter, which changes other bytes.
func (file rewrite) lostIn(content []byte, released string) bool {
	mentions := func(text []byte) int { return bytes.Count(text, []byte(released)) }
	before := mentions(file.Before)
	return mentions(file.After) > before && mentions(content) <= before
}

func (r *release) requireBumpIn(ctx context.Context, commit string) error {
	lacking, err := r.lackingBump(ctx, commit)
	if len(lacking) > 0 {
		return fmt.Errorf("the commit %.7s lacks version %s in %s; look for a git hook or filter that changes what is committed",
			commit, r.journal.Version, firstFew(lacking))
	}
	return err
}
