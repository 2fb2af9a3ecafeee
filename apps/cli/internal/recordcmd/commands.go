// Package recordcmd holds the commands that keep components, projects, servers and fleets.
package recordcmd

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/build"
	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// Commands builds the four groups.
type Commands struct {
	Catalog *catalog.Catalog
	Editor  *catalog.Editor
	Builder *build.Builder
	Extras  Extras
}

// Extras holds subcommands from other packages, such as `server key`, by the group that they join.
type Extras map[ports.Kind][]*cobra.Command

// All returns the groups.
func (c Commands) All() []*cobra.Command {
	return []*cobra.Command{c.componentGroup(), c.projectGroup(), c.serverGroup(), c.fleetGroup()}
}

// IDs offers the ids of a kind of record to the shell.
func IDs(records *catalog.Catalog, kind ports.Kind) command.IDs {
	return func(ctx context.Context) ([]string, error) { return records.IDs(ctx, kind) }
}

func (c Commands) ids(kind ports.Kind) command.IDs { return IDs(c.Catalog, kind) }

// subject is what the commands that every kind has need to know about one.
type subject struct {
	kind  ports.Kind
	short string
	// sample is an id for examples, and sampleChange a --KEY VALUE that fits it.
	sample, sampleChange string
	// deleteNote tells what deleting one involves.
	deleteNote string
	// columns are the fields that a list shows to people.
	columns []string
}

// words fills {kind} and {id} into a help text.
func (s subject) words(text string) string {
	return strings.NewReplacer("{kind}", string(s.kind), "{id}", s.sample, "{change}", s.sampleChange).Replace(text)
}

// group gathers a kind's own commands with those that every kind has.
func (c Commands) group(of subject, own ...*cobra.Command) *cobra.Command {
	return command.Group(command.Spec{
		Use:     string(of.kind),
		Aliases: []string{string(of.kind) + "s"},
		Short:   of.short,
		Example: of.words("homeboy {kind} list\nhomeboy {kind} set {id} {change}"),
	}, slices.Concat(own, []*cobra.Command{c.list(of), c.delete(of)}, c.Extras[of.kind])...)
}

// newCommand refuses an empty first argument, which is usually an unset shell
// variable and must not pass for an omitted id.
func newCommand(spec command.Spec) *cobra.Command {
	run := spec.Run
	spec.Run = func(ctx context.Context, call command.Call) (command.Result, error) {
		if len(call.Args) > 0 && call.Args[0] == "" {
			return command.Result{}, fault.Invalid("id", "the id is empty")
		}
		return run(ctx, call)
	}
	return command.New(spec)
}
