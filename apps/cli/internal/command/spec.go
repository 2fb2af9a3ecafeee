// Package command gives every command one shape, and turns what it returns
// into output and an exit status in one place.
package command

import (
	"context"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// Spec describes a command.
type Spec struct {
	// Use is the name and the arguments, as in "rename ID NEW" or "show [ID]".
	// Errors about missing arguments take their names from it.
	Use string
	// Short is one line, and Long is the paragraphs that follow it in help.
	Short, Long string
	// Example holds whole command lines, one a line, and comments that start with #.
	Example string
	Aliases []string
	// Args checks the number of arguments. When nil, Use decides: NAME is
	// required, [NAME] is optional, and "..." allows more.
	Args   cobra.PositionalArgs
	Effect Effect
	// Interactive keeps a command, or one form of it, from being offered to agents.
	Interactive Interactive
	// TakesInput is true if the command reads standard input without being told to by "-".
	TakesInput bool
	// Parsing says what becomes of flags that the command does not declare.
	Parsing Parsing
	// Flags declares the flags. cobra.MarkFlagRequired and MarkEffect apply here.
	Flags func(*pflag.FlagSet)
	// Complete offers arguments to the shell, and CompleteFlags the values of flags by name.
	Complete      cobra.CompletionFunc
	CompleteFlags map[string]cobra.CompletionFunc
	Run           func(ctx context.Context, call Call) (Result, error)
}

// NotSupported is the usage of a hidden flag that is declared only to be refused.
const NotSupported = "not supported"

// Parsing is a way to treat flags that a command does not declare.
type Parsing int

// The ways to parse.
const (
	// Strict refuses them.
	Strict Parsing = iota
	// OpenPairs collects each --KEY VALUE or --KEY=VALUE in Call.Pairs, as well as all that follows "--".
	OpenPairs
	// PassThrough leaves every word after the command's name in Call.Args,
	// even --help, --format and --output.
	PassThrough
	// OpenTail leaves in Call.Tail all that follows "--", or that starts at the first of them.
	OpenTail
)

// New makes a command.
func New(spec Spec) *cobra.Command {
	cmd := &cobra.Command{
		Use:                spec.Use,
		Short:              spec.Short,
		Example:            indentExample(spec.Example),
		Aliases:            spec.Aliases,
		Args:               spec.checkArgs,
		Annotations:        map[string]string{effectKey: string(spec.Effect)},
		DisableFlagParsing: spec.Parsing == PassThrough,
		ValidArgsFunction:  spec.Complete,
		RunE:               spec.invoke,

		DisableFlagsInUseLine: true,
	}
	cmd.SetUsageFunc(writeUsage)
	if spec.Long != "" {
		cmd.Long = spec.Short + ".\n\n" + strings.TrimSpace(spec.Long)
	}
	if spec.Parsing == OpenPairs {
		cmd.Annotations[openPairsKey] = "true"
		cmd.FParseErrWhitelist.UnknownFlags = true // For completion, which sees the pairs.
	}
	if spec.Parsing == OpenTail {
		cmd.Annotations[openTailKey] = "true"
	}
	if spec.Interactive != "" {
		cmd.Annotations[interactiveKey] = string(spec.Interactive)
	}
	if spec.TakesInput {
		cmd.Annotations[inputKey] = "true"
	}
	if spec.Flags != nil {
		spec.Flags(cmd.Flags())
	}
	for name, complete := range spec.CompleteFlags {
		if err := cmd.RegisterFlagCompletionFunc(name, complete); err != nil {
			panic(err) // The spec names a flag that it does not declare.
		}
	}
	return cmd
}

// Group makes a command that holds others. Without a Run of its own, it asks for one of them.
func Group(spec Spec, subcommands ...*cobra.Command) *cobra.Command {
	cmd := New(spec)
	if spec.Run == nil {
		cmd.Annotations[groupKey] = "true"
		cmd.Args, cmd.RunE = cobra.ArbitraryArgs, needSubcommand
		cmd.Use = cmd.Name() + " COMMAND"
	}
	cmd.AddCommand(subcommands...)
	return cmd
}

// IsGroup reports whether a command does nothing but hold others.
func IsGroup(cmd *cobra.Command) bool { return cmd.Annotations[groupKey] != "" }

// ParsingOf returns a command's Spec.Parsing.
func ParsingOf(cmd *cobra.Command) Parsing {
	switch {
	case cmd.DisableFlagParsing:
		return PassThrough
	case cmd.Annotations[openPairsKey] != "":
		return OpenPairs
	case cmd.Annotations[openTailKey] != "":
		return OpenTail
	}
	return Strict
}

// Keys of the annotations on commands and flags.
const (
	effectKey      = "homeboy.effect"
	groupKey       = "homeboy.group"
	inputKey       = "homeboy.input"
	interactiveKey = "homeboy.interactive"
	readOnlyKey    = "homeboy.read-only"
	openPairsKey   = "homeboy.open-pairs"
	openTailKey    = "homeboy.open-tail"
)

func indentExample(example string) string {
	if example == "" {
		return ""
	}
	lines := strings.Split(strings.TrimSpace(example), "\n")
	for i, line := range lines {
		if line = strings.TrimSpace(line); line != "" {
			line = "  " + line
		}
		lines[i] = line
	}
	return strings.Join(lines, "\n")
}
