package repository

import (
	"context"
	"slices"

	"homeboy/domain/bulk"
	"homeboy/domain/component"
	"homeboy/domain/fault"
)

// ChangesRequest says whose changes to list.
type ChangesRequest struct {
	// Words are a component, or a project and some of its components.
	Words        []string
	Project, Dir string
	ComponentIDs []string
	// Since replaces the baseline, and Diffs asks for the patch from it.
	Since string
	Diffs bool
}

// ChangesAnswer holds either one component's changes, or those of many.
type ChangesAnswer struct {
	One  *Changes
	Many *bulk.Report[Changes]
}

// Changes lists what has happened in the components that a request names.
func (s *Service) Changes(ctx context.Context, request ChangesRequest) (ChangesAnswer, error) {
	switch many := len(request.ComponentIDs) > 0 || request.Project != "" || len(request.Words) > 1; {
	case many && request.Dir != "":
		return ChangesAnswer{}, fault.Invalid("path", "--path stands for the folder of one component").Hint("Name one component, or leave it out.")
	case len(request.ComponentIDs) > 0 && (request.Project != "" || len(request.Words) > 0):
		return ChangesAnswer{}, fault.Invalid("json", "--json already names the components").Hint("Leave out the other ids.")
	case len(request.ComponentIDs) > 0:
		return s.changesOfEach(ctx, request, request.ComponentIDs, s.Catalog.Component), nil
	case request.Project != "":
		return s.changesInProject(ctx, request, request.Project, request.Words)
	case many:
		return s.changesInProject(ctx, request, request.Words[0], request.Words[1:])
	}
	var ref string
	if len(request.Words) > 0 {
		ref = request.Words[0]
	}
	of, err := s.Catalog.Subject(ctx, ref, request.Dir)
	if fault.Is(err, fault.ConfigNotFound) && request.Dir == "" {
		if _, missing := s.Catalog.Project(ctx, ref); !fault.Is(missing, fault.ConfigNotFound) {
			return s.changesInProject(ctx, request, ref, nil)
		}
	}
	if err != nil {
		return ChangesAnswer{}, err
	}
	found, err := s.changesOf(ctx, of, request)
	return ChangesAnswer{One: &found}, err
}

func (s *Service) changesInProject(ctx context.Context, request ChangesRequest, ref string, ids []string) (ChangesAnswer, error) {
	site, err := s.Catalog.Project(ctx, ref)
	if err != nil {
		return ChangesAnswer{}, err
	}
	members, err := s.Catalog.ProjectComponents(ctx, site)
	if err != nil {
		return ChangesAnswer{}, err
	}
	if len(ids) == 0 {
		for _, member := range members {
			ids = append(ids, member.ID)
		}
	}
	return s.changesOfEach(ctx, request, ids, func(ctx context.Context, id string) (component.Component, error) {
		named := func(member component.Component) bool { return member.ID == id }
		if !slices.ContainsFunc(members, named) {
			aliased, err := s.Catalog.Component(ctx, id)
			if err != nil {
				return aliased, err
			}
			id = aliased.ID
		}
		if at := slices.IndexFunc(members, named); at >= 0 {
			return members[at], nil
		}
		return component.Component{}, fault.Invalid("component", "project %q does not use %q", site.ID, id).Hint("Ask for it alone: homeboy changes %s", id)
	}), nil
}

func (s *Service) changesOfEach(
	ctx context.Context, request ChangesRequest, ids []string, find func(context.Context, string) (component.Component, error),
) ChangesAnswer {
	report := bulk.Run(ctx, "changes", ids, func(id string) (Changes, bool, error) {
		of, err := find(ctx, id)
		if err != nil {
			return Changes{}, false, err
		}
		found, err := s.changesOf(ctx, of, request)
		return found, true, err
	})
	return ChangesAnswer{Many: &report}
}
