package command

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/domain/fault"
)

// usageError gives a refused command line its code, and points to the help.
func usageError(cmd *cobra.Command, err error) error {
	refusal := classify(cmd, err)
	if refusal.Code != fault.MissingArgument && refusal.Code != fault.InvalidArgument {
		return refusal
	}
	if cmd.Hidden && cmd.Short == "" && cmd.HasParent() {
		cmd = cmd.Parent() // It only stands in for an unknown command, and has no help.
	}
	return refusal.Hint("Run `%s --help` for usage and examples.", cmd.CommandPath())
}

func classify(cmd *cobra.Command, err error) *fault.Error {
	if known, ok := errors.AsType[*fault.Error](err); ok {
		return known
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		return unknownFlag(cmd, unknown)
	}
	if bare, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		return missingValue("--" + bare.GetFlag().Name)
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		flag := invalid.GetFlag()
		return fault.Invalid(flag.Name, "--%s takes %s, not %q", flag.Name, expectation(invalid), invalid.GetValue())
	}
	if absent := absentFlags(cmd); len(absent) > 0 {
		return fault.Missing(absent...)
	}
	return fault.Invalid("args", "%s", err)
}

func expectation(invalid *pflag.InvalidValueError) string {
	switch kind := invalid.GetFlag().Value.Type(); {
	case kind == "bool":
		return "true or false"
	case kind == "duration":
		return "a duration such as 30s"
	case strings.HasPrefix(kind, "int"), strings.HasPrefix(kind, "uint"):
		return "a whole number within range"
	case strings.HasPrefix(kind, "float"):
		return "a number"
	}
	return "another value (" + invalid.Unwrap().Error() + ")"
}

func missingValue(flag string) *fault.Error {
	return fault.New(fault.MissingArgument, "%s needs a value", flag).With(fault.Details{"args": []string{flag}})
}

func absentFlags(cmd *cobra.Command) []string {
	var absent []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if IsRequired(flag) && !flag.Changed {
			absent = append(absent, "--"+flag.Name)
		}
	})
	return absent
}

// IsRequired reports whether a flag must be given.
func IsRequired(flag *pflag.Flag) bool {
	return len(flag.Annotations[cobra.BashCompOneRequiredFlag]) > 0
}

func needSubcommand(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return UnknownCommand(cmd, args[0])
	}
	return fault.New(fault.MissingArgument, "`%s` needs a command", cmd.CommandPath()).
		With(fault.Details{"args": []string{"COMMAND"}}).
		Hint("Its commands are: %s.", strings.Join(subcommandNames(cmd), ", "))
}

// UnknownCommand refuses a word that names none of a group's commands, and offers near ones.
func UnknownCommand(group *cobra.Command, word string) error {
	refusal := fault.Invalid("command", "`%s` has no command %q", group.CommandPath(), word)
	for _, near := range nearCommands(group, word) {
		refusal = refusal.Hint("Did you mean `%s %s`?", group.CommandPath(), near)
	}
	return refusal
}

func subcommandNames(group *cobra.Command) []string {
	var names []string
	for _, cmd := range group.Commands() {
		if cmd.IsAvailableCommand() {
			names = append(names, cmd.Name())
		}
	}
	return names
}
