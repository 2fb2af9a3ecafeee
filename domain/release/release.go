// Package release takes a component from its commits to a published version.
// The version is computed once, everything is checked before anything is
// written, and a journal lets a release that stopped anywhere be finished.
package release

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"homeboy/domain/build"
	"homeboy/domain/catalog"
	"homeboy/domain/changes"
	"homeboy/domain/checks"
	"homeboy/domain/component"
	"homeboy/domain/deploy"
	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/extensionrun"
	"homeboy/domain/fault"
	"homeboy/domain/version"
	"homeboy/ports"
)

// Repository is all that a release asks of git.
type Repository interface {
	ports.Git
	ports.GitActions
	ports.GitReleases
	changes.Depth
}

// Service holds what releases need.
type Service struct {
	Catalog    *catalog.Catalog
	Extensions *extension.Registry
	Versions   *version.Reader
	Checks     *checks.Service
	Builder    *build.Builder
	Contexts   *execution.Builder
	Runner     *extensionrun.Runner
	Deployer   *deploy.Service
	Git        Repository
	Files      ports.Files
	Processes  ports.Processes
	Reporter   ports.Reporter
	Clock      ports.Clock
}

// Request says what to release, and how.
type Request struct {
	// Component is an id or alias, and Dir replaces its folder.
	Component, Dir string
	// Bump is patch, minor, major or a version. If empty, the configured steps or the commits decide.
	Bump string
	// Pre is a prerelease's label, such as rc.
	Pre string
	// AllowMajor lets the commits call for a major version.
	AllowMajor bool

	DryRun, Deploy, Recover bool
	SkipChecks, SkipPublish bool
}

// release is one use of the service.
type release struct {
	*Service
	request   Request
	component component.Component
	config    configuration
	linked    []extension.Extension
	builds    bool
	// detected is set if the component stores no version targets, so that they were looked for.
	detected *version.Findings

	// realDir and root, the repository's, have their links resolved.
	dir, realDir, root string
	status             ports.GitStatus
	// remote is empty if the repository has none.
	remote string

	journalPath    string
	journal        journal
	steps          []Step
	sites          []string
	history        history
	recommendation *Recommendation
	warnings       []string
	// foundTag is set if the tag was there before this run, and pushed if this run sent anything.
	foundTag, pushed bool
	// linted is set once lint has run, so that the tests need not run it again.
	linted bool
}

// Release carries out a request. An error means that nothing was written;
// whatever fails after that is in the result.
func (s *Service) Release(ctx context.Context, request Request) (Result, error) {
	r, err := s.open(ctx, request)
	if err != nil {
		return Result{}, err
	}
	unlock, err := r.lock(ctx)
	if err != nil {
		return Result{}, err
	}
	defer unlock()

	prepare := r.prepare
	if request.Recover {
		prepare = r.prepareRecovery
	}
	skipped, err := prepare(ctx)
	if err != nil {
		return Result{}, err
	}
	result := r.result(skipped)
	if skipped != "" {
		// There is no plan or run to show them, and they may explain the skip.
		for _, warning := range r.warnings {
			r.Reporter.Warn(warning)
		}
		return result, nil
	}
	if err := r.findSites(ctx); err != nil {
		return Result{}, err
	}

	if r.request.DryRun {
		if result.Plan = r.plan(); request.Deploy && r.config.Enabled {
			result.Deployment = r.everySite(ProjectDeployment{Status: deploy.Planned})
		}
		return result, nil
	}
	if result.Run, err = r.run(ctx); err != nil {
		return Result{}, err
	}
	if request.Deploy && result.Run.Result.Status == Success {
		result.Deployment = r.deploy(ctx)
	}
	return result, nil
}

func (q Request) validate() error {
	if q.Recover && (q.Bump != "" || q.Pre != "" || q.AllowMajor) {
		return fault.Invalid("recover", "--recover finishes a version that is already chosen, so it takes no bump, --pre or --major")
	}
	switch exact := exactVersion(q.Bump) != ""; {
	case exact && q.Pre != "":
		return fault.Invalid("pre", "--pre goes with a bump, and %s is a version", q.Bump).Hint("Write the prerelease in full, such as 1.4.0-rc.1.")
	case !exact && q.Bump != "":
		if _, err := version.ParseBump(q.Bump); err != nil {
			return fault.From(err).Hint("Or give the version itself, such as 1.4.0.")
		}
	}
	return nil
}

// open finds the component and its repository.
func (s *Service) open(ctx context.Context, request Request) (r *release, err error) {
	if err := request.validate(); err != nil {
		return nil, err
	}
	r = &release{Service: s, request: request}
	if r.component, err = s.Catalog.Subject(ctx, request.Component, request.Dir); err != nil {
		return nil, err
	}
	if r.dir, err = s.Catalog.LocalDir(ctx, r.component); err != nil {
		return nil, err
	}
	if r.config, err = readConfiguration(r.component); err != nil {
		return nil, err
	}
	for _, stray := range strayKeys(r.component) {
		r.Reporter.Warn(fmt.Sprintf("the release settings of %q have %s", r.component.ID, stray))
	}
	r.request.DryRun = request.DryRun || r.config.Settings.DryRun
	if r.linked, err = s.Extensions.Linked(r.component.Extensions); err != nil {
		return nil, err
	}
	for _, listed := range r.config.Steps {
		r.config.Works = append(r.config.Works, r.delegate(listed))
	}
	if err := r.openRepository(ctx); err != nil {
		return nil, err
	}
	return r, r.detectTargets(ctx)
}

func (r *release) openRepository(ctx context.Context) error {
	gitDir, err := r.Git.GitDir(ctx, r.dir)
	if errors.Is(err, ports.ErrNotRepository) {
		return fault.Invalid("remote_sync", "component %q is not in a git repository: %s", r.component.ID, r.dir).
			Hint("A release is a commit and a tag. Run `git init` there, and commit.")
	} else if err != nil {
		return err
	}
	if r.realDir, err = r.Files.RealPath(r.dir); err != nil {
		return err
	}
	r.root, r.journalPath = r.Catalog.GitRoot(r.realDir), journalPath(gitDir, r.component.ID)
	return nil
}

// survey reads what the plan depends on.
func (r *release) survey(ctx context.Context) (err error) {
	if r.status, err = r.Git.Status(ctx, r.dir); err != nil {
		return err
	}
	if r.status.Head == "" {
		return fault.Invalid("remote_sync", "the repository of %q has no commits", r.component.ID).Hint("Commit the component first.")
	}
	remotes, err := r.Git.Remotes(ctx, r.dir)
	if err != nil {
		return err
	}
	r.remote = remoteOf(r.status.Upstream, remotes)
	command, err := r.Builder.Command(ctx, r.component)
	r.builds = command != ""
	return err
}

func (r *release) result(skipped string) Result {
	result := Result{
		ComponentID: r.component.ID, BumpType: r.journal.Bump, DryRun: r.request.DryRun,
		ReleasableCommits: len(r.history.covered.Releasable()), SkippedReason: skipped,
	}
	if r.request.Recover {
		result.BumpType = bumpRecover
	}
	if skipped == "" {
		result.NewVersion, result.Tag = r.journal.Version, r.journal.Tag
	}
	return result
}

// warn keeps a warning for the plan or the run to show.
func (r *release) warn(format string, args ...any) {
	if message := fmt.Sprintf(format, args...); !slices.Contains(r.warnings, message) {
		r.warnings = append(r.warnings, message)
	}
}
