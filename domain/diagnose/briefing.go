package diagnose

import (
	"context"
	"fmt"
	"maps"
	"path"
	"slices"

	"homeboy/domain/fspath"
	"homeboy/domain/version"
)

// Brief gives the full report on the working folder. Of the user's scripts, it
// runs only the ready checks of extensions.
func (s *Service) Brief(ctx context.Context, request Request) (Briefing, error) {
	covered, err := s.scope(ctx, request.All)
	if err != nil {
		return Briefing{}, err
	}
	standings := s.standings(ctx, covered, true)
	lists := sortByState(standings, request.Only)
	briefing := Briefing{
		Status:     Needs{HasUncommitted: lists.Uncommitted, NeedsVersionBump: lists.NeedsBump, DocsOnly: lists.DocsOnly, ReadyToDeploy: lists.ReadyToDeploy},
		Summary:    Summary{TotalComponents: len(standings), ByExtension: map[string]int{}, ByStatus: map[State]int{}},
		Components: []ComponentBrief{},
	}
	for _, one := range standings {
		s.addComponent(ctx, &briefing, one)
	}
	briefing.Status.ConfigGaps = len(briefing.Status.GapDetails)
	if err := s.addSurroundings(ctx, &briefing, covered); err != nil {
		return Briefing{}, err
	}
	s.addRepository(ctx, &briefing, covered)
	if len(standings) > 0 && standings[0].dirErr == nil {
		s.addFirstComponent(ctx, &briefing, covered.subjects[0])
	}
	briefing.NextSteps = nextSteps(&briefing)
	return briefing, ctx.Err()
}

func (b *Briefing) warn(format string, args ...any) {
	b.Warnings = append(b.Warnings, fmt.Sprintf(format, args...))
}

func (s *Service) addComponent(ctx context.Context, to *Briefing, one standing) {
	brief := ComponentBrief{ID: one.ID, Path: s.shortPath(one.subject), Status: one.state}
	for i, id := range slices.Sorted(maps.Keys(one.Extensions)) {
		if to.Summary.ByExtension[id]++; i == 0 {
			brief.Extension = id
		}
	}
	if release := one.release; release != nil {
		brief.CommitsSinceVersion, brief.CodeCommits, brief.DocsOnlyCommits = release.CommitsSinceVersion, release.CodeCommits, release.DocsOnlyCommits
	}
	to.Summary.ByStatus[one.state]++
	to.Components = append(to.Components, brief)
	to.Status.GapDetails = append(to.Status.GapDetails, s.gaps(ctx, one.subject)...)
	if one.err != nil {
		to.warn("%s", one.problem())
	}
	if one.dirErr == nil {
		s.warnOfVersions(to, one)
	}
}

// shortPath is relative to the working folder, or else to the home folder.
func (s *Service) shortPath(of subject) string {
	dir := s.Station.ExpandHome(of.LocalPath)
	if relative, inside := fspath.Within(fspath.Real(s.Files, s.Station.WorkDir), fspath.Real(s.Files, dir)); inside && (of.holds || of.below) {
		return relative
	}
	if relative, inside := fspath.Within(s.Station.Home, dir); inside {
		return path.Join("~", relative)
	}
	return of.LocalPath
}

func (s *Service) warnOfVersions(to *Briefing, of standing) {
	sites := s.Versions.Sites(of.dir, of.Component)
	sound := true
	for _, site := range sites {
		if problem := targetProblem(site); problem != "" {
			to.warn("%s: %s", of.ID, problem)
		}
		sound = sound && site.Flaw == version.Sound
	}
	if err := sites.Agree(); sound && err != nil {
		to.warn("%s: %v", of.ID, err)
	}
	for _, constant := range s.Versions.Untargeted(of.dir, sites) {
		to.warn("%s: no version target covers the constant %s (%s) in %s, so a release leaves it as it is", of.ID, constant.Name, constant.Value, constant.File)
	}
	if current := sites.Version(); of.release != nil && current != "" {
		if baseline := of.release.Baseline; baseline.LatestTag != "" && !version.Same(baseline.TaggedVersion, current) {
			to.warn("%s: the version is %s, but the latest tag is %s", of.ID, current, baseline.LatestTag)
		}
	}
}

func (s *Service) addFirstComponent(ctx context.Context, to *Briefing, first subject) {
	if sites := s.Versions.Sites(first.dir, first.Component); to.Context.Managed && sites.Version() != "" {
		to.Version = &VersionBrief{ComponentID: first.ID, Version: sites.Version(), Targets: sites}
	}
	log, err := s.Changelogs.Read(ctx, first.dir, first.Component)
	if err != nil {
		to.warn("%v", err)
	}
	if err != nil || !log.Exists {
		return
	}
	to.Changelog = &ChangelogBrief{Path: log.Path, Label: log.Label, Items: log.Pending()}
	if release, found := log.LatestRelease(); found {
		tag, _ := s.checkout(first).TagFor(ctx, release.Version) // Outside a repository it has the default format.
		to.LastRelease = &ReleaseBrief{Tag: tag, Date: release.Date}
		if len(release.Entries) > 0 {
			to.LastRelease.Summary = release.Entries[0].Text
		}
	}
}
