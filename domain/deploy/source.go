package deploy

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"sync"

	"homeboy/domain/artifact"
	"homeboy/domain/build"
	"homeboy/domain/catalog/workspace"
	"homeboy/domain/changes"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/phrase"
	"homeboy/domain/settings"
	"homeboy/domain/target"
	"homeboy/domain/version"
	"homeboy/ports"
)

// fromCheckout is the origin of a plain deploy.
const fromCheckout = "checkout"

// source is where a component's files come from, which all sites share.
type source struct {
	component component.Component
	// dir is empty, and dirErr says why, if the checkout is not there.
	dir    string
	dirErr error
	// origin is what the history says of it.
	origin string
	// scratch is set if dir lies in a checkout of a ref.
	scratch *scratch

	versionTarget version.Target
	version       string
	versionErr    error
	// status and ref say what ships; the guards fill them in.
	status ports.GitStatus
	ref    string

	described    sync.Once
	releaseState *changes.ReleaseState

	built   bool
	outcome *build.Outcome
	err     error
	cargoes map[cargoKey]loadedCargo
}

// cargoKey holds what a project can override.
type cargoKey struct {
	pattern string
	options artifact.Options
}

type loadedCargo struct {
	path  string
	cargo *target.Cargo
	// version is the one that the artifact holds, if any.
	version string
	err     error
}

// sources builds each checkout once, and opens each artifact once.
type sources struct {
	service *Service
	modes   target.Modes
	all     map[[2]string]*source
	// scratches is keyed by the folder that each stands in for.
	scratches map[string]*scratch
	// finished is true if nothing is built: what ships is at the path given, or is promoted.
	finished bool
	given    string
	promoted *target.Cargo
	// working lets one build run at a time, since builds may share folders.
	working sync.Mutex
}

func newSources(service *Service, request Request, modes settings.Modes) *sources {
	made := &sources{
		service: service, modes: target.Modes{Folders: modes.DirMode, Files: modes.FileMode}, all: map[[2]string]*source{},
		scratches: map[string]*scratch{}, finished: request.finished(),
	}
	if request.Artifact != "" {
		made.given = service.Station.Abs(request.Artifact)
	}
	return made
}

func (s *sources) of(ctx context.Context, one component.Component) *source {
	key := [2]string{one.ID, one.LocalPath}
	if s.all[key] == nil {
		found := &source{component: one, origin: fromCheckout, cargoes: map[cargoKey]loadedCargo{}}
		if !s.finished {
			found.dir, found.dirErr = s.service.Catalog.LocalDir(ctx, one)
		}
		s.readVersion(found)
		s.all[key] = found
	}
	return s.all[key]
}

func (s *sources) readVersion(of *source) {
	of.versionTarget, of.versionErr = s.service.Versions.Primary(of.component)
	if of.versionErr == nil && of.dir != "" {
		of.version, of.versionErr = s.service.Versions.Read(of.dir, of.versionTarget)
	}
}

func (s *sources) checkout(of *source) changes.Checkout {
	return changes.Checkout{Git: s.service.Git, Dir: of.dir, ID: of.component.ID, Version: of.version, TagFormat: changes.TagFormat(of.component)}
}

// build runs a source's build, if it has one, the first time that it is asked.
func (s *sources) build(ctx context.Context, of *source) (*build.Outcome, error) {
	s.working.Lock()
	defer s.working.Unlock()
	if !of.built && !s.finished {
		of.built = true
		of.outcome, of.err = s.service.Builder.BuildIfAble(ctx, of.component)
		if of.err == nil && of.outcome != nil && !of.outcome.Success {
			of.err = s.explainAtRef(ctx, of, of.outcome.Fault())
		} else if of.err == nil {
			s.warnOfVendor(ctx, of)
		}
	}
	return of.outcome, of.err
}

// load opens an artifact as it now lies.
func (s *sources) load(ctx context.Context, of *source, key cargoKey) loadedCargo {
	if s.promoted != nil {
		return loadedCargo{cargo: s.promoted}
	}
	s.working.Lock()
	defer s.working.Unlock()
	loaded, known := of.cargoes[key]
	if !known {
		loaded = s.open(ctx, of, key)
		of.cargoes[key] = loaded
	}
	return loaded
}

