package deploy

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/phrase"
	"homeboy/domain/project"
	"homeboy/ports"
)

// scratch is a checkout of the requested ref, which stands in for one of the user's folders.
type scratch struct {
	ports.ScratchCheckout
	// folder holds it, and instead is the user's own.
	folder, instead string
	err             error
}

// atRef returns a component as it is at the requested ref.
func (r *run) atRef(ctx context.Context, in project.Project, one component.Component) (component.Component, error) {
	if one.DeployStrategy == component.StrategyGit {
		return one, r.refuseRef(one.ID, "the git strategy takes what the server's remote has").
			Hint("Name a tag with git_deploy.tag_pattern, or a branch with git_deploy.branch.")
	}
	dir, err := r.Catalog.LocalDir(ctx, one)
	if err != nil {
		return one, err
	}
	if r.sources.scratches[dir] == nil {
		made := &scratch{instead: dir}
		made.err = r.checkOut(ctx, one.ID, made)
		r.sources.scratches[dir] = made
	}
	at := r.sources.scratches[dir]
	if at.err != nil {
		return one, at.err
	}
	moved, err := r.Catalog.ProjectComponentAt(ctx, in, one.ID, at.Dir)
	if err != nil {
		return one, fault.From(err).Hint("That is how %q is at %s.", one.ID, r.request.Ref)
	}
	moved.BuildArtifact, moved.VersionTargets = r.relocated(at, moved.BuildArtifact), slices.Clone(moved.VersionTargets)
	for i, target := range moved.VersionTargets {
		moved.VersionTargets[i].File = r.relocated(at, target.File)
	}
	return moved, r.standIn(ctx, at, moved)
}

// standIn makes a scratch checkout the source of a component.
func (r *run) standIn(ctx context.Context, at *scratch, moved component.Component) error {
	if moved.DeployStrategy == component.StrategyGit {
		return r.refuseRef(moved.ID, "there it uses the git strategy, which takes what the server's remote has")
	}
	if made := r.Station.ExpandHome(moved.BuildArtifact); filepath.IsAbs(made) {
		if command, _ := r.Builder.Command(ctx, moved); command == "" { // the job reports what cannot be read
			return r.refuseRef(moved.ID, "its build_artifact lies outside the repository, and no build makes it").Hint("Ship that file with --artifact.")
		}
	}
	checkout := r.sources.of(ctx, moved)
	if checkout.scratch == nil && strings.Contains(moved.BuildCommand, at.Original) {
		r.Reporter.Warn(fmt.Sprintf("the build_command of %q names %s, which is not at %s; write $HOMEBOY_COMPONENT_PATH for the component's folder",
			moved.ID, at.Original, r.request.Ref))
	}
	checkout.scratch, checkout.status.Head, checkout.origin = at, at.Commit, "ref:"+r.request.Ref
	return nil
}

func (r *run) refuseRef(id, reason string) *fault.Error {
	return fault.Invalid("ref", "%q cannot be deployed at %s: %s", id, r.request.Ref, reason)
}

func (r *run) checkOut(ctx context.Context, id string, into *scratch) (err error) {
	if into.folder, err = r.Files.TempDir(); err != nil {
		return fault.IO("make a scratch folder", err)
	}
	r.Reporter.Progress(id, "checking out "+r.request.Ref)
	into.ScratchCheckout, err = r.GitScratch.CheckOut(ctx, into.instead, r.request.Ref, into.folder, !r.request.NoPull)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, ports.ErrNoSuchRef) && r.request.NoPull:
		return r.refuseRef(id, "its repository has no such tag, branch or commit").Hint("Without --no-pull, its remotes are asked too.")
	case errors.Is(err, ports.ErrNoSuchRef):
		return r.refuseRef(id, "neither its repository nor a remote has such a tag, branch or commit").Hint("See the tags with: git tag")
	case err != nil:
		return r.refuseRef(id, err.Error())
	}
	if info, err := r.Files.Stat(into.Dir); err != nil || !info.IsDir() {
		folder, _ := filepath.Rel(into.Top, into.Dir) // one lies in the other
		return r.refuseRef(id, "that commit has no folder "+folder)
	}
	return nil
}

// relocated turns an absolute path into the user's repository into one that
// starts at the component's folder, and so leads into the scratch checkout.
func (r *run) relocated(at *scratch, name string) string {
	full := r.Station.ExpandHome(name)
	if inside, err := filepath.Rel(at.instead, full); err == nil && filepath.IsLocal(inside) {
		return inside
	}
	if inside, err := filepath.Rel(at.Original, full); err == nil && filepath.IsLocal(inside) {
		inside, _ = filepath.Rel(at.Dir, filepath.Join(at.Top, inside)) // both are absolute
		return inside
	}
	return name
}

// scratchProblem is why a ref could not be checked out, which is no matter of one project.
func (s *sources) scratchProblem() error {
	for _, dir := range slices.Sorted(maps.Keys(s.scratches)) {
		if err := s.scratches[dir].err; err != nil {
			return err
		}
	}
	return nil
}

// leftBehind lists the ignored paths that the user's folder has, and a scratch checkout lacks.
func (s *sources) leftBehind(ctx context.Context, at *scratch) []string {
	ignored, _ := s.service.GitScratch.IgnoredIn(ctx, at.instead) // only for a hint
	return slices.DeleteFunc(ignored, func(name string) bool {
		_, err := s.service.Files.Lstat(filepath.Join(at.Dir, name))
		return err == nil
	})
}

// explainAtRef says why a build that works in the user's folder may fail in a scratch checkout.
func (s *sources) explainAtRef(ctx context.Context, of *source, cause error) error {
	if cause == nil || of.scratch == nil || ctx.Err() != nil {
		return cause
	}
	explained := *fault.From(cause)
	explained.Hints = nil // they are about the user's folder
	if lacking := s.leftBehind(ctx, of.scratch); len(lacking) > 0 {
		return explained.Hint("--ref builds in a fresh checkout, which lacks what git ignores in yours: %s.", phrase.FirstFew(lacking)).
			Hint("Have build_command install or make that first (as with npm ci or composer install), or ship a finished build with --artifact.")
	}
	return explained.Hint("--ref builds in a fresh checkout, which has only what is committed. Check the component's build_command and build_artifact there.")
}

// warnOfVendor is for a build that succeeds without the libraries that the code loads.
func (s *sources) warnOfVendor(ctx context.Context, of *source) {
	if of.scratch != nil && slices.Contains(s.leftBehind(ctx, of.scratch), "vendor/") {
		s.service.Reporter.Warn(fmt.Sprintf("%q was built without vendor/, which git ignores; if it needs that, have its build_command install it", of.component.ID))
	}
}
