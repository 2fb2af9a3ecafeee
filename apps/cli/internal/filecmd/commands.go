// Package filecmd holds the commands for a project's files and logs.
package filecmd

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/catalog"
	"homeboy/domain/sitefile"
	"homeboy/ports"
)

// Commands builds the top-level commands of this area.
type Commands struct {
	Catalog *catalog.Catalog
	Files   *sitefile.Service
}

// All returns the commands.
func (c Commands) All() []*cobra.Command {
	return []*cobra.Command{
		command.Group(command.Spec{
			Use:   "file",
			Short: "List, read, change and search a project's files",
			Long:  `Paths are under the project's base_path unless absolute. See "homeboy docs files-and-logs".`,
			Example: `homeboy file list my-site wp-content
				homeboy file read my-site wp-config.php --raw`,
		}, c.list(), c.read(), c.write(), c.edit(), c.delete(), c.rename(), c.find(), c.grep(), c.download()),
		command.Group(command.Spec{
			Use:     "logs",
			Short:   "Show, follow, search and clear a project's logs",
			Long:    `Paths are under the project's base_path unless absolute. See "homeboy docs files-and-logs".`,
			Example: "homeboy logs show my-site wp-content/debug.log --follow",
		}, c.listLogs(), c.showLog(), c.searchLog(), c.clearLog()),
	}
}

func (c Commands) projects() command.IDs { return recordcmd.IDs(c.Catalog, ports.KindProject) }

// onProject makes a command whose first argument is a project.
func (c Commands) onProject(spec command.Spec) *cobra.Command {
	if spec.Complete == nil {
		spec.Complete = command.Offer(c.projects())
	}
	return command.New(spec)
}

func targetOf(call command.Call) sitefile.Target {
	return sitefile.Target{Project: call.Arg(0), Path: call.Arg(1)}
}

// given returns a number's flag, or nil if it was left out.
func given(call command.Call, flag string, value *int) *int {
	if !call.Flags.Changed(flag) {
		return nil
	}
	return value
}

func declareIgnoreCase(flags *pflag.FlagSet, pattern *sitefile.Pattern) {
	flags.BoolVarP(&pattern.IgnoreCase, "ignore-case", "i", false, "match upper and lower case alike")
}

func says(format string, args ...any) func(*render.Page) {
	return func(page *render.Page) { page.Linef(format, args...) }
}
