// Package checkcmd holds the commands that test and lint components.
package checkcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/catalog"
	"homeboy/domain/checks"
	"homeboy/domain/component"
	"homeboy/ports"
)

// Commands builds the top-level commands of this area.
type Commands struct {
	Catalog *catalog.Catalog
	Checks  *checks.Service
}

// All returns the commands.
func (c Commands) All() []*cobra.Command {
	return []*cobra.Command{c.lint(), c.test()}
}

func (c Commands) componentIDs(ctx context.Context) ([]string, error) {
	return c.Catalog.IDs(ctx, ports.KindComponent)
}

// sharedFlags are those of both commands.
type sharedFlags struct {
	options *checks.Options
	dir     string
}

func (s *sharedFlags) declare(flags *pflag.FlagSet) {
	flags.StringVar(&s.dir, "path", "", "check `DIR` in place of the component's local_path")
	flags.StringArrayVar(&s.options.Settings, "setting", nil, "override a setting, as `KEY=VALUE`; repeatable")
	flags.BoolVar(&s.options.Fix, "fix", false, "fix what can be fixed, then check")
	flags.StringVar(&s.options.ChangedSince, "changed-since", "", "check only what the commits since `REF` changed")
	flags.BoolVar(&s.options.SaveBaseline, "baseline", false, "save this run as the baseline, in homeboy.json")
	flags.BoolVar(&s.options.IgnoreBaseline, "ignore-baseline", false, "do not compare with the baseline")
	flags.BoolVar(&s.options.Ratchet, "ratchet", false, "save an improvement on the baseline")
	command.MarkEffect(flags, "fix", command.RunsScripts)
	command.MarkEffect(flags, "ratchet", command.Changes)
	command.MarkEffect(flags, "baseline", command.Changes)
	flags.Bool("json", false, "accepted for older scripts; --format chooses the output")
	flags.Lookup("json").Hidden = true
}

// subject completes the options, and finds the component.
func (c Commands) subject(ctx context.Context, call command.Call, shared sharedFlags) (component.Component, error) {
	if err := call.RefuseEmpty("path", "changed-since"); err != nil {
		return component.Component{}, err
	}
	shared.options.Output = call.Err
	return c.Catalog.Subject(ctx, call.Arg(0), shared.dir)
}
