package overviewcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/diagnose"
	"homeboy/domain/fault"
	"homeboy/ports"
)

type cleanupData struct {
	Command     string                      `json:"command"`
	ComponentID string                      `json:"component_id,omitempty"`
	TotalIssues int                         `json:"total_issues"`
	Result      *diagnose.Findings          `json:"result,omitempty"`
	Results     []diagnose.Findings         `json:"results,omitzero"`
	Workspace   *diagnose.WorkspaceFindings `json:"workspace,omitempty"`
	Hints       []string                    `json:"hints"`
}

func (c Commands) cleanup() *cobra.Command {
	var request diagnose.CleanupRequest
	return command.New(command.Spec{
		Use:   "cleanup [COMPONENT]",
		Short: "Find problems in the config of one component, or of all",
		Long:  "Nothing is changed, and the exit status is 0 whatever is found.",
		Example: `homeboy cleanup shop
			homeboy cleanup --severity error`,
		Effect: command.Reads,
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&request.Severity, "severity", "", "keep only the issues of `SEVERITY`: error, warning or info")
			flags.StringVar(&request.Category, "category", "", "keep only the issues of `CATEGORY`: local_path, remote_path, version_targets, extensions, keys or workspace")
		},
		Complete: command.Offer(recordcmd.IDs(c.Catalog, ports.KindComponent)),
		CompleteFlags: map[string]cobra.CompletionFunc{
			"severity": command.OfferValue(command.Words(diagnose.Severities()...)),
			"category": command.OfferValue(command.Words(diagnose.Categories()...)),
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if request.Component = call.Arg(0); len(call.Args) > 0 && request.Component == "" {
				return command.Result{}, fault.Invalid("id", "the id is empty")
			}
			report, err := c.Diagnoser.Cleanup(ctx, request)
			if err != nil {
				return command.Result{}, err
			}
			data := cleanupData{Command: call.Name, TotalIssues: report.TotalIssues, Results: report.Results, Workspace: report.Workspace, Hints: report.Hints}
			if request.Component != "" {
				data.ComponentID, data.Result, data.Results = report.Results[0].ComponentID, &report.Results[0], nil
			}
			return command.Result{Data: data, Text: func(page *render.Page) { writeCleanup(page, report) }}, nil
		},
	})
}

func writeCleanup(page *render.Page, report diagnose.Cleanup) {
	results := report.Results
	if shared := report.Workspace; shared != nil {
		results = append([]diagnose.Findings{{ComponentID: shared.Path, Issues: shared.Issues}}, results...)
	}
	for _, result := range results {
		if len(result.Issues) > 0 {
			page.Heading(result.ComponentID)
		}
		page.Indent(func() {
			for _, issue := range result.Issues {
				severity := flagged(issue.Severity+":", issue.Severity == diagnose.SeverityWarning)
				if issue.Severity == diagnose.SeverityError {
					severity = render.Bad(issue.Severity + ":")
				}
				page.Labelled(severity, issue.Message)
				page.Indent(func() { page.Labelled(render.Dim("fix:"), issue.FixHint) })
			}
		})
	}
	if report.TotalIssues > 0 {
		page.Line()
	}
	for _, hint := range report.Hints {
		page.Block(hint)
	}
}
