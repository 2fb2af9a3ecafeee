package diagnose

import (
	"context"
	"path/filepath"
	"strings"

	"homeboy/domain/shell"
)

// setCommand is the command line that gives a component a setting.
func setCommand(id, flag, value string) string {
	return shell.Join("homeboy", "component", "set", id, "--"+flag, value)
}

func (s *Service) gaps(ctx context.Context, of subject) []Gap {
	var gaps []Gap
	add := func(field, reason, flag, value string) {
		gaps = append(gaps, Gap{ComponentID: of.ID, Field: field, Reason: reason, Command: setCommand(of.ID, flag, value)})
	}
	if of.dirErr == nil && of.BuildCommand == "" && s.isFile(filepath.Join(of.dir, "build.sh")) {
		// An extension that does not load runs nothing.
		if command, _ := s.Builder.Command(ctx, of.Component); command == "" {
			add("buildCommand", "there is a build.sh, but no build runs it", "build-command", s.buildScriptCommand(of.dir))
		}
	}
	if of.RemotePath != "" && !s.Builder.Deployable(of.Component) {
		add("buildArtifact", "it has a remote_path, but no artifact to ship there", "build-artifact", "build/"+of.ID+".zip")
	}
	if len(of.Extensions) == 0 {
		add("extensions", "it links no extension", "extension", "EXTENSION")
	}
	if of.dirErr == nil && of.ChangelogTarget == "" {
		// To name one of several would leave the others unwritten.
		if logs := s.Changelogs.LocateAll(of.dir, of.Component); len(logs) == 1 && logs[0].Exists {
			add("changelogTarget", "there is a "+logs[0].File+", but changelog_target is not set", "changelog-target", logs[0].File)
		}
	}
	return gaps
}

// buildScriptCommand lets a script that can be executed choose its own shell.
func (s *Service) buildScriptCommand(dir string) string {
	if info, err := s.Files.Stat(filepath.Join(dir, "build.sh")); err == nil && info.Mode()&0o100 != 0 {
		return "./build.sh"
	}
	return "sh build.sh"
}

func nextSteps(briefing *Briefing) []string {
	var steps []string
	add := func(ids []string, before, after string) {
		if len(ids) > 0 {
			steps = append(steps, before+strings.Join(ids, ", ")+after)
		}
	}
	add(briefing.Status.HasUncommitted, "Commit the changes in ", ".")
	add(briefing.Status.NeedsVersionBump, "Release the new commits of ", ": homeboy release COMPONENT")
	add(briefing.Status.ReadyToDeploy, "See where ", " is behind: homeboy deploy COMPONENT --shared --check")
	if briefing.Status.ConfigGaps > 0 {
		steps = append(steps, "Close the gaps in the config; each comes with its command.")
	}
	if briefing.Context.Suggestion != "" {
		steps = append(steps, briefing.Context.Suggestion)
	}
	return append(steps, "Read the manual: homeboy docs")
}
