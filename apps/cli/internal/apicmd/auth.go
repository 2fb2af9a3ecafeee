package apicmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/fault"
	"homeboy/domain/project"
)

type authData struct {
	Command       string `json:"command"`
	ProjectID     string `json:"project_id"`
	Success       bool   `json:"success,omitempty"`
	Authenticated *bool  `json:"authenticated,omitempty"`
}

func (c Commands) auth() *cobra.Command {
	return command.Group(command.Spec{
		Use:     "auth",
		Short:   "Log in to a project's HTTP API",
		Example: "homeboy auth login --project shop\nhomeboy auth status --project shop",
	}, c.login(), c.logout(), c.status())
}

func (c Commands) login() *cobra.Command {
	var identifier, password string
	return c.onProject(command.Spec{
		Use:   "login --project PROJECT",
		Short: "Run the project's login flow, and keep its tokens",
		Long: `What the flags leave out is asked for at a terminal, or else read from standard input,
one line each. Prefer those to --password, which shows in the process list.`,
		Example: "homeboy auth login --project shop --identifier admin",
		Effect:  command.Changes,
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&identifier, "identifier", "", "the user `NAME` or email address")
			flags.StringVar(&password, "password", "", "the `PASSWORD`")
		},
	}, func(ctx context.Context, call command.Call, site project.Project) (command.Result, error) {
		if err := c.Client.CheckLogin(site); err != nil {
			return command.Result{}, err
		}
		credentials, err := c.credentials(ctx, call, identifier, password)
		if err != nil {
			return command.Result{}, err
		}
		return said(authData{Command: call.Name, ProjectID: site.ID, Success: true}, "Logged in to %s."), c.Client.Login(ctx, site, credentials)
	})
}

func (c Commands) logout() *cobra.Command {
	return c.onProject(command.Spec{
		Use:     "logout --project PROJECT",
		Short:   "Delete the project's stored API secrets",
		Example: "homeboy auth logout --project shop",
		Effect:  command.Changes,
	}, func(ctx context.Context, call command.Call, site project.Project) (command.Result, error) {
		return said(authData{Command: call.Name, ProjectID: site.ID}, "Logged out of %s."), c.Client.Logout(ctx, site)
	})
}

func (c Commands) status() *cobra.Command {
	return c.onProject(command.Spec{
		Use:     "status --project PROJECT",
		Short:   "Say whether every variable of the API has a value",
		Long:    "Nothing is sent, so a token that the server has revoked still counts.",
		Example: "homeboy auth status --project shop",
		Effect:  command.Reads,
	}, func(ctx context.Context, call command.Call, site project.Project) (command.Result, error) {
		authenticated, err := c.Client.Authenticated(ctx, site)
		sentence := "Not logged in to %s."
		if authenticated {
			sentence = "Logged in to %s."
		}
		return said(authData{Command: call.Name, ProjectID: site.ID, Authenticated: &authenticated}, sentence), err
	})
}

func said(data authData, sentence string) command.Result {
	return command.Said(data, sentence, data.ProjectID)
}

// onProject gives a command the flag --project, and the project that it names.
func (c Commands) onProject(spec command.Spec, run func(context.Context, command.Call, project.Project) (command.Result, error)) *cobra.Command {
	var ref string
	own := spec.Flags
	spec.Flags = func(flags *pflag.FlagSet) {
		flags.StringVar(&ref, "project", "", "the `PROJECT` whose API is meant")
		if own != nil {
			own(flags)
		}
	}
	spec.CompleteFlags = map[string]cobra.CompletionFunc{"project": command.OfferValue(c.projects())}
	spec.Run = func(ctx context.Context, call command.Call) (command.Result, error) {
		if ref == "" {
			return command.Result{}, fault.Missing("--project")
		}
		site, err := c.Catalog.Project(ctx, ref)
		if err != nil {
			return command.Result{}, err
		}
		return run(ctx, call, site)
	}
	return command.New(spec)
}
