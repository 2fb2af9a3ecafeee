package tool

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"homeboy/domain/execution"
	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/domain/remote"
	"homeboy/ports"
)

// place is where a tool runs, and on what.
type place struct {
	request execution.Request
	// host is nil for this machine.
	host   ports.Host
	asRoot bool
}

func (r *Runner) locate(ctx context.Context, call Call) (place, error) {
	at := place{request: execution.Request{Extension: call.Extension, Tool: &call.Tool}}
	found, err := r.Catalog.Component(ctx, call.Target)
	switch {
	case fault.Is(err, fault.ConfigNotFound):
		return r.locateProject(ctx, call, at)
	case err != nil:
		return at, err
	}
	at.request.Component = &found
	if at.request.Args, err = splitLone(call.Args); err != nil {
		return at, err
	}
	return at, r.Extensions.Compatible(call.Extension, nil)
}

func (r *Runner) locateProject(ctx context.Context, call Call, at place) (place, error) {
	ref, sub, _ := strings.Cut(call.Target, ":")
	site, err := r.Catalog.Project(ctx, ref)
	if fault.Is(err, fault.ConfigNotFound) {
		return at, fault.From(err).Hint("The target of %s is a component or a project.", call.Tool.Tool)
	} else if err != nil {
		return at, err
	}
	at.request.Project = &site
	if at.request.Domain, at.request.Args, err = domainAndArgs(site, sub, call.Args); err != nil {
		return at, err
	}
	return r.reach(ctx, call, at)
}

// reach finds the folder of the request's project, on its server or here.
func (r *Runner) reach(ctx context.Context, call Call, at place) (place, error) {
	site := *at.request.Project
	if err := checkProject(call.Offer, at.request); err != nil {
		return at, err
	}
	if err := r.Extensions.Compatible(call.Extension, &site); err != nil {
		return at, err
	}
	if site.ServerID == "" {
		at.request.SitePath = r.Station.Abs(site.BasePath)
		return at, nil
	}
	return r.connect(ctx, site, at)
}

func (r *Runner) connect(ctx context.Context, site project.Project, at place) (place, error) {
	server, err := r.Catalog.Server(ctx, site.ServerID)
	if err != nil {
		return at, err
	}
	host, err := r.Servers.Connect(ctx, server)
	if err != nil {
		return at, err
	}
	at.asRoot = strings.TrimSpace(server.User) == "root"
	if _, local := host.(ports.LocalHost); !local {
		at.host = host
	}
	// Quoted as data, a path would keep its ~, and a relative one would not survive a cd.
	at.request.SitePath, err = remote.Absolute(ctx, host, site.BasePath)
	return at, err
}

func checkProject(offer Offer, request execution.Request) error {
	site := request.Project
	owner := "project \"" + site.ID + "\""
	usesDomain := execution.Uses(offer.CommandTemplate+" "+offer.WorkingDirTemplate, "domain")
	switch {
	case site.BasePath == "":
		return fault.MissingKey("base_path", owner).Hint("Set it with: homeboy project set %s --base-path DIR", site.ID)
	case len(request.Args) == 0:
		return fault.Missing("ARGS").Hint("Say what %s should do, after the project.", offer.Tool.Tool)
	case usesDomain && request.Domain == "":
		return fault.MissingKey("domain", owner).Hint("Set it with: homeboy project set %s --domain DOMAIN", site.ID)
	}
	return nil
}

// domainAndArgs takes the sub-target from sub, else from the first argument.
// If neither names one, it is the project's default.
func domainAndArgs(site project.Project, sub string, given []string) (domain string, args []string, err error) {
	if args, err = splitLone(given); err != nil || sub == "" && len(site.SubTargets) == 0 {
		return site.Domain, args, err
	}
	if fallback := slices.IndexFunc(site.SubTargets, isDefault); sub == "" && fallback >= 0 && !startsWithSubTarget(site, args) {
		return cmp.Or(site.SubTargets[fallback].Domain, site.Domain), args, nil
	}
	if sub == "" && len(args) > 0 {
		sub, args = args[0], slices.Clone(args[1:])
		if len(given) > 1 {
			if args, err = splitLone(args); err != nil {
				return "", nil, err
			}
		}
	}
	chosen, err := execution.SubTarget(site, sub)
	return cmp.Or(chosen.Domain, site.Domain), args, err
}

func isDefault(sub project.SubTarget) bool { return sub.IsDefault }

func startsWithSubTarget(site project.Project, args []string) bool {
	if len(args) == 0 {
		return false
	}
	_, err := execution.SubTarget(site, args[0])
	return err == nil
}
