// Package versioncmd holds the commands for versions and changelogs.
package versioncmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/domain/catalog"
	"homeboy/domain/changelog"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/version"
	"homeboy/ports"
)

const pathFlag = "path"

// Commands builds the groups `version` and `changelog`.
type Commands struct {
	Catalog  *catalog.Catalog
	Versions *version.Reader
	Keeper   changelog.Keeper
	Reporter ports.Reporter
	Own      Own
	Releases Releases
}

// Own is Homeboy's own version and changelog.
type Own struct {
	Version, Changelog string
}

// Releases is the part of `version` that belongs to releasing.
type Releases struct {
	// Subcommands join the group.
	Subcommands []*cobra.Command
	// Bump runs `version bump` for a call that has the arguments COMPONENT and
	// BUMP, and the flags --path and --dry-run.
	Bump func(context.Context, command.Call) (command.Result, error)
}

// All returns the groups.
func (c Commands) All() []*cobra.Command {
	return []*cobra.Command{c.versionGroup(), c.changelogGroup()}
}

func (c Commands) componentIDs() command.IDs { return recordcmd.IDs(c.Catalog, ports.KindComponent) }

func declarePath(flags *pflag.FlagSet) {
	flags.String(pathFlag, "", "use `DIR` as the component's folder")
}

// subject refuses an empty id or --path, which is usually an unset shell variable.
func (c Commands) subject(ctx context.Context, call command.Call, ref string) (component.Component, error) {
	dir := call.FlagText(pathFlag)
	if dir == "" && call.Flags.Changed(pathFlag) {
		return component.Component{}, fault.Invalid(pathFlag, "--path names no folder")
	}
	if ref == "" && len(call.Args) > 0 {
		return component.Component{}, fault.Invalid("component_id", "the component's id is empty")
	}
	return c.Catalog.Subject(ctx, ref, dir)
}
