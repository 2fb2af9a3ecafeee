package versioncmd

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/catalog"
	"homeboy/domain/changelog"
	"homeboy/domain/fault"
	"homeboy/domain/shape"
)

const (
	componentFlag = "component"
	jsonFlag      = "json"
	typeFlag      = "type"
)

type addData struct {
	Command string `json:"command"`
	changelog.Addition
}

// entries is what to add, and the shape of --json.
type entries struct {
	ComponentID string   `json:"component_id"`
	Message     *string  `json:"message"`
	Messages    []string `json:"messages"`
}

func (c Commands) add() *cobra.Command {
	var flagged []string
	return command.New(command.Spec{
		Use:   "add [COMPONENT] [MESSAGE]",
		Short: "Add entries to the next section of a changelog",
		Long:  "An entry that the section already has is skipped.",
		Example: `homeboy changelog add shop 'Gift cards' --type added
			homeboy changelog add shop -m 'Round totals' -m 'Escape titles' -t fixed
			homeboy changelog add --json '{"component_id": "shop", "messages": ["Gift cards"]}'`,
		Effect: command.Changes,
		Flags: func(flags *pflag.FlagSet) {
			declarePath(flags)
			flags.StringArrayVarP(&flagged, "message", "m", nil, "add `MESSAGE`; repeatable")
			flags.StringP(typeFlag, "t", "", "put the entries under the subsection of `TYPE`, such as added or fixed")
			flags.String(componentFlag, "", "the component's `ID`, in place of the first argument")
			flags.String(jsonFlag, "", "take component_id and messages from `SPEC`: inline JSON, @FILE, or - for standard input")
		},
		Complete:      command.Offer(c.componentIDs()),
		CompleteFlags: map[string]cobra.CompletionFunc{typeFlag: command.OfferValue(command.Words(changelog.TypeNames()...))},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			ref, messages, err := requestedEntries(call)
			if err != nil {
				return command.Result{}, err
			}
			return c.runAdd(ctx, call, ref, append(messages, flagged...))
		},
	})
}

func (c Commands) runAdd(ctx context.Context, call command.Call, ref string, messages []string) (result command.Result, err error) {
	if len(messages) == 0 {
		return result, fault.Missing("MESSAGE").Hint("Give the entry after the component, or with -m.")
	}
	var kind changelog.Type
	if call.Flags.Changed(typeFlag) {
		if kind, err = changelog.ParseType(call.FlagText(typeFlag)); err != nil {
			return result, err
		}
	}
	of, err := c.subject(ctx, call, ref)
	if err != nil {
		return result, err
	}
	outcome, err := c.Keeper.Add(ctx, of, kind, messages)
	summary := fmt.Sprintf("%d of %d to %s", outcome.ItemsAdded, len(messages), outcome.ChangelogPath)
	return command.Result{Data: addData{"Add", outcome}, Text: told("Added", summary)}, err
}

// requestedEntries gathers the component and the messages from --json, --component and the arguments.
func requestedEntries(call command.Call) (ref string, messages []string, err error) {
	spec, err := readEntries(call)
	if err != nil {
		return "", nil, err
	}
	if ref = spec.ComponentID; call.Flags.Changed(componentFlag) {
		flagged := call.FlagText(componentFlag)
		if flagged == "" || ref != "" && ref != flagged {
			return "", nil, fault.Invalid(componentFlag, "--component is empty, or differs from the component_id of --json")
		}
		ref = flagged
	}
	words := call.Args
	switch {
	case len(words) > 0 && (ref == "" || ref == words[0]):
		ref, words = words[0], words[1:]
	case len(words) > 1:
		return "", nil, fault.Invalid(componentFlag, "two components are named: %q and %q", ref, words[0])
	}
	if spec.Message != nil {
		spec.Messages = append(spec.Messages, *spec.Message)
	}
	return ref, slices.Concat(spec.Messages, words), nil
}

func readEntries(call command.Call) (spec entries, err error) {
	if !call.Flags.Changed(jsonFlag) {
		return spec, nil
	}
	text, err := call.ReadSpec(call.FlagText(jsonFlag))
	if err != nil {
		return spec, err
	}
	document, err := catalog.ParseSpec("the spec", text)
	if err != nil {
		return spec, err
	}
	form := shape.Of[entries]()
	if err := form.Decode(form.Respell(document), &spec); err != nil {
		return spec, fault.Invalid(jsonFlag, "the spec does not fit: %v", err).Hint(`Write it as {"component_id": "shop", "messages": ["Gift cards"]}.`)
	}
	return spec, nil
}
