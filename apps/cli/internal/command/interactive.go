package command

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// Interactive says when a command needs a person, or runs until it is interrupted.
type Interactive string

// The cases. The zero value is never.
const (
	Always              Interactive = "always"
	WithoutLastArgument Interactive = "without_last_argument"
)

// InteractiveOf returns a command's Spec.Interactive.
func InteractiveOf(cmd *cobra.Command) Interactive {
	return Interactive(cmd.Annotations[interactiveKey])
}

// MarkInteractive records that a declared flag, such as --follow, keeps its command from ending.
func MarkInteractive(flags *pflag.FlagSet, name string) {
	annotate(flags, name, interactiveKey, string(Always))
}

// IsInteractive returns what MarkInteractive recorded.
func IsInteractive(flag *pflag.Flag) bool { return len(flag.Annotations[interactiveKey]) > 0 }

// TakesInput returns a command's Spec.TakesInput.
func TakesInput(cmd *cobra.Command) bool { return cmd.Annotations[inputKey] != "" }
