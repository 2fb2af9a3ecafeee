package command

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/render"
)

// writeUsage lays out the part of --help that follows a command's description.
func writeUsage(cmd *cobra.Command) error {
	page := render.NewPage(false)
	section := func(title, body string) {
		if body != "" {
			page.Heading(title + ":")
			page.Block(body)
		}
	}
	section("Usage", "  "+cmd.UseLine())
	if len(cmd.Aliases) > 0 {
		section("Also spelled", "  "+strings.Join(cmd.Aliases, ", "))
	}
	section("Commands", commandList(cmd))
	section("Flags", cmd.LocalFlags().FlagUsages())
	if !cmd.DisableFlagParsing {
		section("Shared flags", cmd.InheritedFlags().FlagUsages())
	}
	section("Examples", cmd.Example)
	if cmd.HasAvailableSubCommands() {
		page.Heading(fmt.Sprintf("Run `%s COMMAND --help` for more on a command.", cmd.CommandPath()))
	}
	_, err := io.WriteString(cmd.OutOrStdout(), page.String())
	return err
}

func commandList(group *cobra.Command) string {
	var fields []render.Field
	for _, cmd := range group.Commands() {
		if !cmd.Hidden {
			fields = append(fields, render.Field{Name: cmd.Name(), Value: render.Plain(cmd.Short)})
		}
	}
	page := render.NewPage(false)
	page.Indent(func() { page.Fields(fields...) })
	return page.String()
}
