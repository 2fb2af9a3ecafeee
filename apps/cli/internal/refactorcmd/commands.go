// Package refactorcmd holds the commands that change source trees, and undo.
package refactorcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/domain/refactor"
	"homeboy/domain/undo"
)

// Subcommands builds the commands that another area adds to the refactor group.
type Subcommands func() []*cobra.Command

// Commands builds the top-level commands of this area.
type Commands struct {
	Catalog   *catalog.Catalog
	Refactor  *refactor.Service
	Snapshots *undo.Store
	More      Subcommands
}

// All returns the commands.
func (c Commands) All() []*cobra.Command {
	return []*cobra.Command{c.refactor(), c.undo()}
}

func (c Commands) refactor() *cobra.Command {
	own := []*cobra.Command{
		c.rename(),
		c.transform(),
		unsupported("propagate", "Add the new fields by hand: the compiler lists each literal that lacks them."),
		unsupported("decompose", "Move the items that you choose: homeboy refactor move --item NAME --from FILE --to FILE"),
	}
	return command.Group(command.Spec{
		Use:   "refactor",
		Short: "Rename, move and rewrite code",
		Long: `Each subcommand previews its changes, and makes them only with --write. A write
can be taken back with homeboy undo. See: homeboy docs refactoring`,
		Example: "homeboy refactor rename --from basket --to hamper",
		Args:    cobra.ArbitraryArgs,
		Effect:  command.Reads,
		Flags:   declarePlanFlags,
		Run:     refusePlan,
	}, append(own, c.More()...)...)
}

// unsupported makes a hidden command that refuses, whatever its flags are.
func unsupported(name, hint string) *cobra.Command {
	cmd := command.New(command.Spec{
		Use:     name,
		Short:   "Not supported",
		Example: "homeboy refactor " + name,
		Args:    cobra.ArbitraryArgs,
		Effect:  command.Reads,
		Parsing: command.OpenTail,
		Run: func(context.Context, command.Call) (command.Result, error) {
			return command.Result{}, fault.Invalid("command", "refactor %s is not supported in this version of Homeboy", name).Hint("%s", hint)
		},
	})
	cmd.Hidden = true
	return cmd
}

// declarePlanFlags lets `refactor ID --from SOURCE` get as far as its refusal.
func declarePlanFlags(flags *pflag.FlagSet) {
	for _, name := range []string{"from", "path", "changed-since", "only", "exclude", "setting"} {
		flags.StringArray(name, nil, command.NotSupported)
		flags.Lookup(name).Hidden = true
	}
	for _, name := range []string{"all", "write"} {
		flags.Bool(name, false, command.NotSupported)
		flags.Lookup(name).Hidden = true
	}
}

func refusePlan(_ context.Context, call command.Call) (command.Result, error) {
	for _, flag := range []string{"from", "all"} {
		if call.Flags.Changed(flag) {
			return command.Result{}, fault.Invalid(flag, "refactor --%s is not supported in this version of Homeboy", flag).
				Hint("Run the fixers one by one: homeboy audit --fix --write, homeboy lint --fix, homeboy test --fix")
		}
	}
	if len(call.Args) == 0 {
		return command.Result{}, fault.Missing("command").Hint("Choose one of: add, move, rename, transform.")
	}
	group, _, err := call.Root.Find([]string{"refactor"})
	if err != nil {
		return command.Result{}, err
	}
	return command.Result{}, command.UnknownCommand(group, call.Arg(0))
}
