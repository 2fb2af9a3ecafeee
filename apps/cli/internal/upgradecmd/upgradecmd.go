// Package upgradecmd holds `upgrade`, and the mention of a new release by other commands.
package upgradecmd

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/console"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/jsondoc"
	"homeboy/domain/upgrade"
)

const name = "upgrade"

// Commands builds the command.
type Commands struct {
	Service *upgrade.Service
	Streams console.Streams
}

type checkData struct {
	Command         string           `json:"command"`
	CurrentVersion  string           `json:"current_version"`
	LatestVersion   jsondoc.Nullable `json:"latest_version"`
	UpdateAvailable bool             `json:"update_available"`
	InstallMethod   string           `json:"install_method"`
	LookupError     *command.Problem `json:"lookup_error,omitempty"`
}

type upgradeData struct {
	Command         string           `json:"command"`
	InstallMethod   string           `json:"install_method"`
	PreviousVersion string           `json:"previous_version"`
	NewVersion      jsondoc.Nullable `json:"new_version"`
	Upgraded        bool             `json:"upgraded"`
	Message         string           `json:"message"`
	// RestartRequired stays false: the next command is the new program.
	RestartRequired bool `json:"restart_required"`
}

// All returns the command.
func (c Commands) All() []*cobra.Command {
	var request upgrade.Request
	var onlyCheck bool
	return []*cobra.Command{command.New(command.Spec{
		Use:     name,
		Aliases: []string{"update"},
		Short:   "Install the latest release of Homeboy",
		Long: `Releases come from the GitHub repository in the setting upgrade.repository.
A download replaces the program only once its checksum matches and it has run here.`,
		Example: "homeboy upgrade --check\nhomeboy upgrade\nhomeboy upgrade --method source",
		Effect:  command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&onlyCheck, "check", false, "only say whether there is a newer release")
			flags.BoolVar(&request.Force, "force", false, "install even when already current")
			flags.StringVar(&request.Method, "method", "", "homebrew, source or binary, in place of detecting it")
			flags.Bool("no-restart", false, "no effect: Homeboy never restarts itself")
		},
		CompleteFlags: map[string]cobra.CompletionFunc{"method": command.OfferValue(command.Words(upgrade.Methods()...))},
		Run: func(ctx context.Context, _ command.Call) (command.Result, error) {
			if onlyCheck {
				status, err := c.Service.Check(ctx, request.Method)
				return presentStatus(status), err
			}
			outcome, err := c.Service.Upgrade(ctx, request)
			return presentOutcome(outcome), err
		},
	})}
}

// Watch makes the other commands look out for a new release.
func (c Commands) Watch(root *cobra.Command) {
	root.PersistentPreRun = func(cmd *cobra.Command, _ []string) {
		// Shells run the completion commands unasked.
		if cmd == root || slices.Contains([]string{name, "completion", cobra.ShellCompRequestCmd}, cmd.Name()) {
			return
		}
		if newer := c.Service.Glance(); newer != "" && c.Streams.ErrIsTerminal() {
			_, _ = fmt.Fprintf(c.Streams.Err, "Homeboy %s is available, and this is %s. Run: homeboy upgrade\n", newer, c.Service.Build.Version)
		}
	}
}

func presentStatus(status upgrade.Status) command.Result {
	data := checkData{
		Command: "upgrade.check", CurrentVersion: status.Current, LatestVersion: jsondoc.Nullable(status.Latest),
		UpdateAvailable: status.Available, InstallMethod: status.Method,
	}
	if status.Problem != nil {
		data.LookupError = command.ProblemOf(status.Problem)
	}
	return command.Result{Data: data, Text: func(page *render.Page) {
		page.Linef("This is Homeboy %s (install method: %s).", status.Current, status.Method)
		switch {
		case data.LookupError != nil:
			data.LookupError.Render(page)
		case status.Available:
			page.Linef("%s is available. Run: homeboy upgrade", status.Latest)
		default:
			page.Linef("It is current: the latest release is %s.", status.Latest)
		}
	}}
}

func presentOutcome(outcome upgrade.Outcome) command.Result {
	return command.Result{
		Data: upgradeData{
			Command: name, InstallMethod: outcome.Method, PreviousVersion: outcome.Previous,
			NewVersion: jsondoc.Nullable(outcome.New), Upgraded: outcome.Upgraded, Message: outcome.Message,
		},
		Text: func(page *render.Page) { page.Linef("%s", outcome.Message) },
	}
}
