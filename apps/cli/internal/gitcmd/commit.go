package gitcmd

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/fault"
	"homeboy/domain/repository"
)

// commitLine is the command line of a commit.
type commitLine struct {
	dir, source              string
	stagedOnly               bool
	messages, files, exclude wordList
}

func (c Commands) commit() *cobra.Command {
	var line commitLine
	return command.New(command.Spec{
		Use:   "commit [COMPONENT] [MESSAGE]",
		Short: "Stage and commit changes",
		Long: `Everything in the component's folder is staged, unless one flag narrows it.
Files are plain paths, not patterns. Having nothing to commit is a success.`,
		Example: `homeboy git commit shop "fix: round totals"
			homeboy git commit shop -m "docs: explain coupons" --files README.md docs
			homeboy git commit --json '{"components": [{"id": "shop", "message": "chore: tidy"}]}'`,
		Args:   cobra.ArbitraryArgs,
		Effect: command.Changes,
		Flags: func(flags *pflag.FlagSet) {
			line.messages.flags, line.files.flags, line.exclude.flags = flags, flags, flags
			declarePath(flags, &line.dir)
			flags.VarP(&line.messages, "message", "m", "the commit's `MESSAGE`; another adds a paragraph")
			flags.BoolVar(&line.stagedOnly, "staged-only", false, "commit only what is already staged")
			flags.Var(&line.files, "files", "commit only each `FILE` that follows")
			flags.Var(&line.files, "include", "the same as --files `FILE`")
			flags.Var(&line.exclude, "exclude", "leave out each `FILE` that follows")
			flags.StringVar(&line.source, specFlag, "", "one commit or many as a `SPEC`: JSON, @FILE or -")
		},
		Complete: command.Offer(c.components()),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			commit, err := line.read(call.Args)
			if err != nil {
				return command.Result{}, err
			}
			if line.source == "" && !call.Flags.Changed(specFlag) {
				return presentOne(c.Repositories.Commit(ctx, commit, line.dir))
			}
			return c.commitSpec(ctx, call, line, commit)
		},
	})
}

// read gives the commit that the words and flags describe, and notes a spec among the words.
func (l *commitLine) read(args []string) (repository.Commit, error) {
	args = l.files.takeFollowing(args, l.messages)
	args = l.exclude.takeFollowing(args, l.messages)
	if last := len(args) - 1; last >= 0 && l.source == "" && len(l.messages.words) == 0 && isSpec(args[last]) {
		l.source, args = args[last], args[:last]
	}
	commit := repository.Commit{
		Message: strings.Join(l.messages.words, "\n\n"), StagedOnly: l.stagedOnly, Files: l.files.words, ExcludeFiles: l.exclude.words,
	}
	switch {
	case len(args) > 2, len(args) == 2 && commit.Message != "":
		return commit, fault.Invalid("args", "unexpected argument %q", args[len(args)-1]).Hint("Give the message once, in quotes.")
	case len(args) == 2:
		commit.ID, commit.Message = args[0], args[1]
	case len(args) == 1:
		commit.ID = args[0]
	}
	return commit, nil
}

// isSpec tells a spec from a message such as "@ana found this" or "{wip} cart".
func isSpec(word string) bool {
	inner, braced := strings.CutPrefix(strings.TrimSpace(word), "{")
	return word == "-" || strings.HasPrefix(word, "@") && (!strings.ContainsAny(word, " \n") || strings.HasSuffix(word, ".json")) ||
		braced && (json.Valid([]byte(word)) || strings.HasPrefix(strings.TrimSpace(inner), `"`))
}

func (c Commands) commitSpec(ctx context.Context, call command.Call, line commitLine, typed repository.Commit) (command.Result, error) {
	if typed.Message != "" || typed.StagedOnly || len(typed.Files)+len(typed.ExcludeFiles) > 0 {
		return command.Result{}, fault.Invalid(specFlag, "a spec describes the whole commit").Hint("Move the message and the choice of files into it.")
	}
	text, err := call.ReadSpec(line.source)
	if err != nil {
		return command.Result{}, err
	}
	items, many, err := repository.ParseCommits(text)
	switch {
	case err != nil:
		return command.Result{}, err
	case many && (typed.ID != "" || line.dir != ""), !many && typed.ID != "" && !slices.Contains([]string{"", typed.ID}, items[0].ID):
		return command.Result{}, namedTwice()
	case many:
		return presentMany(c.Repositories.CommitEach(ctx, items), writeOutcome), nil
	}
	items[0].ID = cmp.Or(items[0].ID, typed.ID)
	return presentOne(c.Repositories.Commit(ctx, items[0].Commit, line.dir))
}
