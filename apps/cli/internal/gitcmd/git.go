// Package gitcmd holds the commands that show and change components' repositories.
package gitcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/domain/repository"
	"homeboy/ports"
)

const (
	specFlag  = "json"
	specUsage = "components as a `SPEC`: {\"component_ids\": [...]}, @FILE or -"
)

// Commands builds the top-level commands of this area.
type Commands struct {
	Catalog      *catalog.Catalog
	Repositories *repository.Service
}

// All returns the commands.
func (c Commands) All() []*cobra.Command {
	return []*cobra.Command{c.changes(), command.Group(command.Spec{
		Use:   "git",
		Short: "Run git in one component, or in many",
		Long: `For one component the exit status is git's. With --json all are tried, and the
status is 1 if any failed. The spec of status, push and pull has component_ids
and tags. That of commit has id, message, staged_only, files and exclude_files,
or a list of such under components.`,
		Example: "homeboy git status shop",
	}, c.status(), c.commit(), c.push(), c.pull(), c.tag())}
}

func (c Commands) components() command.IDs { return recordcmd.IDs(c.Catalog, ports.KindComponent) }

func declarePath(flags *pflag.FlagSet, dir *string) {
	flags.StringVar(dir, "path", "", "use `DIR` in place of the component's local_path")
}

func (c Commands) status() *cobra.Command {
	return c.oneOrMany("status", new(bool), c.Repositories.Status, command.Spec{
		Short: "List uncommitted files", Effect: command.Reads,
		Example: `homeboy git status shop
			homeboy git status --json '{"component_ids": ["shop", "blog"]}'`,
	})
}

func (c Commands) pull() *cobra.Command {
	return c.oneOrMany("pull", new(bool), c.Repositories.Pull, command.Spec{
		Short: "Pull from the upstream branch", Effect: command.Changes, Example: "homeboy git pull shop",
	})
}

func (c Commands) push() *cobra.Command {
	var tags bool
	push := func(ctx context.Context, subject repository.Subject) (repository.Outcome, error) {
		return c.Repositories.Push(ctx, subject, tags)
	}
	cmd := c.oneOrMany("push", &tags, push, command.Spec{
		Short: "Push to the upstream branch", Effect: command.Changes, Example: "homeboy git push shop --tags",
	})
	cmd.Flags().BoolVar(&tags, "tags", false, "also push the annotated tags of the pushed commits")
	return cmd
}

// oneOrMany completes a command that takes a component or a spec of many. A spec may turn on tags.
func (c Commands) oneOrMany(
	action string, tags *bool, act func(context.Context, repository.Subject) (repository.Outcome, error), spec command.Spec,
) *cobra.Command {
	var dir, source string
	spec.Use, spec.Complete = action+" [COMPONENT]", command.Offer(c.components())
	spec.Flags = func(flags *pflag.FlagSet) {
		declarePath(flags, &dir)
		flags.StringVar(&source, specFlag, "", specUsage)
		command.MarkEffect(flags, specFlag, command.ReadsLocalFiles)
	}
	spec.Run = func(ctx context.Context, call command.Call) (command.Result, error) {
		if !call.Flags.Changed(specFlag) {
			return presentOne(act(ctx, repository.Subject{Ref: call.Arg(0), Dir: dir}))
		}
		if len(call.Args) > 0 || dir != "" {
			return command.Result{}, namedTwice()
		}
		text, err := call.ReadSpec(source)
		if err != nil {
			return command.Result{}, err
		}
		ids, wantsTags, err := repository.ParseComponents(text)
		if err != nil {
			return command.Result{}, err
		}
		*tags = *tags || wantsTags
		return presentMany(repository.Each(ctx, action, ids, act), writeOutcome), nil
	}
	return command.New(spec)
}

func namedTwice() error {
	return fault.Invalid(specFlag, "the spec already names the components").Hint("Leave out the id and --path.")
}

func (c Commands) tag() *cobra.Command {
	var dir, message string
	return command.New(command.Spec{
		Use:   "tag [COMPONENT] [NAME]",
		Short: "Tag the current commit",
		Long:  "NAME defaults to the component's version in its tag_format, such as v1.2.3.",
		Example: `homeboy git tag shop -m "First cut"
			homeboy git tag shop before-redesign`,
		Effect: command.Changes,
		Flags: func(flags *pflag.FlagSet) {
			declarePath(flags, &dir)
			flags.StringVarP(&message, "message", "m", "", "annotate the tag with `MESSAGE`")
		},
		Complete: command.Offer(c.components()),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			return presentOne(c.Repositories.Tag(ctx, repository.Subject{Ref: call.Arg(0), Dir: dir}, call.Arg(1), message))
		},
	})
}
