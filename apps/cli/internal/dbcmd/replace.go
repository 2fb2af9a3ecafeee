package dbcmd

import (
	"context"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/database/snapshot"
	"homeboy/domain/fault"
	"homeboy/domain/phrase"
	"homeboy/ports"
)

type restoreReport struct {
	Command string `json:"command"`
	snapshot.Restored
}

type copyReport struct {
	Command string `json:"command"`
	snapshot.Copied
}

func consentFlags(flags *pflag.FlagSet, consent *snapshot.Consent) {
	flags.BoolVarP(&consent.Yes, "yes", "y", false, "replace the tables without asking")
	flags.BoolVar(&consent.OverwriteProtected, "overwrite-protected", false, "replace them even in a project that is protected")
}

func (c Commands) restore() *cobra.Command {
	var consent snapshot.Consent
	return command.New(command.Spec{
		Use:   "restore PROJECT FILE",
		Short: "Replace a site's tables with those of a dump",
		Long: `The old tables are backed up, and the site stays up. If the dump is not whole or does not load, nothing changes.
See: homeboy docs copying-databases`,
		Example:  "homeboy db restore shop shop.sql.gz --yes",
		Effect:   command.RunsScripts,
		Complete: command.Offer(recordcmd.IDs(c.Databases.Catalog, ports.KindProject), nil),
		Flags:    func(flags *pflag.FlagSet) { consentFlags(flags, &consent) },
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			restored, err := c.Snapshots.Restore(ctx, call.Arg(0), call.Arg(1), consent)
			return command.Result{
				Data: restoreReport{"db.restore", restored}, Exit: command.ExitIf(len(restored.Problems) > 0),
				Text: func(page *render.Page) { renderReplaced(page, restored.Replaced, restored.File) },
			}, err
		},
	})
}

// pairs reads --replace OLD NEW. A flag takes one word, so each NEW is the argument that follows it.
type pairs struct {
	flags *pflag.FlagSet
	olds  []string
	// places holds the number of arguments that came before each flag.
	places []int
}

func (p *pairs) Set(old string) error {
	p.olds, p.places = append(p.olds, old), append(p.places, p.flags.NArg())
	return nil
}

func (p *pairs) String() string { return "" }

func (p *pairs) Type() string { return "stringArray" }

// take returns the pairs, and the arguments that are left.
func (p *pairs) take(args []string) (taken []snapshot.Pair, rest []string, err error) {
	// An MCP call has its flags first and its arguments after "--", so it lists OLD and NEW by turns.
	if p.flags.ArgsLenAtDash() == 0 && len(args) == 2 && len(p.olds)%2 == 0 {
		for pair := range slices.Chunk(p.olds, 2) {
			taken = append(taken, snapshot.Pair{Old: pair[0], New: pair[1]})
		}
		return taken, args, nil
	}
	next := 0
	for at, place := range p.places {
		if place >= len(args) || at+1 < len(p.places) && p.places[at+1] == place {
			return nil, nil, fault.Invalid("replace", "--replace %s lacks its new text", p.olds[at]).Hint("Write it as: --replace OLD NEW")
		}
		taken, rest = append(taken, snapshot.Pair{Old: p.olds[at], New: args[place]}), append(rest, args[next:place]...)
		next = place + 1
	}
	return taken, append(rest, args[next:]...), nil
}

func (c Commands) copy() *cobra.Command {
	var request snapshot.CopyRequest
	var replace pairs
	projects := recordcmd.IDs(c.Databases.Catalog, ports.KindProject)
	return command.New(command.Spec{
		Use:   "copy FROM TO",
		Short: "Replace a site's tables with another's, under its own address",
		Long: `The address, the path and the table prefix become those of TO, whose old tables are backed up.
See: homeboy docs copying-databases`,
		Example: `homeboy db copy shop staging --dry-run
homeboy db copy shop staging --uploads --replace cdn.example.com cdn.example.test --yes`,
		Effect:   command.RunsScripts,
		Args:     cobra.ArbitraryArgs,
		Complete: command.Offer(projects, projects),
		Flags: func(flags *pflag.FlagSet) {
			replace.flags = flags
			flags.Var(&replace, "replace", "also replace the text `OLD NEW`; may be repeated")
			flags.BoolVar(&request.DryRun, "dry-run", false, "count the replacements by table, and change nothing")
			flags.BoolVar(&request.Uploads, "uploads", false, "also send the uploads that differ, and delete none")
			consentFlags(flags, &request.Consent)
		},
		Run: func(ctx context.Context, call command.Call) (_ command.Result, err error) {
			var names []string
			switch request.Pairs, names, err = replace.take(call.Args); {
			case err != nil:
				return command.Result{}, err
			case len(names) < 2:
				return command.Result{}, fault.Missing([]string{"FROM", "TO"}[len(names):]...).Hint("Each --replace takes two words: OLD NEW.")
			case len(names) > 2:
				return command.Result{}, fault.Invalid("arguments", "unexpected argument %q", names[2])
			}
			request.From, request.To = names[0], names[1]
			copied, err := c.Snapshots.Copy(ctx, request)
			report := copyReport{"db.copy", copied}
			return command.Result{Data: report, Exit: command.ExitIf(len(copied.Problems) > 0), Text: report.render}, err
		},
	})
}

func (r copyReport) render(page *render.Page) {
	for _, pair := range r.Pairs {
		page.Line(render.Plain(pair.Old), render.Dim(" becomes "), render.Plain(pair.New))
	}
	var rows []render.Row
	for _, table := range r.Tables {
		if count := r.Replacements[table]; count > 0 {
			rows = append(rows, render.Cells(table, strconv.Itoa(count)))
		}
	}
	if len(rows) > 0 {
		page.Table([]string{"table", "replacements"}, rows)
	}
	if r.Uploads != nil && r.Uploads.Success {
		if page.Linef("Uploads: %s to %s", r.Uploads.Source, r.Uploads.Destination); !r.DryRun {
			page.Linef("Sent %s; %d were the same.", phrase.Count(r.Uploads.FilesSent, "file", "files"), r.Uploads.FilesSkipped)
		}
	}
	if !r.DryRun {
		renderReplaced(page, r.Replaced, r.From)
		return
	}
	if len(r.RemovedTables) > 0 {
		page.Line(render.Warn("Would remove "), render.Plain(phrase.FirstFew(r.RemovedTables)))
	}
	page.Linef("Would copy %s from %s to %s. Nothing was changed.", phrase.Count(len(r.Tables), "table", "tables"), r.From, r.ProjectID)
}

func renderReplaced(page *render.Page, done snapshot.Replaced, source string) {
	page.Line(render.Good("Loaded "), render.Plain(phrase.Count(len(done.Tables), "table", "tables")+" from "+source+" into "+done.ProjectID+"."))
	if len(done.RemovedTables) > 0 {
		page.Line(render.Warn("Removed "), render.Plain(phrase.FirstFew(done.RemovedTables)+", which "+source+" lacks."))
	}
	for _, problem := range done.Problems {
		page.Labelled(render.Bad("Failed:"), problem)
	}
	if done.Undo != "" {
		page.Linef("To undo it: %s", done.Undo)
	}
}
