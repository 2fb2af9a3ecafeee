package gitcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/bulk"
	"homeboy/domain/fault"
	"homeboy/domain/repository"
	"homeboy/ports"
)

func (c Commands) changes() *cobra.Command {
	var (
		request repository.ChangesRequest
		source  string
	)
	return command.New(command.Spec{
		Use:   "changes [PROJECT] [COMPONENT...]",
		Short: "List the commits and uncommitted work since the last release",
		Long: `With no id, it is the component of the working folder. For many, all are tried,
and the status is 1 if any failed. Tags are fetched first, if a remote answers.`,
		Example: `homeboy changes shop
			homeboy changes shop --since v1.2.0 --git-diffs
			homeboy changes --project site`,
		Effect: command.Reads,
		Flags: func(flags *pflag.FlagSet) {
			declarePath(flags, &request.Dir)
			flags.StringVar(&request.Since, "since", "", "count from `REF` in place of the last release")
			flags.BoolVar(&request.Diffs, "git-diffs", false, "include the patch from there to HEAD")
			flags.StringVar(&request.Project, "project", "", "cover the components of `PROJECT`")
			flags.StringVar(&source, specFlag, "", specUsage)
			command.MarkEffect(flags, specFlag, command.ReadsLocalFiles)
		},
		Complete:      command.OfferMany(c.components()),
		CompleteFlags: map[string]cobra.CompletionFunc{"project": command.OfferValue(recordcmd.IDs(c.Catalog, ports.KindProject))},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if call.Flags.Changed("since") && request.Since == "" {
				return command.Result{}, fault.Invalid("since", "--since names no commit").Hint("Give a tag, a branch or a commit's hash.")
			}
			if request.Words = call.Args; call.Flags.Changed(specFlag) {
				text, err := call.ReadSpec(source)
				if err == nil {
					request.ComponentIDs, err = bulk.ParseIDs(text)
				}
				if err != nil {
					return command.Result{}, err
				}
			}
			switch answer, err := c.Repositories.Changes(ctx, request); {
			case err != nil:
				return command.Result{}, err
			case answer.Many != nil:
				return presentMany(*answer.Many, writeChanges), nil
			default:
				return command.Result{Data: answer.One, Text: func(page *render.Page) { writeChanges(page, *answer.One) }}, nil
			}
		},
	})
}