func (s *sources) open(ctx context.Context, of *source, key cargoKey) loadedCargo {
	files := s.service.Files
	path, err := s.locate(of, key.pattern)
	if err != nil {
		return loadedCargo{err: s.explainAtRef(ctx, of, err)}
	}
	key.options.Checkout, key.options.Version = of.dir, of.versionTarget
	key.options.Withheld = workspace.FileName
	if s.given != "" && filepath.IsLocal(key.pattern) {
		// It stands in for the build's output, at which the scope's globs may start.
		key.options.StandsFor = key.pattern
	}
	opened, err := artifact.Open(ctx, files, path, key.options)
	if err != nil {
		return loadedCargo{path: path, err: err}
	}
	cargo := target.NewCargo(files, opened, s.modes)
	s.warnOf(opened, key.options.Scope)
	versionFile, _ := opened.Inside().Nearest(of.versionTarget.File)
	content, err := opened.Inside().Text(versionFile, version.MaxFileSize)
	return loadedCargo{
		path: path, cargo: cargo,
		version: of.versionTarget.Find(content), err: cmp.Or(err, of.requireVersion(content)),
	}
}

func (s *sources) locate(of *source, pattern string) (string, error) {
	if s.given != "" {
		return s.given, nil
	}
	return artifact.Locate(s.service.Files, of.dir, s.service.Station.ExpandHome(pattern))
}

// warnOf names what an artifact, with its final modes, may give away.
func (s *sources) warnOf(opened *artifact.Artifact, scope artifact.Scope) {
	warn := func(text string) { s.service.Reporter.Warn("the artifact " + opened.Path + " " + text) }
	if _, found := opened.Find(".git"); found {
		warn("holds a .git folder, which a web server may give away")
	}
	if private := privateFiles(opened.Inside()); len(private) > 0 {
		warn("holds settings which a web server may give away: " + phrase.FirstFew(private) + "; leave them out of the build, or with scopes.deploy")
	}
	exposed := slices.DeleteFunc(slices.Clone(opened.Opened), func(name string) bool {
		entry, _ := opened.Find(name)
		return entry.Mode&0o004 == 0
	})
	if len(exposed) > 0 {
		warn("is made readable for the web server where it was not: " + phrase.FirstFew(exposed) +
			"; to keep others out, add o-rwx to the modes in defaults.permissions.remote")
	}
	if scope.Narrows() && opened.Inside().Form == artifact.Upload {
		warn("ships whole: Homeboy cannot see into it, so scopes.deploy is not applied; leave the files out of the build")
	}
}

// deployScope ignores scopes.defaults, which commonly hides vendor and build
// folders from audits: a release needs those.
func deployScope(of component.Component) artifact.Scope {
	if of.Scopes == nil || of.Scopes.Deploy == nil {
		return artifact.Scope{}
	}
	return artifact.NewScope(of.Scopes.Deploy.Include, of.Scopes.Deploy.Exclude)
}

// requireVersion refuses an artifact whose version file disagrees with the checkout.
func (s *source) requireVersion(content string) error {
	if shipped := s.versionTarget.Find(content); shipped != "" && s.version != "" && shipped != s.version {
		return fault.New(fault.DeployBadArtifact, "%s in the artifact says %s, but the local version is %s", s.versionTarget.File, shipped, s.version).
			Hint("The artifact is stale. Build it again, or give the component a build_command.")
	}
	return nil
}

func (s *sources) close() {
	var problems []error
	if s.promoted != nil {
		problems = append(problems, s.promoted.Close())
	}
	for _, one := range s.all {
		for _, loaded := range one.cargoes {
			if loaded.cargo != nil {
				problems = append(problems, loaded.cargo.Close())
			}
		}
	}
	for _, at := range s.scratches {
		if at.folder != "" {
			problems = append(problems, s.service.Files.RemoveAll(at.folder))
		}
	}
	if err := errors.Join(problems...); err != nil {
		s.service.Reporter.Warn("could not remove scratch files: " + err.Error())
	}
}
