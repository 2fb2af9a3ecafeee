package recordcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/catalog"
	"homeboy/ports"
)

const typeFlag = "type"

type pinData struct {
	heading

	Pin pinAction `json:"pin"`
}

type pinAction struct {
	Action    string          `json:"action"`
	ProjectID string          `json:"project_id"`
	Type      catalog.PinType `json:"type"`
	Items     []catalog.Pin   `json:"items,omitzero"`
	Added     *pinChange      `json:"added,omitempty"`
	Removed   *pinChange      `json:"removed,omitempty"`
}

type pinChange struct {
	Path string          `json:"path"`
	Type catalog.PinType `json:"type"`
}

// pinner is the use case of a `project pin` command.
type pinner func(ctx context.Context, call command.Call, of catalog.PinType) (pinAction, error)

func (c Commands) pinGroup() *cobra.Command {
	return command.Group(command.Spec{
		Use: "pin", Short: "Keep a project's files and logs at hand", Example: "homeboy project pin list east --type log",
	},
		c.pinCommand(command.Spec{
			Use: "list PROJECT", Short: "List the pinned files or logs",
			Example: "homeboy project pin list east --type file", Effect: command.Reads,
		}, c.listPins),
		c.pinCommand(command.Spec{
			Use: "add PROJECT PATH", Short: "Pin a file or log",
			Example: "homeboy project pin add east wp-content/debug.log --type log --label Debug --tail 50", Effect: command.Changes,
			Flags: func(flags *pflag.FlagSet) {
				flags.String("label", "", "show it as `LABEL`")
				flags.Int("tail", 0, "show the last `N` lines of the log (default 100)")
			},
		}, c.addPin),
		c.pinCommand(command.Spec{
			Use: "remove PROJECT PATH", Short: "Unpin a file or log",
			Example: "homeboy project pin remove east wp-config.php --type file", Effect: command.Changes,
		}, c.removePin),
	)
}

func (c Commands) pinCommand(spec command.Spec, use pinner) *cobra.Command {
	ownFlags := spec.Flags
	spec.Flags = func(flags *pflag.FlagSet) {
		flags.String(typeFlag, "", "the `TYPE` of pin: file or log")
		_ = cobra.MarkFlagRequired(flags, typeFlag) // It fails only for a flag that is not declared.
		if ownFlags != nil {
			ownFlags(flags)
		}
	}
	spec.Complete = command.Offer(c.ids(ports.KindProject))
	spec.CompleteFlags = map[string]cobra.CompletionFunc{
		typeFlag: command.OfferValue(command.Words(string(catalog.PinFile), string(catalog.PinLog))),
	}
	spec.Run = func(ctx context.Context, call command.Call) (command.Result, error) {
		of, _ := givenFlag(call, typeFlag)
		done, err := use(ctx, call, catalog.PinType(of))
		done.Action, done.Type = lastWord(call.Name), catalog.PinType(of)
		return command.Result{Data: pinData{heading{call.Name, done.ProjectID}, done}, Text: done.write}, err
	}
	return newCommand(spec)
}

func (c Commands) listPins(ctx context.Context, call command.Call, of catalog.PinType) (pinAction, error) {
	id, pins, err := c.Catalog.Pins(ctx, call.Args[0], of)
	return pinAction{ProjectID: id, Items: pins}, err
}

func (c Commands) addPin(ctx context.Context, call command.Call, of catalog.PinType) (pinAction, error) {
	label, _ := givenFlag(call, "label")
	pin := catalog.Pin{Path: call.Args[1], Label: label}
	if lines, err := call.Flags.GetInt("tail"); err == nil && call.Flags.Changed("tail") {
		pin.TailLines = &lines
	}
	id, err := c.Editor.Pin(ctx, call.Args[0], of, pin)
	return pinAction{ProjectID: id, Added: &pinChange{pin.Path, of}}, err
}

func (c Commands) removePin(ctx context.Context, call command.Call, of catalog.PinType) (pinAction, error) {
	id, err := c.Editor.Unpin(ctx, call.Args[0], of, call.Args[1])
	return pinAction{ProjectID: id, Removed: &pinChange{call.Args[1], of}}, err
}

func (a pinAction) write(page *render.Page) {
	switch {
	case a.Added != nil:
		page.Line(render.Good("Pinned"), render.Plain(" "+a.Added.Path+" in "), render.Strong(a.ProjectID))
	case a.Removed != nil:
		page.Line(render.Good("Unpinned"), render.Plain(" "+a.Removed.Path+" in "), render.Strong(a.ProjectID))
	case a.Type == catalog.PinLog:
		writeRecords(page, []string{"display_name", "path", "tail_lines"}, a.Items, a.ProjectID+" has no pinned logs.")
	default:
		writeRecords(page, []string{"display_name", "path"}, a.Items, a.ProjectID+" has no pinned files.")
	}
}
