package deploycmd

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/deploy"
	"homeboy/domain/fault"
	"homeboy/ports"
)

type oneProjectData struct {
	Command   string          `json:"command"`
	ProjectID string          `json:"project_id"`
	All       bool            `json:"all"`
	Outdated  bool            `json:"outdated"`
	DryRun    bool            `json:"dry_run"`
	Check     bool            `json:"check"`
	Force     bool            `json:"force"`
	Results   []deploy.Result `json:"results"`
	Summary   deploy.Summary  `json:"summary"`
}

type manyProjectsData struct {
	Command      string                 `json:"command"`
	ComponentIDs []string               `json:"component_ids"`
	DryRun       bool                   `json:"dry_run"`
	Check        bool                   `json:"check"`
	Force        bool                   `json:"force"`
	Projects     []deploy.ProjectResult `json:"projects"`
	Summary      deploy.ProjectsSummary `json:"summary"`
}

func (c Commands) deploy() *cobra.Command {
	var (
		request deploy.Request
		spec    string
	)
	return command.New(command.Spec{
		Use:   "deploy [PROJECT] [COMPONENT...]",
		Short: "Build components and put them live on one project, or on many",
		Long: `Each component is built once. On each server the new files are staged beside the
old, hashed, and switched to in one step. Then hooks and health checks run, and a
release that fails them is rolled back. The exit status is 1 if anything failed.

The project may be left out if only one has the components. See: homeboy docs safe-deploys`,
		Example: `homeboy deploy site shop
			homeboy deploy site --check
			homeboy deploy site --outdated --dry-run
			homeboy deploy site shop --ref v1.4.0
			homeboy deploy site shop --artifact shop.zip
			homeboy deploy shop --fleet production --canary 1`,
		Effect: command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			selectionFlags(flags, &request)
			flags.StringVar(&spec, "json", "", `components as a `+"`SPEC`"+`: {"component_ids": [...]}, @FILE or -`)
			command.MarkEffect(flags, "json", command.ReadsLocalFiles)
			supplyFlags(flags, &request)
			guardFlags(flags, &request)
			flags.BoolVar(&request.BackupDB, "backup-db", false, "dump each project's database first, and fail a project where that fails")
			changeFlags(flags, &request.Terms, &request.Pace)
		},
		Complete: command.OfferMany(c.ids(ports.KindProject, ports.KindComponent)),
		CompleteFlags: map[string]cobra.CompletionFunc{
			"project":   command.OfferValue(c.ids(ports.KindProject)),
			"projects":  command.OfferValue(c.ids(ports.KindProject)),
			"component": command.OfferValue(c.ids(ports.KindComponent)),
			"fleet":     command.OfferValue(c.ids(ports.KindFleet)),
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			listed, err := componentIDs(call, spec)
			if err := cmp.Or(err, checkSupply(call.Flags)); err != nil {
				return command.Result{}, err
			}
			request.Words, request.Components = call.Args, append(request.Components, listed...)
			report, err := c.Deployer.Deploy(ctx, request)
			return reported(report, err, func() any { return deployData(request, report) })
		},
	})
}

func selectionFlags(flags *pflag.FlagSet, request *deploy.Request) {
	flags.StringVarP(&request.Project, "project", "p", "", "deploy to project `ID`")
	flags.StringArrayVarP(&request.Components, "component", "c", nil, "deploy component `ID`; may be repeated")
	flags.StringSliceVar(&request.Projects, "projects", nil, "deploy to the projects `A,B`")
	flags.StringVarP(&request.Fleet, "fleet", "f", "", "deploy to the projects of fleet `ID`")
	flags.BoolVarP(&request.Shared, "shared", "s", false, "deploy to every project that uses one of the components")
	flags.BoolVar(&request.All, "all", false, "deploy every component that has something to ship")
	flags.BoolVar(&request.Outdated, "outdated", false, "deploy only components whose live version is older or unknown")
	flags.BoolVar(&request.Check, "check", false, "report versions and live edits, and change nothing")
	flags.BoolVar(&request.Check, "status", false, "the same as --check")
	flags.BoolVar(&request.DryRun, "dry-run", false, "report what would be deployed, and change nothing")
	command.MarkReadOnly(flags, "check")
	command.MarkReadOnly(flags, "status")
}

func supplyFlags(flags *pflag.FlagSet, request *deploy.Request) {
	flags.StringVar(&request.Ref, "ref", "", "build the tag, branch or commit `REF` in a scratch checkout, and ship that")
	flags.StringVar(&request.Artifact, "artifact", "", "ship the finished zip, tar, folder or file at `PATH`, with no build and no checkout")
	command.MarkEffect(flags, "artifact", command.ReadsLocalFiles)
}

// checkSupply keeps a script's unset variable from shipping the working tree.
func checkSupply(flags *pflag.FlagSet) error {
	head, _ := flags.GetBool("head") // it is declared below
	for _, name := range []string{"ref", "artifact"} {
		switch {
		case !flags.Changed(name):
		case flags.Lookup(name).Value.String() == "":
			return fault.Invalid(name, "--%s is empty", name).Hint("Give it a value, or leave it out to ship the working tree.")
		case head:
			return fault.Invalid(name, "--head and --%s contradict each other", name)
		}
	}
	return nil
}

func guardFlags(flags *pflag.FlagSet, request *deploy.Request) {
	flags.BoolVar(&request.Force, "force", false, "ship uncommitted work, or a folder that is no git repository")
	flags.BoolVar(&request.Pull, "pull", false, "fast-forward a component that is behind its upstream")
	flags.BoolVar(&request.NoPull, "no-pull", false, "ship the checkout as it is, without fetching")
	flags.StringVar(&request.Version, "version", "", "refuse unless the local version is `VERSION`")
	flags.BoolVar(&request.KeepDeps, "keep-deps", false, "keep the build dependencies that auto_cleanup would delete")
	flags.BoolVar(&request.AllowDowngrade, "allow-downgrade", false, "replace a higher live version")
	flags.Bool("head", false, "ship the working tree, which is the default")
	for _, name := range []string{"force", "pull", "allow-downgrade"} {
		command.MarkEffect(flags, name, command.Changes)
	}
}

// changeFlags are those of every command that changes targets.
func changeFlags(flags *pflag.FlagSet, terms *deploy.Terms, pace *deploy.Pace) {
	flags.BoolVar(&terms.OverwriteDrift, "overwrite-drift", false, "replace files that were edited or added on the server")
	flags.DurationVar(&terms.LockWait, "lock-wait", 0, "wait this `TIME`, such as 2m, for a target that is locked")
	flags.IntVar(&pace.Parallel, "parallel", deploy.DefaultParallel, "work on `N` projects at once")
	flags.IntVar(&pace.Canary, "canary", 0, "finish `N` projects first, and stop if one fails")
	flags.IntVar(&pace.MaxFailures, "max-failures", 0, "start no more projects after `N` have failed")
	command.MarkEffect(flags, "overwrite-drift", command.Changes)
}

func deployData(request deploy.Request, report deploy.Report) any {
	if report.Many {
		return manyProjectsData{
			Command: "deploy.run_multi", ComponentIDs: report.ComponentIDs,
			DryRun: request.DryRun, Check: request.Check, Force: request.Force,
			Projects: report.Projects, Summary: report.Summary,
		}
	}
	only := report.Projects[0]
	return oneProjectData{
		Command: "deploy.run", ProjectID: only.ProjectID, All: request.All, Outdated: request.Outdated,
		DryRun: request.DryRun, Check: request.Check, Force: request.Force,
		Results: only.Results, Summary: only.Summary,
	}
}
