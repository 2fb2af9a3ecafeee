package recordcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
)

const skipExistingFlag = "skip-existing"

// filler lays a kind's own arguments and flags over a spec.
type filler func(call command.Call, spec jsondoc.Value) (jsondoc.Value, error)

// create completes a kind's own description of its create command.
func (c Commands) create(of subject, spec command.Spec, fill filler) *cobra.Command {
	ownFlags := spec.Flags
	spec.Short = of.words("Create a {kind}, or several from JSON")
	spec.Long += "\n\nWith --json, an object needs an id. An array goes on past errors, and exits 1 if there were any."
	spec.Effect = command.Changes
	spec.Complete = command.Offer()
	spec.Flags = func(flags *pflag.FlagSet) {
		ownFlags(flags)
		flags.String(jsonFlag, "", "take the fields from `SPEC`: "+specUsage)
		flags.Bool(skipExistingFlag, false, "leave an existing id alone, and do not refuse it")
	}
	spec.Run = func(ctx context.Context, call command.Call) (command.Result, error) {
		fields, err := creationSpec(call)
		if err == nil {
			fields, err = fill(call, fields)
		}
		if err != nil {
			return command.Result{}, err
		}
		return c.runCreate(ctx, call, of, fields)
	}
	return newCommand(spec)
}

func (c Commands) runCreate(ctx context.Context, call command.Call, of subject, spec jsondoc.Value) (command.Result, error) {
	skipExisting, err := call.Flags.GetBool(skipExistingFlag)
	if err != nil {
		return command.Result{}, err
	}
	if spec.Kind() == jsondoc.Array {
		batch, err := c.Editor.CreateMany(ctx, of.kind, spec.Items(), skipExisting)
		return batched(call, "import", batch), err
	}
	outcome, err := c.Editor.Create(ctx, of.kind, spec, skipExisting)
	if outcome.Skipped {
		return edited(call, "Kept the existing", of, outcome), err
	}
	return edited(call, "Created", of, outcome), err
}

// creationSpec reads --json, and takes the id from the first argument if there is one.
func creationSpec(call command.Call) (spec jsondoc.Value, err error) {
	spec = jsondoc.NewObject()
	if argument, given := givenFlag(call, jsonFlag); given {
		if spec, err = readSpec(call, argument); err != nil {
			return spec, err
		}
	}
	if !call.Has(0) {
		return spec, nil
	}
	if spec.Kind() != jsondoc.Object {
		return spec, fault.Invalid("id", "the id %q needs a spec that is an object, not %s", call.Args[0], spec.Kind())
	}
	return spec.With("id", jsondoc.NewString(call.Args[0])), nil
}

// needs names what a create without --json lacks: ID, or flags with their dashes.
func needs(call command.Call, wanted ...string) error {
	var missing []string
	for _, name := range wanted {
		if name == "ID" && !call.Has(0) || name != "ID" && !call.Flags.Changed(name[2:]) {
			missing = append(missing, name)
		}
	}
	if len(missing) == 0 || call.Flags.Changed(jsonFlag) {
		return nil
	}
	return fault.Missing(missing...).Hint("Give that, or the whole record with --json SPEC.")
}
