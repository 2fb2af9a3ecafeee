package release

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"homeboy/domain/execution"
	"homeboy/ports"
)

// afterFailure takes back a release that has not come as far as its commit, and
// otherwise leaves the journal for --recover. It returns what the user should do next.
func (r *release) afterFailure(ctx context.Context) (hints []string) {
	finish := fmt.Sprintf("Mend the cause, then finish %s with: %s", r.journal.Version, r.recoverCommand())
	if !r.undoable(ctx) {
		return []string{finish}
	}
	leftovers, err := r.undo(ctx)
	if err != nil {
		r.warn("could not restore the files: %v", err)
		return []string{finish}
	}
	if len(leftovers) == 0 {
		r.removeJournal()
		return []string{"Nothing was released, and the files are as they were. Mend the cause, then run the release again."}
	}
	r.journal.Done, r.journal.Hooks, r.journal.Undone = nil, nil, true
	if err := r.saveJournal(); err != nil {
		r.warn("%v", err)
	}
	return []string{
		"Nothing was released, and Homeboy's own edits are undone. These were left by hooks or steps: " + firstFew(leftovers),
		"Discard those and release again. Or keep them: " + finish,
	}
}

func (r *release) undoable(ctx context.Context) bool {
	head, err := r.Git.Resolve(ctx, r.dir, "HEAD")
	// Since an earlier run, the user may have worked on a file.
	edited := r.request.Recover && slices.ContainsFunc(r.journal.Rewrites, func(file rewrite) bool {
		return !r.holds(file, file.Before) && !r.holds(file, file.After)
	})
	return err == nil && head == r.journal.Base && r.journal.Commit == "" && !r.journal.Public && !edited
}

// undo restores the rewritten files and the index. It lists what hooks and
// steps changed besides, which is not Homeboy's to delete.
func (r *release) undo(ctx context.Context) (leftovers []string, err error) {
	own := r.releaseFiles()
	for _, file := range r.journal.Rewrites {
		own, err = append(own, file.File), errors.Join(err, r.restore(file))
	}
	if err != nil {
		return nil, err
	}
	status, err := r.Git.Status(ctx, r.root)
	if err != nil {
		return nil, err
	}
	staged := among(status.Staged, r.journal.Files)
	if err := refusal(r.Git.Unstage(ctx, r.root, staged)); err != nil {
		return nil, err
	}
	if again := among(staged, r.journal.Staged); len(again) > 0 {
		err = refusal(r.Git.Stage(ctx, r.root, ports.GitPaths{Only: again}))
	}
	return except(among(status.Uncommitted(), slices.Concat(r.journal.Files, r.journal.Made)), own), err
}

func refusal(output ports.GitOutput, err error) error {
	return errors.Join(err, exitFault("git", execution.Output{Status: output.Status, Stderr: output.Stderr}))
}

func (r *release) restore(file rewrite) error {
	path := r.pathOf(file.File)
	switch {
	case r.holds(file, file.Before):
		return nil
	case !file.Created:
		return r.Files.WriteFile(path, file.Before, newFileMode)
	}
	// A folder that holds nothing else was made for it.
	if siblings, err := r.Files.ReadDir(filepath.Dir(path)); err == nil && len(siblings) == 1 && filepath.Dir(path) != r.realDir {
		path = filepath.Dir(path)
	}
	return r.Files.RemoveAll(path)
}
