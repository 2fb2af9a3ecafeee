package versioncmd

import (
	"context"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/fault"
)

// showOrBump sends `version C --bump X` on as `version bump C X`.
func (c Commands) showOrBump(ctx context.Context, call command.Call) (command.Result, error) {
	switch {
	case call.Flags.Changed(bumpFlag) && len(call.Args) == 0:
		return command.Result{}, fault.Missing("COMPONENT")
	case call.Flags.Changed(bumpFlag):
		call.Name, call.Args = "version.bump", []string{call.Arg(0), call.FlagText(bumpFlag)}
		return c.Releases.Bump(ctx, call)
	case call.Flags.Changed(dryRunFlag):
		return command.Result{}, fault.Invalid(dryRunFlag, "--dry-run needs --bump")
	}
	return c.showVersion(ctx, call)
}
