// Package dbcmd holds `db`.
package dbcmd

import (
	"context"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/domain/database"
	"homeboy/domain/database/snapshot"
	"homeboy/domain/execution"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// Commands builds the group.
type Commands struct {
	Databases *database.Service
	Snapshots *snapshot.Service
}

// All returns the group.
func (c Commands) All() []*cobra.Command {
	return []*cobra.Command{command.Group(command.Spec{
		Use:   "db",
		Short: "Work on a project's database",
		Long: `Homeboy runs an extension's database commands on the server, or speaks to MySQL or MariaDB itself.
SUB names a sub-target, and is needed if the project has some and no default. See: homeboy docs databases`,
		Example: "homeboy db tables shop\nhomeboy db query shop 'SELECT COUNT(*) FROM orders'",
	}, c.tables(), c.describe(), c.query(), c.search(), c.deleteRow(), c.dropTable(), c.connect(), c.tunnel(),
		c.dump(), c.restore(), c.copy())}
}

func (c Commands) projects() cobra.CompletionFunc {
	return command.Offer(recordcmd.IDs(c.Databases.Catalog, ports.KindProject))
}

// split reads PROJECT [SUB] and then as many arguments as the command has of its own.
func split(call command.Call, own int) (database.Request, []string) {
	request := database.Request{Project: call.Arg(0)}
	if len(call.Args) > own+1 {
		request.SubTarget = &call.Args[1]
	}
	return request, call.Args[len(call.Args)-own:]
}

func (c Commands) tables() *cobra.Command {
	return command.New(command.Spec{
		Use:      "tables PROJECT [SUB]",
		Short:    "List the tables",
		Example:  "homeboy db tables shop",
		Effect:   command.RunsScripts,
		Complete: c.projects(),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			request, _ := split(call, 0)
			outcome, err := c.Databases.Tables(ctx, request)
			return report{"db.tables", outcome}.result(), err
		},
	})
}

func (c Commands) describe() *cobra.Command {
	return command.New(command.Spec{
		Use:      "describe PROJECT [SUB] TABLE",
		Short:    "List a table's columns",
		Example:  "homeboy db describe shop orders",
		Effect:   command.RunsScripts,
		Complete: c.projects(),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			request, own := split(call, 1)
			outcome, err := c.Databases.Describe(ctx, request, own[0])
			return report{"db.describe", outcome}.result(), err
		},
	})
}

func (c Commands) query() *cobra.Command {
	var raw bool
	return command.New(command.Spec{
		Use:   "query PROJECT [SUB] SQL...",
		Short: "Run one read-only statement",
		Long:  "It must start with SELECT, SHOW, DESCRIBE, DESC, EXPLAIN or WITH, and neither wrap a write nor use INTO.",
		Example: `homeboy db query shop 'SELECT id, total FROM orders LIMIT 5'
homeboy db query shop --raw 'SELECT * FROM orders' > orders.tsv`,
		Effect: command.RunsScripts,
		// SQL may start with a -- comment, or hold a word such as -1.
		Parsing:  command.OpenTail,
		Args:     cobra.ArbitraryArgs,
		Complete: c.projects(),
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&raw, "raw", false, "stream the whole answer, with no envelope and no limit on rows")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			words := slices.Concat(call.Args, call.Tail)
			if len(words) == 0 {
				return command.Result{}, fault.Missing("PROJECT", "SQL")
			}
			request := database.Request{Project: words[0]}
			if raw {
				request.Streams = execution.Streams{Out: call.Out}
			}
			outcome, err := c.Databases.Query(ctx, request, words[1:])
			if raw {
				return report{"db.query", outcome}.streamed(call), err
			}
			return report{"db.query", outcome}.result(), err
		},
	})
}

func (c Commands) search() *cobra.Command {
	var search database.Search
	var sub string
	return command.New(command.Spec{
		Use:      "search PROJECT TABLE",
		Short:    "Find rows by one column",
		Example:  "homeboy db search shop users --column email --pattern @example.com",
		Effect:   command.RunsScripts,
		Complete: c.projects(),
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&search.Column, "column", "", "the `COLUMN` to look in")
			flags.StringVar(&search.Pattern, "pattern", "", "the `TEXT` to find, in which % and _ are wildcards")
			flags.BoolVar(&search.Exact, "exact", false, "match the whole value, with no wildcards")
			flags.IntVar(&search.Limit, "limit", 100, "give at most `N` rows")
			flags.StringVar(&sub, "subtarget", "", "the sub-target `SUB`")
			_, _ = cobra.MarkFlagRequired(flags, "column"), cobra.MarkFlagRequired(flags, "pattern")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			request := database.Request{Project: call.Arg(0)}
			if call.Flags.Changed("subtarget") {
				request.SubTarget = &sub
			}
			search.Table = call.Arg(1)
			outcome, err := c.Databases.Search(ctx, request, search)
			return report{"db.search", outcome}.result(), err
		},
	})
}

func (c Commands) deleteRow() *cobra.Command {
	var key string
	return command.New(command.Spec{
		Use:      "delete-row PROJECT [SUB] TABLE ROW_ID",
		Short:    "Delete one row by its integer id",
		Example:  "homeboy db delete-row shop wp_posts 12\nhomeboy db delete-row shop wp_comments 7 --key comment_ID",
		Effect:   command.RunsScripts,
		Complete: c.projects(),
		Flags:    func(flags *pflag.FlagSet) { flags.StringVar(&key, "key", "ID", "the `COLUMN` that holds the id") },
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			request, own := split(call, 2)
			outcome, err := c.Databases.DeleteRow(ctx, request, own[0], key, own[1])
			return report{"db.deleteRow", outcome}.result(), err
		},
	})
}

func (c Commands) dropTable() *cobra.Command {
	return command.New(command.Spec{
		Use:      "drop-table PROJECT [SUB] TABLE",
		Short:    "Drop a table, unless it is protected",
		Example:  "homeboy db drop-table shop old_import",
		Effect:   command.RunsScripts,
		Complete: c.projects(),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			request, own := split(call, 1)
			outcome, err := c.Databases.DropTable(ctx, request, own[0])
			return report{"db.dropTable", outcome}.result(), err
		},
	})
}
