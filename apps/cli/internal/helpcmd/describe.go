package helpcmd

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/manual"
)

// describe reads a live command, and those below it, into plain values.
func describe(cmd *cobra.Command) manual.Command {
	described := manual.Command{
		Name:        cmd.Name(),
		Path:        cmd.CommandPath(),
		Usage:       cmd.UseLine(),
		Summary:     cmd.Short,
		Description: strings.TrimSpace(strings.TrimPrefix(cmd.Long, cmd.Short+".")),
		Example:     strings.TrimSpace(strings.ReplaceAll(cmd.Example, "\n  ", "\n")),
		Aliases:     cmd.Aliases,
		Effect:      string(command.EffectOf(cmd)),
	}
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		if !flag.Hidden && flag.Name != "help" {
			described.Flags = append(described.Flags, describeFlag(flag))
		}
	})
	for _, sub := range cmd.Commands() {
		if !sub.Hidden {
			described.Commands = append(described.Commands, describe(sub))
		}
	}
	return described
}

func describeFlag(flag *pflag.Flag) manual.Flag {
	value, summary := pflag.UnquoteUsage(flag)
	described := manual.Flag{
		Name:     flag.Name,
		Short:    flag.Shorthand,
		Value:    value,
		Summary:  summary,
		Required: command.IsRequired(flag),
		Effect:   string(command.EffectOfFlag(flag)),
	}
	if !slices.Contains([]string{"false", "0", "0s", "[]"}, flag.DefValue) {
		described.Default = flag.DefValue
	}
	return described
}
