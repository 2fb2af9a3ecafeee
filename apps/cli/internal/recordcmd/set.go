package recordcmd

import (
	"context"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

const replaceFlag = "replace"

const setHelp = `
Objects merge, null deletes a key, and other values are replaced. A top-level
array is replaced; a nested one gains the items it lacks, unless --replace names
it. Each --KEY VALUE sets a top-level field: VALUE is JSON if it parses, else text.

An array of patches, each with an id, changes many {kind}s. There, top-level
arrays gain items too. See the fields with: homeboy docs schemas/{kind}-schema`

const setExample = `
homeboy {kind} set {id} {change}
homeboy {kind} set {id} @changes.json`

// set builds a kind's set command. Without flags of its own, ownFlags and fill are nil.
func (c Commands) set(of subject, ownFlags func(*pflag.FlagSet), fill filler) *cobra.Command {
	return newCommand(command.Spec{
		Use:      "set [ID] [SPEC] [--KEY VALUE]...",
		Aliases:  []string{"edit", "merge"},
		Short:    of.words("Change a {kind}'s fields"),
		Long:     of.words(setHelp),
		Example:  of.words(setExample),
		Effect:   command.Changes,
		Parsing:  command.OpenPairs,
		Complete: command.OfferKeys(c.fieldNames(of.kind), command.Offer(c.ids(of.kind))),
		Flags: func(flags *pflag.FlagSet) {
			flags.String(jsonFlag, "", "take the patch from `SPEC`: "+specUsage)
			flags.String(base64Flag, "", "take the patch from base64 `TEXT`")
			flags.StringArray(replaceFlag, nil, "replace the arrays at or under the dotted path `FIELD` (repeatable)")
			if ownFlags != nil {
				ownFlags(flags)
			}
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			ref, patch, err := refAndSpec(call)
			for _, pair := range call.Pairs {
				patch = c.withPair(of.kind, patch, pair.Key, pair.Value)
			}
			if err == nil && fill != nil {
				patch, err = fill(call, patch)
			}
			if err != nil {
				return command.Result{}, err
			}
			return c.runSet(ctx, call, of, ref, patch)
		},
	})
}

// fieldNames spells a kind's fields as flags are spelled.
func (c Commands) fieldNames(kind ports.Kind) func() []string {
	return func() (names []string) {
		for _, name := range c.Catalog.Shape(kind).Names() {
			if name != "id" {
				names = append(names, strings.ReplaceAll(name, "_", "-"))
			}
		}
		return names
	}
}

func (c Commands) runSet(ctx context.Context, call command.Call, of subject, ref string, patch jsondoc.Value) (command.Result, error) {
	replace := flagTexts(call, replaceFlag)
	if patch.Kind() != jsondoc.Array {
		outcome, err := c.Editor.Set(ctx, of.kind, ref, patch, replace...)
		return edited(call, "Updated", of, outcome), err
	}
	if ref != "" {
		return command.Result{}, fault.Invalid("id", "an array of patches takes its ids from its items, not from %q", ref).
			Hint("Leave out the id, or give one object.")
	}
	batch, err := c.Editor.SetMany(ctx, of.kind, patch.Items(), replace...)
	return batched(call, "batch", batch), err
}

func (c Commands) rename(of subject) *cobra.Command {
	return newCommand(command.Spec{
		Use:      "rename ID NEW",
		Short:    of.words("Give a {kind} a new id"),
		Long:     "NEW is put in lower case and must be free. Whatever refers to the old id follows.",
		Example:  of.words("homeboy {kind} rename {id} {id}-eu"),
		Effect:   command.Changes,
		Complete: command.Offer(c.ids(of.kind)),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			outcome, err := c.Editor.Rename(ctx, of.kind, call.Args[0], call.Args[1])
			return renamed(call, of, outcome), err
		},
	})
}
