// Package mcpcmd serves the commands as tools of the Model Context Protocol.
package mcpcmd

import (
	"context"
	"encoding/json"
	"io"
	"strings"

	"github.com/modelcontextprotocol/go-sdk/mcp"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/console"
	"homeboy/domain/fault"
	"homeboy/domain/manual"
)

// Program runs one command line in this process, and returns its exit status.
type Program func(ctx context.Context, args []string, streams console.Streams, env []string, workDir string) int

const instructions = `Each tool is a homeboy command. Keys in upper case are its arguments, and the others its flags.
A result is a JSON envelope of success, data and error. The docs tool, if it is offered, opens the manual.`

// Command returns the mcp command, whose tools run on program.
func Command(program Program, version string) *cobra.Command {
	var (
		allowWrite bool
		areas      []string
	)
	return command.New(command.Spec{
		Use:   "mcp",
		Short: "Serve the commands to an AI agent, as MCP tools over stdio",
		Long: `Without --allow-write, only what changes nothing and runs no script is offered.
Some clients refuse more than 128 tools, so name the areas that you need. See: homeboy docs agents`,
		Example: `homeboy mcp
			homeboy mcp --allow-write --tools deploy,rollback,history,logs,docs`,
		Effect:      command.Reads,
		Interactive: command.Always,
		Complete:    command.Offer(),
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&allowWrite, "allow-write", false, "also offer what changes things, runs scripts or reads any local file")
			command.MarkEffect(flags, "allow-write", command.RunsScripts)
			flags.StringSliceVar(&areas, areasFlag, nil, "offer only these `AREAS`, with commas between: first words of commands, such as deploy,db")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			commands := runner{program, call.Workstation, &shelf{}}
			tree, err := commands.tree(ctx)
			if err != nil {
				return command.Result{}, err
			}
			tools := toolsOf(tree, allowWrite)
			if call.Flags.Changed(areasFlag) {
				var withheld []string
				if tools, withheld, err = inAreas(tree, tools, areas); err != nil {
					return command.Result{}, err
				}
				if len(withheld) > 0 {
					console.NewReporter(call.Streams, call.Workstation).Warn("without --allow-write there are no tools of " + strings.Join(withheld, ", "))
				}
			}
			server := mcp.NewServer(&mcp.Implementation{Name: "homeboy", Version: version}, &mcp.ServerOptions{Instructions: instructions})
			commands.shelf.addTool(server)
			for _, offered := range tools {
				server.AddTool(offered.definition(), commands.handler(ctx, offered))
			}
			return serve(ctx, server, call.Streams), nil
		},
	})
}

// serve tells of a failure on standard error, since standard output is the protocol's.
func serve(ctx context.Context, server *mcp.Server, streams console.Streams) command.Result {
	err := server.Run(ctx, &mcp.IOTransport{Reader: io.NopCloser(streams.In), Writer: keptOpen{streams.Out}})
	if err == nil || ctx.Err() != nil {
		return command.Result{Raw: []byte{}}
	}
	_, _ = io.WriteString(streams.Err, "error: the MCP session broke off: "+err.Error()+"\n") // There is nowhere else to report.
	return command.Result{Raw: []byte{}, Exit: fault.IOError.ExitStatus()}
}

type keptOpen struct{ io.Writer }

func (keptOpen) Close() error { return nil }

// tree asks `homeboy list`, which also knows the tools of extensions.
func (r runner) tree(ctx context.Context) (manual.Command, error) {
	var listed struct {
		Data struct {
			Tree manual.Command `json:"tree"`
		} `json:"data"`
	}
	done := r.run(ctx, invocation{words: []string{"list"}}, &boundedText{})
	if err := json.Unmarshal([]byte(done.stdout), &listed); err != nil || done.status != 0 {
		return manual.Command{}, fault.New(fault.Unexpected, "cannot list the commands: %s", done.stdout)
	}
	return listed.Data.Tree, nil
}
