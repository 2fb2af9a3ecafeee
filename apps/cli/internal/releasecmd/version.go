package releasecmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/fault"
	"homeboy/domain/release"
)

type bumpData struct {
	Command string `json:"command"`
	release.Result
}

type nextData struct {
	Command string `json:"command"`
	release.Next
}

// VersionCommands returns those that join the group `version`.
func (c Commands) VersionCommands() []*cobra.Command { return []*cobra.Command{c.bump(), c.next()} }

func (c Commands) bump() *cobra.Command {
	var request release.Request
	return command.New(command.Spec{
		Use:     "bump COMPONENT [BUMP]",
		Short:   "Release the next patch, minor or major version",
		Long:    "This is a whole release, the same as `homeboy release COMPONENT BUMP`.",
		Example: "homeboy version bump shop minor\nhomeboy version bump shop --patch --dry-run",
		Effect:  command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			versionFlags(flags, &request)
			stepFlags(flags, &request)
			for _, size := range bumps() {
				flags.Bool(size, false, "the same as the BUMP "+size)
			}
		},
		Complete: c.complete,
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			return c.runBump(ctx, call, request)
		},
	})
}

// Bump is `version bump` for another command's call, which has its arguments, --path and --dry-run.
func (c Commands) Bump(ctx context.Context, call command.Call) (command.Result, error) {
	return c.runBump(ctx, call, release.Request{Dir: call.FlagText("path"), DryRun: isOn(call, "dry-run")})
}

func isOn(call command.Call, flag string) bool {
	on, err := call.Flags.GetBool(flag)
	return on && err == nil
}

func (c Commands) runBump(ctx context.Context, call command.Call, request release.Request) (command.Result, error) {
	request, err := withArguments(call, request)
	if err != nil {
		return command.Result{}, err
	}
	for _, size := range bumps() {
		if !isOn(call, size) {
			continue
		}
		if request.Bump != "" && request.Bump != size {
			return command.Result{}, fault.Invalid("bump_type", "%s and --%s contradict each other", request.Bump, size)
		}
		request.Bump = size
	}
	if request.Bump == "" {
		return command.Result{}, fault.Missing("BUMP").Hint("Give patch, minor or major, or let the commits decide: homeboy release %s", request.Component)
	}
	result, err := c.Releases.Release(ctx, request)
	return present(bumpData{Command: "version.bump", Result: result}, result), err
}

func (c Commands) next() *cobra.Command {
	var request release.Request
	return command.New(command.Spec{
		Use:     "next [COMPONENT] [BUMP]",
		Short:   "Show the version that a release would make",
		Long:    "It goes by the tags and commits that are here, and neither fetches nor writes.",
		Example: "homeboy version next shop\nhomeboy version next shop --pre rc --format text",
		Effect:  command.Reads,
		Flags: func(flags *pflag.FlagSet) {
			versionFlags(flags, &request)
			allowMajorFlag(flags, &request)
		},
		Complete: c.complete,
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			request, err := withArguments(call, request)
			if err != nil {
				return command.Result{}, err
			}
			next, err := c.Releases.Next(ctx, request)
			return command.Result{Data: nextData{Command: "version.next", Next: next}, Text: func(page *render.Page) {
				if next.SkippedReason != "" {
					writeSkip(page, next.ComponentID, next.SkippedReason)
				} else {
					page.Line(render.Plain(next.NewVersion))
				}
			}}, err
		},
	})
}
