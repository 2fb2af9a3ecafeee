// Package runcmd holds the commands that run what extensions offer: run, exec
// and action, the top-level tools, and `project discover`.
package runcmd

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/domain/catalog"
	"homeboy/domain/execution"
	"homeboy/domain/extensionrun"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// Commands builds the subcommands that join `extension` and `module`.
type Commands struct {
	Catalog *catalog.Catalog
	Runner  *extensionrun.Runner
}

// For returns the subcommands of the group that is named extension or module.
func (c Commands) For(name string) []*cobra.Command {
	under := group(name)
	return []*cobra.Command{c.run(under), c.exec(under), c.action(under)}
}

// group is the name of the parent command, which decides how keys are spelled.
type group string

// data starts the output of a verb.
func (g group) data(verb string, subject extensionrun.Subject) jsondoc.Value {
	data := jsondoc.NewObject().With("command", jsondoc.NewString(string(g)+"."+verb))
	data = withText(data, g.key("extension_id", "moduleId"), subject.Extension.ID)
	return withText(data, g.key("project_id", "projectId"), subject.ProjectID())
}

func (g group) key(current, older string) string {
	if g == "module" {
		return older
	}
	return current
}

func (g group) example(lines ...string) string {
	start := "homeboy " + string(g) + " "
	return start + strings.Join(lines, "\n"+start)
}

func withText(data jsondoc.Value, key, text string) jsondoc.Value {
	if text == "" {
		return data
	}
	return data.With(key, jsondoc.NewString(text))
}

func withOutput(data jsondoc.Value, output execution.Output) jsondoc.Value {
	if output.Truncated {
		data = data.With("truncated", jsondoc.NewBool(true))
	}
	return withText(withText(data, "stdout", output.Stdout), "stderr", output.Stderr)
}

func (c Commands) extensions(context.Context) ([]string, error) { return c.Runner.Extensions.IDs() }

func (c Commands) offer(kind ports.Kind) cobra.CompletionFunc {
	return command.OfferValue(recordcmd.IDs(c.Catalog, kind))
}
