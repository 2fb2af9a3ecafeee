// Package configcmd holds the commands for the global settings and the store.
package configcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/jsondoc"
	"homeboy/domain/settings"
	"homeboy/domain/storage"
)

// Commands are the commands of this area.
type Commands struct {
	Editor   settings.Editor
	Migrator storage.Migrator
}

// All returns the top-level commands.
func (c Commands) All() []*cobra.Command {
	return []*cobra.Command{command.Group(command.Spec{
		Use:     "config",
		Short:   "Show and change global settings",
		Long:    "The settings are in homeboy.json in the config folder. A JSON pointer, such as /output/format, names each one.",
		Example: "homeboy config show\nhomeboy config set /update_check false",
	}, c.show(), c.set(), c.remove(), c.reset(), c.path(), c.migrate())}
}

func (c Commands) show() *cobra.Command {
	var builtin bool
	return command.New(command.Spec{
		Use:     "show",
		Short:   "Show the settings, with defaults filled in",
		Long:    "Environment variables that override a setting are listed apart.",
		Example: "homeboy config show\nhomeboy config show --builtin",
		Effect:  command.Reads,
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&builtin, "builtin", false, "show the built-in defaults instead")
		},
		Run: func(_ context.Context, call command.Call) (command.Result, error) {
			if builtin {
				return command.Result{Data: struct {
					Command  string            `json:"command"`
					Defaults settings.Defaults `json:"defaults"`
				}{call.Name, settings.Builtin().Defaults}}, nil
			}
			config, err := c.Editor.Show()
			data := shown{Command: call.Name, Config: config, Overrides: c.Editor.Overrides()}
			return command.Result{Data: data, Text: data.render}, err
		},
	})
}

func (c Commands) set() *cobra.Command {
	return command.New(command.Spec{
		Use:   "set POINTER JSON",
		Short: "Change a setting",
		Long:  "The value is JSON, so a string needs quotes. Missing parent objects are made.",
		Example: `homeboy config set /update_check false
homeboy config set /defaults/permissions/remote/file_mode '"664"'`,
		Effect:   command.Changes,
		Complete: command.Offer(builtinPointers),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			config, value, err := c.Editor.Set(ctx, call.Arg(0), call.Arg(1))
			return command.Result{
				Data: edited{Command: call.Name, Config: config, Pointer: call.Arg(0), Value: &value},
				Text: func(page *render.Page) { page.Linef("Set %s to %s", call.Arg(0), value) },
			}, err
		},
	})
}

func (c Commands) remove() *cobra.Command {
	return command.New(command.Spec{
		Use:      "remove POINTER",
		Short:    "Remove a setting, so that its default applies",
		Example:  "homeboy config remove /defaults/deploy/artifact_prefix",
		Effect:   command.Changes,
		Complete: command.Offer(builtinPointers),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			config, err := c.Editor.Remove(ctx, call.Arg(0))
			return command.Result{
				Data: edited{Command: call.Name, Config: config, Pointer: call.Arg(0)},
				Text: func(page *render.Page) { page.Linef("Removed %s", call.Arg(0)) },
			}, err
		},
	})
}

type edited struct {
	Command string         `json:"command"`
	Config  jsondoc.Value  `json:"config"`
	Pointer string         `json:"pointer"`
	Value   *jsondoc.Value `json:"value,omitempty"`
}

func (c Commands) reset() *cobra.Command {
	return command.New(command.Spec{
		Use:     "reset",
		Short:   "Bring back the default settings",
		Long:    "The settings storage and secrets stay, so records and secrets are still found. The old file goes to the backups.",
		Example: "homeboy config reset",
		Effect:  command.Changes,
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			done, err := c.Editor.Reset(ctx)
			return command.Result{
				Data: struct {
					Command string `json:"command"`
					settings.Reset
				}{call.Name, done},
				Text: func(page *render.Page) { renderReset(page, done) },
			}, err
		},
	})
}

func (c Commands) path() *cobra.Command {
	return command.New(command.Spec{
		Use:     "path",
		Short:   "Show where the settings file is",
		Example: "homeboy config path",
		Effect:  command.Reads,
		Run: func(_ context.Context, call command.Call) (command.Result, error) {
			exists, err := c.Editor.Exists()
			return command.Result{Data: struct {
				Command string `json:"command"`
				Path    string `json:"path"`
				Exists  bool   `json:"exists"`
			}{call.Name, c.Editor.File.Path(), exists}}, err
		},
	})
}
