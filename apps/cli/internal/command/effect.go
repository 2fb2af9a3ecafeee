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
	// ReadsLocalFiles can show any file of this machine that the caller names.
	ReadsLocalFiles Effect = "reads_local_files"
	// Changes writes to config, files or servers.
	Changes Effect = "changes"
	// RunsScripts runs commands from config or extensions, which may do anything.
	RunsScripts Effect = "runs_scripts"
)

// EffectOf returns a command's effect, which is empty for a mere group.
func EffectOf(cmd *cobra.Command) Effect { return Effect(cmd.Annotations[effectKey]) }

// MarkEffect records that a declared flag, such as --write, does more than its command.
func MarkEffect(flags *pflag.FlagSet, name string, effect Effect) {
	annotate(flags, name, effectKey, string(effect))
}

// EffectOfFlag returns what MarkEffect recorded, or else Reads.
func EffectOfFlag(flag *pflag.Flag) Effect {
	if marks := flag.Annotations[effectKey]; len(marks) > 0 {
		return Effect(marks[0])
	}
	return Reads
}

// MarkReadOnly records that a declared switch, such as --check, brings its command's effect down to Reads.
func MarkReadOnly(flags *pflag.FlagSet, name string) { annotate(flags, name, readOnlyKey, "true") }

// MakesReadOnly returns what MarkReadOnly recorded.
func MakesReadOnly(flag *pflag.Flag) bool { return len(flag.Annotations[readOnlyKey]) > 0 }

func annotate(flags *pflag.FlagSet, name, key, value string) {
	if err := flags.SetAnnotation(name, key, []string{value}); err != nil {
		panic(err) // The flag is not declared.
	}
}
