package filecmd

import (
	"context"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/domain/sitefile"
)

// logsData has one key besides the first two, by action.
type logsData struct {
	Command     string              `json:"command"`
	ProjectID   string              `json:"project_id"`
	Entries     []project.PinnedLog `json:"entries,omitzero"`
	Log         *sitefile.Log       `json:"log,omitempty"`
	Pinned      *pinnedLogs         `json:"pinned_logs,omitempty"`
	Search      *sitefile.LogSearch `json:"search_result,omitempty"`
	ClearedPath string              `json:"cleared_path,omitempty"`
}

type pinnedLogs struct {
	Logs  []sitefile.Log `json:"logs"`
	Total int            `json:"total_logs"`
}

// logFlags holds the flags that the actions share.
type logFlags struct {
	local bool
	lines int
}

func (f *logFlags) declare(flags *pflag.FlagSet) {
	flags.BoolVar(&f.local, "local", false, "work on this machine, not the project's server")
	command.MarkEffect(flags, "local", command.ReadsLocalFiles)
}

func (f *logFlags) target(call command.Call) sitefile.Target {
	target := targetOf(call)
	target.Local = f.local
	return target
}

func (c Commands) listLogs() *cobra.Command {
	return c.onProject(command.Spec{
		Use: "list PROJECT", Short: "List the pinned logs", Effect: command.Reads,
		Example: "homeboy logs list my-site",
		Flags: func(flags *pflag.FlagSet) {
			flags.Bool("local", false, "reach no server, which a list of pins never does")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			id, pins, err := c.Files.PinnedLogs(ctx, call.Arg(0))
			text := says("No logs are pinned. Pin one with: homeboy project pin add %s PATH --type log", id)
			if len(pins) > 0 {
				rows := make([]render.Row, len(pins))
				for i, pin := range pins {
					rows[i] = render.Cells(pin.Path, pin.Label, strconv.Itoa(pin.TailLines))
				}
				text = func(page *render.Page) { page.Table([]string{"path", "label", "lines"}, rows) }
			}
			return command.Result{Data: logsData{Command: call.Name, ProjectID: id, Entries: pins}, Text: text}, err
		},
	})
}

func (c Commands) showLog() *cobra.Command {
	var asked logFlags
	var follow bool
	return c.onProject(command.Spec{
		Use: "show PROJECT [PATH]", Short: "Show the end of a log, or of every pinned one", Effect: command.Reads,
		Example: `homeboy logs show my-site
			homeboy logs show my-site wp-content/debug.log --lines 20 --follow`,
		Flags: func(flags *pflag.FlagSet) {
			asked.declare(flags)
			flags.IntVarP(&asked.lines, "lines", "n", sitefile.DefaultLines, "show the last `N` lines; a pinned log has its own default")
			flags.BoolVarP(&follow, "follow", "f", false, "stream new lines until interrupted")
			command.MarkInteractive(flags, "follow")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			switch hasPath := len(call.Args) > 1; {
			case follow && !hasPath:
				return command.Result{}, fault.Invalid("follow", "--follow needs the PATH of one log").
					Hint("See the pinned ones with: homeboy logs list %s", call.Arg(0))
			case follow:
				place, err := c.Files.FollowLog(ctx, asked.target(call), asked.lines, call.Out, call.Err)
				return command.Result{Data: logsData{Command: call.Name, ProjectID: place.ProjectID}, Raw: []byte{}}, err
			case !hasPath:
				return c.showPinned(ctx, call, asked)
			}
			place, log, err := c.Files.ShowLog(ctx, asked.target(call), asked.lines)
			data := logsData{Command: call.Name, ProjectID: place.ProjectID, Log: &log}
			return command.Result{Data: data, Text: func(page *render.Page) { writeLog(page, log) }}, err
		},
	})
}

func (c Commands) showPinned(ctx context.Context, call command.Call, asked logFlags) (command.Result, error) {
	id, logs, err := c.Files.ShowPinned(ctx, call.Arg(0), asked.local, given(call, "lines", &asked.lines))
	data := logsData{Command: "logs.show_pinned", ProjectID: id, Pinned: &pinnedLogs{logs, len(logs)}}
	return command.Result{Data: data, Text: func(page *render.Page) {
		for _, log := range logs {
			if log.Label == "" {
				page.Heading(log.Path)
			} else {
				page.Heading(log.Label + " (" + log.Path + ")")
			}
			writeLog(page, log)
		}
	}}, err
}

func writeLog(page *render.Page, log sitefile.Log) {
	switch {
	case log.Error != "":
		page.Labelled(render.Bad("error:"), log.Error)
	case log.Content == "":
		page.Line(render.Dim("(no lines)"))
	default:
		page.Block(log.Content)
	}
}

func (c Commands) searchLog() *cobra.Command {
	var asked logFlags
	var query sitefile.LogQuery
	return c.onProject(command.Spec{
		Use: "search PROJECT PATH PATTERN", Short: "Search a log for lines", Effect: command.Reads,
		Long:    "PATTERN is a POSIX basic regular expression. No match is no error.",
		Example: "homeboy logs search my-site wp-content/debug.log fatal -i --context 2",
		Flags: func(flags *pflag.FlagSet) {
			asked.declare(flags)
			declareIgnoreCase(flags, &query.Pattern)
			flags.IntVarP(&asked.lines, "lines", "n", 0, "search only the last `N` lines")
			flags.IntVarP(&query.Context, "context", "C", 0, "also list `N` lines on each side of a match")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			query.Text, query.Lines = call.Arg(2), given(call, "lines", &asked.lines)
			place, found, err := c.Files.SearchLog(ctx, asked.target(call), query)
			data := logsData{Command: call.Name, ProjectID: place.ProjectID, Search: &found}
			return command.Result{Data: data, Text: func(page *render.Page) {
				for _, line := range found.Matches {
					mark := ':'
					if line.Context {
						mark = '-'
					}
					writeMatch(page, fmt.Sprintf("%d%c ", line.LineNumber, mark), line.Content)
				}
				writeCount(page, found.MatchCount)
			}}, err
		},
	})
}

func (c Commands) clearLog() *cobra.Command {
	var asked logFlags
	return c.onProject(command.Spec{
		Use: "clear PROJECT PATH", Short: "Empty a log in place", Effect: command.Changes,
		Example: "homeboy logs clear my-site wp-content/debug.log",
		Flags:   asked.declare,
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			place, err := c.Files.ClearLog(ctx, asked.target(call))
			data := logsData{Command: call.Name, ProjectID: place.ProjectID, ClearedPath: place.Path}
			return command.Result{Data: data, Text: says("Emptied %s.", place.Path)}, err
		},
	})
}
