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
		Interactive: string(command.InteractiveOf(cmd)),
		TakesInput:  command.TakesInput(cmd),
		AfterDashes: afterDashes(cmd),
		Arguments:   command.ArgumentsOf(cmd),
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
		Name:        flag.Name,
		Short:       flag.Shorthand,
		Value:       value,
		Summary:     summary,
		Required:    command.IsRequired(flag),
		Effect:      string(command.EffectOfFlag(flag)),
		Type:        jsonType(flag),
		ReadOnly:    command.MakesReadOnly(flag),
		Interactive: command.IsInteractive(flag),
	}
	if !slices.Contains([]string{"false", "0", "0s", "[]"}, flag.DefValue) {
		described.Default = flag.DefValue
	}
	return described
}

func afterDashes(cmd *cobra.Command) string {
	switch command.ParsingOf(cmd) {
	case command.OpenPairs:
		return manual.AfterDashesPairs
	case command.OpenTail:
		return manual.AfterDashesTail
	default:
		return ""
	}
}

func jsonType(flag *pflag.Flag) string {
	switch name := flag.Value.Type(); {
	case strings.HasSuffix(name, "Array"), strings.HasSuffix(name, "Slice"):
		return "array"
	case name == "bool":
		return "boolean"
	case strings.HasPrefix(name, "int"), strings.HasPrefix(name, "uint"):
		return "integer"
	case strings.HasPrefix(name, "float"):
		return "number"
	}
	return "string"
}
