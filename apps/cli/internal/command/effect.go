package command

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// Effect is the most that a command or flag can do, so that an agent can be
// offered only the harmless ones.
type Effect string

// The effects, from least to most.
const (
	// Reads changes nothing and runs none of the user's scripts.
	Reads Effect = "reads"
	// Changes writes to config, files or servers.
	Changes Effect = "changes"
	// RunsScripts runs commands from config or extensions, which may do anything.
	RunsScripts Effect = "runs_scripts"
)

// EffectOf returns a command's effect, which is empty for a mere group.
func EffectOf(cmd *cobra.Command) Effect { return Effect(cmd.Annotations[effectKey]) }

// MarkEffect records that a declared flag, such as --write, does more than its command.
func MarkEffect(flags *pflag.FlagSet, name string, effect Effect) {
	if err := flags.SetAnnotation(name, effectKey, []string{string(effect)}); err != nil {
		panic(err) // The flag is not declared.
	}
}

// EffectOfFlag returns what MarkEffect recorded, or else Reads.
func EffectOfFlag(flag *pflag.Flag) Effect {
	if marks := flag.Annotations[effectKey]; len(marks) > 0 {
		return Effect(marks[0])
	}
	return Reads
}
