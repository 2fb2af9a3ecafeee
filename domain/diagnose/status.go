package diagnose

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"homeboy/domain/changes"
	"homeboy/domain/parallel"
	"homeboy/ports"
)

// State says what a component needs next.
type State string

// The states. A component has the first that fits.
const (
	Unknown     State = "unknown"
	Uncommitted State = "uncommitted"
	NeedsBump   State = "needs_bump"
	DocsOnly    State = "docs_only"
	Clean       State = "clean"
)

// Request says what a status covers.
type Request struct {
	// All covers every component, wherever the working folder is.
	All bool
	// Only keeps the lists of these states, unless it is empty.
	Only []State
}

// Status sorts components by what they need next.
type Status struct {
	Total int `json:"total"`
	// WithoutHistory counts the components whose state is unknown, and Unknown lists them.
	WithoutHistory int      `json:"clean"`
	Uncommitted    []string `json:"uncommitted,omitempty"`
	NeedsBump      []string `json:"needs_bump,omitempty"`
	DocsOnly       []string `json:"docs_only,omitempty"`
	ReadyToDeploy  []string `json:"ready_to_deploy,omitempty"`
	Unknown        []string `json:"unknown,omitempty"`
}

// standing is what git says of a component.
type standing struct {
	subject

	state State
	// release is nil unless the commits were counted.
	release *changes.ReleaseState
	// err says why the state is unknown, unless there is simply no history.
	err error
}

// Status reads the components' repositories side by side.
func (s *Service) Status(ctx context.Context, request Request) (Status, error) {
	covered, err := s.scope(ctx, request.All)
	if err != nil {
		return Status{}, err
	}
	standings := s.standings(ctx, covered, false)
	if ctx.Err() != nil {
		return Status{}, ctx.Err()
	}
	for _, one := range standings {
		if one.err != nil {
			s.Reporter.Warn(one.problem())
		}
	}
	return sortByState(standings, request.Only), nil
}

func (s standing) problem() string { return fmt.Sprintf("the state of %s is unknown: %v", s.ID, s.err) }

func sortByState(standings []standing, only []State) Status {
	status, lists := Status{Total: len(standings)}, map[State][]string{}
	for _, one := range standings {
		if one.state == Unknown {
			status.WithoutHistory++
		}
		if len(only) == 0 || slices.Contains(only, one.state) {
			lists[one.state] = append(lists[one.state], one.ID)
		}
	}
	status.Uncommitted, status.NeedsBump, status.DocsOnly = lists[Uncommitted], lists[NeedsBump], lists[DocsOnly]
	status.ReadyToDeploy, status.Unknown = lists[Clean], lists[Unknown]
	return status
}

// standings spares the history of a dirty checkout unless countAll asks for it.
func (s *Service) standings(ctx context.Context, covered scope, countAll bool) []standing {
	// Git waits for the disk about as much as it computes.
	return parallel.Map(covered.subjects, 2*runtime.NumCPU(), func(one subject) standing {
		found := standing{subject: one, state: Unknown, err: one.dirErr}
		if one.dirErr == nil {
			found.state, found.release, found.err = s.readState(ctx, one, countAll)
		}
		return found
	})
}

func (s *Service) readState(ctx context.Context, of subject, countAll bool) (State, *changes.ReleaseState, error) {
	status, err := s.Git.Status(ctx, of.dir)
	switch {
	case errors.Is(err, ports.ErrNotRepository):
		return Unknown, nil, nil
	case err != nil || status.Head == "":
		return Unknown, nil, err
	case status.Dirty() && !countAll:
		return Uncommitted, nil, nil
	}
	release, err := s.checkout(of).ReleaseState(ctx, status)
	switch {
	case err != nil:
		return Unknown, nil, err
	case status.Dirty():
		return Uncommitted, &release, nil
	case release.Baseline.Unknown:
		return Unknown, nil, errors.New(release.Baseline.Warning)
	case release.CodeCommits > 0:
		return NeedsBump, &release, nil
	case release.DocsOnlyCommits > 0:
		return DocsOnly, &release, nil
	case status.Branch == "":
		return Unknown, &release, errors.New(changes.Detached)
	}
	return Clean, &release, nil
}

// checkout does without a version that cannot be read: the latest tag then stands for it.
func (s *Service) checkout(of subject) changes.Checkout {
	checkout := changes.Checkout{Git: s.Git, Clone: s.GitChanges, Dir: of.dir, ID: of.ID, TagFormat: changes.TagFormat(of.Component)}
	if target, err := s.Versions.Primary(of.Component); err == nil {
		checkout.Version, _ = s.Versions.Read(of.dir, target)
	}
	return checkout
}
