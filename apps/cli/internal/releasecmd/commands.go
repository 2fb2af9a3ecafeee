// Package releasecmd holds the commands that release components.
package releasecmd

import (
	"context"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/domain/release"
	"homeboy/ports"
)

// Commands builds the commands of this area.
type Commands struct {
	Catalog  *catalog.Catalog
	Releases *release.Service
}

type releaseData struct {
	Command string         `json:"command"`
	Result  release.Result `json:"result"`
}

// All returns the top-level commands.
func (c Commands) All() []*cobra.Command {
	whole := c.releaseSpec(false, command.Spec{
		Use:   "release COMPONENT [BUMP]",
		Short: "Bump, commit, tag, push and publish a component",
		Long: `BUMP is patch, minor, major or a version. Without one, the commits since the last release decide.
Everything is checked before anything is written. A release that stops half-way
is finished by --recover, at the same version and without publishing twice.

The exit status is 1 if a step or a deploy failed, and 3 if only a post:release
hook did. See: homeboy docs architecture/release-pipeline`,
		Example: `homeboy release shop --dry-run
			homeboy release shop minor --deploy
			homeboy release shop 2.1.0
			homeboy release shop --pre rc
			homeboy release shop --recover`,
	})
	run := c.releaseSpec(false, command.Spec{
		Use: "run COMPONENT [BUMP]", Short: "Release a component, as `release` alone does", Example: "homeboy release run shop patch",
	})
	plan := c.releaseSpec(true, command.Spec{
		Use: "plan COMPONENT [BUMP]", Short: "Check a release and show its steps, writing nothing", Example: "homeboy release plan shop",
	})
	return []*cobra.Command{command.Group(whole, command.New(run), command.New(plan))}
}

func (c Commands) releaseSpec(planOnly bool, spec command.Spec) command.Spec {
	var request release.Request
	spec.Effect, spec.Complete = command.RunsScripts, c.complete
	spec.Flags = func(flags *pflag.FlagSet) {
		versionFlags(flags, &request)
		stepFlags(flags, &request)
		allowMajorFlag(flags, &request)
		flags.BoolVar(&request.Deploy, "deploy", false, "then deploy the new version to each project that uses the component")
		flags.BoolVar(&request.Recover, "recover", false, "finish a release that stopped half-way")
		flags.Bool("json", false, "accepted for older scripts; --format chooses the output")
	}
	spec.Run = func(ctx context.Context, call command.Call) (command.Result, error) {
		request, err := withArguments(call, request)
		if err != nil {
			return command.Result{}, err
		}
		request.DryRun = request.DryRun || planOnly
		result, err := c.Releases.Release(ctx, request)
		return present(releaseData{Command: "release", Result: result}, result), err
	}
	return spec
}

// withArguments refuses an empty word, which is usually an unset shell variable.
func withArguments(call command.Call, request release.Request) (release.Request, error) {
	for _, flag := range []string{"path", "pre"} {
		if call.Flags.Changed(flag) && call.FlagText(flag) == "" {
			return request, fault.Invalid(flag, "--%s is empty", flag)
		}
	}
	if at := slices.Index(call.Args, ""); at >= 0 {
		return request, fault.Invalid([]string{"component_id", "bump_type"}[at], "argument %d is empty", at+1)
	}
	request.Component, request.Bump = call.Arg(0), call.Arg(1)
	return request, nil
}

func present(data any, result release.Result) command.Result {
	return command.Result{Data: data, Exit: result.ExitStatus(), Text: func(page *render.Page) { writeResult(page, result) }}
}

func versionFlags(flags *pflag.FlagSet, request *release.Request) {
	flags.StringVar(&request.Dir, "path", "", "use the checkout in `DIR`")
	flags.StringVar(&request.Pre, "pre", "", "make or advance a prerelease with this `LABEL`, such as rc")
}

func allowMajorFlag(flags *pflag.FlagSet, request *release.Request) {
	flags.BoolVar(&request.AllowMajor, "major", false, "let breaking commits raise the major version")
}

func stepFlags(flags *pflag.FlagSet, request *release.Request) {
	flags.BoolVar(&request.DryRun, "dry-run", false, "check everything and show the plan, writing nothing")
	flags.BoolVar(&request.SkipChecks, "skip-checks", false, "do not run lint and test first")
	flags.BoolVar(&request.SkipPublish, "skip-publish", false, "leave out packaging, publishing, cleanup and post:release hooks")
}

func bumps() []string { return []string{"patch", "minor", "major"} }

// complete offers a component, and then a bump.
func (c Commands) complete(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	return command.Offer(recordcmd.IDs(c.Catalog, ports.KindComponent), command.Words(bumps()...))(cmd, args, typed)
}
