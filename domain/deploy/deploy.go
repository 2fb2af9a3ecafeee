// Package deploy ships components to projects: it selects, checks, builds once,
// and then takes each site through the steps of a safe deploy, side by side.
package deploy

import (
	"cmp"
	"context"
	"time"

	"homeboy/domain/build"
	"homeboy/domain/catalog"
	"homeboy/domain/database/snapshot"
	"homeboy/domain/extension"
	"homeboy/domain/fleet/notify"
	"homeboy/domain/remote"
	"homeboy/domain/settings"
	"homeboy/domain/version"
	"homeboy/ports"
)

// DefaultParallel is how many projects are worked on at once.
const DefaultParallel = 32

// Service holds what deploys need.
type Service struct {
	Catalog    *catalog.Catalog
	Settings   *settings.File
	Servers    *remote.Servers
	Builder    *build.Builder
	Extensions *extension.Registry
	Versions   *version.Reader
	Files      ports.Files
	Git        ports.Git
	GitFiles   ports.GitFiles
	GitScratch ports.GitScratch
	Web        ports.Web
	Reporter   ports.Reporter
	Clock      ports.Clock
	Station    ports.Workstation
	Snapshots  *snapshot.Service
	// Certificates is needed only for a checkup.
	Certificates ports.Certificates
	// Notifier may be nil.
	Notifier *notify.Notifier
}

// Request says what to deploy, where, and on what terms.
type Request struct {
	Selection
	Pace
	Terms

	// Outdated leaves out components whose live version is current.
	Outdated bool
	// Check reports versions and drift, and wins over DryRun, which reports the plan.
	Check, DryRun bool
	// VersionsOnly spares a check the hashing of live files and the reading of git.
	VersionsOnly bool
	// Force ships uncommitted work.
	Force bool
	// Pull fast-forwards a checkout that is behind; NoPull does not even look.
	Pull, NoPull bool
	// Version must be the local version, unless empty.
	Version string
	// Dir replaces the checkout of the named component, in every project.
	Dir string
	// KeepDeps turns off auto_cleanup.
	KeepDeps       bool
	AllowDowngrade bool
	// Ref is a tag, branch or commit that is built in a scratch checkout, in place of the user's own.
	Ref string
	// Artifact is a finished file or folder that ships in place of a build.
	Artifact string
	// BackupDB dumps each project's database before its first switch.
	BackupDB bool

	// from is the project whose live files ship, in a promotion.
	from string
	// aboutLive means that nothing ships, so a component needs no artifact.
	aboutLive bool
}

// Terms applies to everything that changes a target.
type Terms struct {
	// LockWait is how long to wait for a busy target.
	LockWait       time.Duration
	OverwriteDrift bool
}

// run is one use of the service.
type run struct {
	*Service
	request  Request
	defaults settings.Defaults
	sources  *sources
	turns    *turns
	// board shows progress while sites are being changed.
	board ports.Board
	// unknownEvents holds each component and hook event that was warned of.
	unknownEvents [][2]string
}

func (s *Service) newRun(request Request) (*run, error) {
	if err := request.validate(); err != nil {
		return nil, err
	}
	global, err := s.Settings.Load()
	return &run{Service: s, request: request, defaults: global.Defaults, sources: newSources(s, request, global.Defaults.Permissions.Remote), turns: &turns{}}, err
}

// Deploy carries out a request. An error means that nothing was changed; whatever
// fails after that is in the report.
func (s *Service) Deploy(ctx context.Context, request Request) (_ Report, err error) {
	r, err := s.newRun(request)
	if err != nil {
		return Report{}, err
	}
	defer r.sources.close()
	r.noteSurplusFlags()
	plan, err := r.choose(ctx)
	command := "deploy"
	if request.from != "" {
		command = "promote"
	}
	defer func() { r.tell(ctx, command, plan, err) }()
	if err := cmp.Or(r.sources.scratchProblem(), err); err != nil {
		return Report{}, err
	}
	dialing, stopDialing := context.WithCancel(ctx)
	defer stopDialing()
	if err := r.supply(dialing, &plan); err != nil {
		return Report{}, err
	}
	if request.Check || request.DryRun || request.Outdated {
		r.inspectAll(ctx, plan.sites)
	}
	if !request.Check && !request.DryRun {
		if err := r.shipAll(ctx, plan.sites); err != nil {
			return Report{}, err
		}
	}
	return r.report(ctx, plan)
}

func (r *run) shipAll(ctx context.Context, sites []*site) error {
	dialing, stopDialing := context.WithCancel(ctx)
	defer stopDialing()
	r.dialAhead(dialing, sites)
	if err := r.guard(ctx, sites); err != nil {
		return err
	}
	r.workOnAll(ctx, sites, func(j *job) error { return r.ship(ctx, j) })
	r.removeDependencies(ctx, sites)
	return nil
}

// dialAhead connects to the first sites while the guards and the build run.
func (r *run) dialAhead(ctx context.Context, sites []*site) {
	for _, site := range sites[:min(len(sites), r.request.width())] {
		if site.pending() && len(site.jobs) > 0 {
			go func() { _ = r.connect(ctx, site) }() // the site meets the same error in its turn
		}
	}
}

// workOnAll changes the sites at the request's pace, with a row of progress for each.
func (r *run) workOnAll(ctx context.Context, sites []*site, work func(*job) error) {
	var names []string
	for _, site := range sites {
		if site.pending() {
			names = append(names, site.project.ID)
		}
	}
	r.board = r.Reporter.Board(names)
	defer r.board.Close()
	defer context.AfterFunc(ctx, func() {
		r.Reporter.Warn("stopping; sites that have switched are being proved or rolled back, which a second Ctrl-C would cut short")
	})()
	r.request.visit(ctx, sites, func(site *site) {
		r.workOn(site, work)
		r.board.End(site.project.ID, !site.failed())
	})
}

// workOn takes a site's components in order. One that fails does not stop
// the next, but a server that cannot be reached does.
func (r *run) workOn(site *site, work func(*job) error) {
	for _, job := range site.jobs {
		if site.err != nil {
			job.fail(site.err)
		} else if err := work(job); err != nil {
			job.fail(err)
		}
		r.announce(job)
	}
}
