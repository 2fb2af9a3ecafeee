package overview

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"sync"

	"homeboy/domain/deploy"
	"homeboy/domain/health"
	"homeboy/domain/parallel"
	"homeboy/domain/remote"
	"homeboy/domain/target"
	"homeboy/ports"
)

// askServers asks each server once, for all the projects on it.
func (s *Service) askServers(ctx context.Context, surveys []*survey) {
	var ids []string
	byServer := map[string][]*survey{}
	for _, one := range surveys {
		if one.serverErr != nil {
			one.status.Failure = failureOf(one.serverErr)
			continue
		}
		if byServer[one.server.ID] == nil {
			ids = append(ids, one.server.ID)
		}
		byServer[one.server.ID] = append(byServer[one.server.ID], one)
	}
	failures := parallel.Map(ids, deploy.DefaultParallel, func(id string) error { return s.askServer(ctx, byServer[id]) })
	for i, id := range ids {
		for _, one := range byServer[id] {
			one.status.Failure = failureOf(failures[i])
		}
	}
}

// askServer reads health and versions at the same time, so that both take one round trip.
func (s *Service) askServer(ctx context.Context, tenants []*survey) error {
	host, err := s.Servers.Connect(ctx, tenants[0].server)
	if err != nil {
		return err
	}
	var units []string
	for _, one := range tenants {
		units = append(units, one.Services...)
	}
	slices.Sort(units)
	var versions sync.WaitGroup
	versions.Go(func() { readLiveVersions(ctx, host, tenants) })
	reading, err := health.Probe(ctx, host, slices.Compact(units))
	versions.Wait()
	for _, one := range tenants {
		if err != nil {
			one.warn("health is unavailable: %v", err)
		} else {
			one.status.Health = new(reading.For(one.Services))
		}
	}
	return nil
}

// question is one component of one project, by its place in the survey.
type question struct {
	*survey

	index int
}

func (q question) unanswered(reason error) {
	q.warn("the live version of %s is unavailable: %v", q.installed[q.index].ID, reason)
}

func readLiveVersions(ctx context.Context, host ports.Host, tenants []*survey) {
	questions, inspections := versionQuestions(ctx, host, tenants)
	states, err := target.Inspect(ctx, host, inspections)
	for i, asked := range questions {
		if err != nil {
			asked.unanswered(err)
		} else {
			asked.answer(&states[i])
		}
	}
}

func versionQuestions(ctx context.Context, host ports.Host, tenants []*survey) (questions []question, inspections []target.Inspection) {
	// Each of these takes a round trip, so every path that needs one shares it.
	home := sync.OnceValues(func() (string, error) { return remote.Absolute(ctx, host, "~") })
	login := sync.OnceValues(func() (string, error) { return remote.Absolute(ctx, host, ".") })
	for _, tenant := range tenants {
		for i, one := range tenant.installed {
			if one.targetErr != nil {
				continue // That has its warning.
			}
			dir, err := liveDir(tenant.BasePath, one, home, login)
			if err != nil {
				question{tenant, i}.unanswered(err)
				continue
			}
			questions = append(questions, question{tenant, i})
			inspections = append(inspections, target.Inspection{Place: target.Place{Dir: dir, Base: dir, VersionFile: one.target.File}, VersionOnly: true})
		}
	}
	return questions, inspections
}

func liveDir(base string, of installed, home, login func() (string, error)) (string, error) {
	switch {
	case of.target.File == "":
		return "", errors.New("it has no version target")
	case of.RemotePath == "":
		return "", errors.New("it has no remote_path")
	case path.IsAbs(of.RemotePath):
		return path.Clean(of.RemotePath), nil
	case base == "":
		return "", errors.New("the project has no base_path")
	case path.IsAbs(base):
		return path.Join(base, of.RemotePath), nil
	}
	start := login
	if base == "~" || strings.HasPrefix(base, "~/") {
		start, base = home, base[1:]
	}
	dir, err := start()
	return path.Join(dir, base, of.RemotePath), err
}

func (q question) answer(state *target.State) {
	switch live := q.installed[q.index].target.Find(state.VersionText); {
	case live != "":
		entry := &q.status.Components[q.index]
		entry.Version, entry.Source = live, Live
	case state.Problem != nil:
		q.unanswered(state.Problem)
	case !state.Exists():
		q.unanswered(fmt.Errorf("%s does not exist", state.Place.Dir))
	default:
		q.unanswered(fmt.Errorf("no version in %s", path.Join(state.Place.Dir, state.Place.VersionFile)))
	}
}
