package release

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"homeboy/domain/capture"
	"homeboy/domain/execution"
	"homeboy/domain/fault"
	"homeboy/domain/version"
	"homeboy/ports"
)

const (
	cargoLock    = "Cargo.lock"
	newFileMode  = 0o644
	maxRewritten = 64 << 20
)

type versionData struct {
	OldVersion         string        `json:"old_version"`
	NewVersion         string        `json:"new_version"`
	Targets            version.Sites `json:"targets"`
	ChangelogPath      string        `json:"changelog_path"`
	ChangelogFinalized bool          `json:"changelog_finalized"`
	ChangelogChanged   bool          `json:"changelog_changed"`
	SinceTags          int           `json:"since_tags_replaced,omitempty"`
}

// bump writes the drafted files and runs the bump hooks. It may run twice.
func (r *release) bump(ctx context.Context) (versionData, error) {
	for _, file := range r.journal.Rewrites {
		// One that differs has been written already, and perhaps changed by a hook since.
		if !r.holds(file, file.Before) {
			continue
		}
		if err := r.Files.WriteFile(r.pathOf(file.File), file.After, newFileMode); err != nil {
			return r.journal.Bumped, fault.IO("write "+file.File, err)
		}
	}
	if err := r.refreshCargoLocks(ctx); err != nil {
		return r.journal.Bumped, err
	}
	if err := r.runBumpHooks(ctx); err != nil {
		return r.journal.Bumped, err
	}
	// A hook may have worked on the notes.
	return r.journal.Bumped, cmp.Or(r.requireVersionInFiles(), r.readNotes(ctx))
}

// holds reports whether a file has the content. One that is yet to be made is empty.
func (r *release) holds(file rewrite, content []byte) bool {
	now, err := r.Files.ReadFile(r.pathOf(file.File), maxRewritten)
	return (err == nil || file.Created && errors.Is(err, fs.ErrNotExist)) && bytes.Equal(now, content)
}

func (r *release) requireVersionInFiles() error {
	if r.byTagsAlone() {
		return nil
	}
	sites, problems := r.Versions.Current(r.dir, r.component)
	if len(problems) == 0 && sites.Version() != r.journal.Version {
		return fault.Invalid("version", "the release is of %s, but the files now say %s", r.journal.Version, sites.Version())
	}
	return fault.Several(problems)
}

// refreshCargoLocks has cargo write each lock file that the draft could not
// mend because it lacks the crate, and leave the dependencies as they are.
func (r *release) refreshCargoLocks(ctx context.Context) error {
	for _, site := range r.Versions.Sites(r.dir, r.component) {
		lock := r.lockFileOf(site.FullPath)
		if at := r.rewriteOf(lock); lock == "" || at >= 0 && bytes.Contains(r.journal.Rewrites[at].After, []byte(`"`+r.journal.Version+`"`)) {
			continue
		}
		before, err := r.Files.ReadFile(r.pathOf(lock), maxRewritten)
		if err != nil {
			return fault.IO("read "+lock, err)
		}
		r.addRewrite(rewrite{File: lock, Before: before, After: before})
		if err := r.saveJournal(); err != nil {
			return err
		}
		if err := r.updateCargo(ctx, filepath.Dir(site.FullPath)); err != nil {
			r.warn("%s was not refreshed: %v", lock, err)
		} else if after, err := r.Files.ReadFile(r.pathOf(lock), maxRewritten); err == nil {
			r.addRewrite(rewrite{File: lock, After: after})
		}
	}
	return ctx.Err()
}

// lockFileOf names the Cargo.lock beside a Cargo.toml, or else that of its workspace.
func (r *release) lockFileOf(manifest string) string {
	if filepath.Base(manifest) != "Cargo.toml" {
		return ""
	}
	for folder := filepath.Dir(r.gitName(manifest)); ; folder = filepath.Dir(folder) {
		if lock := filepath.ToSlash(filepath.Join(folder, cargoLock)); r.exists(r.pathOf(lock)) {
			return lock
		}
		if folder == "." {
			return ""
		}
	}
}

func (r *release) updateCargo(ctx context.Context, dir string) (err error) {
	for _, args := range [][]string{{"cargo", "update", "--workspace", "--offline"}, {"cargo", "update", "--workspace"}} {
		var printed capture.Tail
		status, startErr := r.Processes.Run(ctx, ports.Process{Args: args, Dir: dir, Stderr: &printed})
		if startErr != nil {
			return fmt.Errorf("run cargo: %w", startErr)
		}
		if err = exitFault("cargo update", execution.Output{Status: status, Stderr: printed.String()}); err == nil {
			break
		}
	}
	return err
}
