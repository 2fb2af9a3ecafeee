package command

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/domain/fault"
)

// prepare takes the shared options and any open pairs from a command line, and
// returns the words that are left for cobra.
func (r *run) prepare(root *cobra.Command, args []string) ([]string, error) {
	r.options = options{}
	args = r.takeLeadingOptions(args)
	cmd, _, err := root.Find(args)
	if err != nil || cmd.DisableFlagParsing || isCompletionRequest(args) {
		return args, nil //nolint:nilerr // Cobra reports the same error when it runs.
	}
	cmd.InitDefaultHelpFlag()
	open := cmd.Annotations[openPairsKey] != ""
	var kept, loose []string
	for len(args) > 0 && args[0] != "--" {
		flag, words := nextFlag(cmd, args, open)
		if flag == nil && open && strings.HasPrefix(words[0], "--") {
			loose = append(loose, words...)
		} else {
			kept = append(kept, words...)
		}
		if flag != nil && flag == root.PersistentFlags().Lookup(flag.Name) {
			r.options.note(words)
		}
		args = args[len(words):]
	}
	if IsGroup(cmd) {
		cmd.FParseErrWhitelist.UnknownFlags = namesCommand(cmd, kept)
	}
	if !open {
		return append(kept, args...), nil
	}
	if len(args) > 0 {
		loose = append(loose, args[1:]...)
	}
	cmd.FParseErrWhitelist.UnknownFlags = false // Only unknown short flags remain, and they are mistakes.
	r.pairs, err = pairUp(loose)
	return kept, err
}

// namesCommand reports whether the word after a group's name is meant as one of
// its commands. If so, that unknown word is the error, and not the flags after it.
func namesCommand(group *cobra.Command, words []string) bool {
	depth := strings.Count(group.CommandPath(), " ")
	return len(words) > depth && !strings.HasPrefix(words[depth], "-")
}

func isCompletionRequest(args []string) bool {
	return len(args) > 0 && (args[0] == cobra.ShellCompRequestCmd || args[0] == cobra.ShellCompNoDescRequestCmd)
}

// takeLeadingOptions removes the options ahead of the command's name, which a
// command that passes its words through would otherwise receive.
func (r *run) takeLeadingOptions(args []string) []string {
	for len(args) > 0 {
		name, _, joined := strings.Cut(args[0], "=")
		if name != "--"+outputFlag && name != "--"+formatFlag || !joined && len(args) == 1 {
			break
		}
		count := 2
		if joined {
			count = 1
		}
		r.options.note(args[:count])
		args = args[count:]
	}
	return args
}

func (o options) note(words []string) {
	if pairs, err := pairUp(words); err == nil {
		o[pairs[0].Key] = pairs[0].Value
	}
}

// nextFlag returns the first word together with its value, if it is a flag that
// takes one. The flag is nil unless the command declares it.
func nextFlag(cmd *cobra.Command, args []string, unknownTakeValue bool) (flag *pflag.Flag, words []string) {
	name, _, joined := strings.Cut(args[0], "=")
	takesValue := false
	if long, isLong := strings.CutPrefix(name, "--"); isLong {
		flag, takesValue = cmd.Flag(long), unknownTakeValue
	} else if short, isShort := strings.CutPrefix(name, "-"); isShort && len(short) == 1 {
		flag = cmd.Flags().ShorthandLookup(short)
	}
	if flag != nil {
		takesValue = flag.NoOptDefVal == ""
	}
	if takesValue && !joined && len(args) > 1 {
		return flag, args[:2]
	}
	return flag, args[:1]
}

func pairUp(words []string) ([]Pair, error) {
	var pairs []Pair
	for len(words) > 0 {
		word := words[0]
		words = words[1:]
		key, value, joined := strings.Cut(strings.TrimPrefix(word, "--"), "=")
		if !strings.HasPrefix(word, "--") || key == "" {
			return nil, fault.Invalid("args", "expected --KEY VALUE, but got %q", word)
		}
		if !joined {
			if len(words) == 0 {
				return nil, missingValue(word)
			}
			value, words = words[0], words[1:]
		}
		pairs = append(pairs, Pair{key, value})
	}
	return pairs, nil
}
