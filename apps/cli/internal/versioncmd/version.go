package versioncmd

import (
	"cmp"
	"context"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/changes"
	"homeboy/domain/fault"
	"homeboy/domain/version"
)

const (
	bumpFlag   = "bump"
	dryRunFlag = "dry-run"
)

type versionData struct {
	Command     string        `json:"command"`
	ComponentID string        `json:"component_id,omitempty"`
	Version     string        `json:"version"`
	Targets     version.Sites `json:"targets"`
}

func (c Commands) versionGroup() *cobra.Command {
	show := command.Spec{
		Use:      "show [COMPONENT]",
		Short:    "Show a component's version, and where it is written",
		Long:     "With no COMPONENT, it is that of the working folder, or else Homeboy itself.",
		Example:  "homeboy version show shop",
		Effect:   command.Reads,
		Flags:    declarePath,
		Complete: command.Offer(c.componentIDs()),
		Run:      c.showVersion,
	}
	group := show
	group.Use, group.Short = "version [COMPONENT]", "Show and raise the versions of components"
	group.Example = "homeboy version shop\nhomeboy version shop --bump minor"
	group.Run = c.showOrBump
	group.Flags = func(flags *pflag.FlagSet) {
		declarePath(flags)
		flags.String(bumpFlag, "", "release with this `BUMP`: patch, minor or major")
		flags.Bool(dryRunFlag, false, "with --bump, show the plan and change nothing")
		command.MarkEffect(flags, bumpFlag, command.RunsScripts)
	}
	return command.Group(group, append([]*cobra.Command{command.New(show), setVersion()}, c.Releases.Subcommands...)...)
}

func (c Commands) showVersion(ctx context.Context, call command.Call) (command.Result, error) {
	data := versionData{Command: "version.show", Version: c.Own.Version, Targets: version.Sites{}}
	of, err := c.subject(ctx, call, call.Arg(0))
	if fault.Is(err, fault.MissingArgument) && !call.Flags.Changed(pathFlag) {
		return command.Result{Data: data, Text: data.write}, nil
	}
	if err != nil {
		return command.Result{}, err
	}
	dir, err := c.Catalog.LocalDir(ctx, of)
	if err != nil {
		return command.Result{}, err
	}
	if len(of.VersionTargets) == 0 {
		found, err := c.Versions.Search(ctx, dir, of, changes.TagFormat(of))
		if of.VersionTargets == nil {
			of.VersionTargets = found.Stored()
		}
		if err != nil || len(of.VersionTargets) == 0 && found.LatestTag.Name != "" {
			data.ComponentID, data.Version = of.ID, found.LatestTag.Version
			return command.Result{Data: data, Text: data.write}, err
		}
	}
	sites, problems := c.Versions.Current(dir, of)
	if len(sites) == 0 || sites[:1].Agree() != nil {
		return command.Result{}, fault.Several(problems)
	}
	// The first target gives the version. The others stop only a release.
	for _, problem := range problems {
		c.Reporter.Warn(problem.Error())
	}
	data.ComponentID, data.Version, data.Targets = of.ID, sites.Version(), sites
	return command.Result{Data: data, Text: data.write}, nil
}

func (d versionData) write(page *render.Page) {
	page.Line(render.Plain(cmp.Or(d.ComponentID, "homeboy")+" "), render.Strong(d.Version))
	var rows []render.Row
	for _, site := range d.Targets {
		rows = append(rows, render.Cells(site.File, strconv.Itoa(site.MatchCount)))
	}
	if len(rows) > 0 {
		page.Table([]string{"file", "matches"}, rows)
	}
}

func setVersion() *cobra.Command {
	return command.New(command.Spec{
		Use:     "set [COMPONENT] [VERSION]",
		Aliases: []string{"edit", "merge"},
		Short:   "Refuse to set a version by hand, and point to release",
		Example: "homeboy version set shop 2.0.0",
		Effect:  command.Reads,
		Flags:   declarePath,
		Run: func(_ context.Context, call command.Call) (command.Result, error) {
			return command.Result{}, fault.Invalid("version", "a version changes only by a release, which keeps the files, the changelog and the tag in step").
				Hint("Run: homeboy release %s patch|minor|major", cmp.Or(call.Arg(0), "COMPONENT"))
		},
	})
}
