package command

import (
	"cmp"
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
	if err != nil {
		return nil, usageError(root, err)
	}
	if cmd.DisableFlagParsing || isCompletionRequest(args) {
		return args, nil
	}
	if cmd.Annotations[openTailKey] != "" {
		args = r.takeTail(cmd, args)
	}
	line := r.sortWords(cmd, args)
	// A mistyped command is the error, and not the flags meant for it, even --help.
	if depth := strings.Count(cmd.CommandPath(), " "); IsGroup(cmd) && len(line.names) > depth {
		return nil, usageError(cmd, UnknownCommand(cmd, line.names[depth]))
	}
	cmd.FParseErrWhitelist.UnknownFlags = false // The pairs are gone, so an unknown flag is now a mistake.
	if r.pairs, err = pairUp(line.loose); err != nil {
		return nil, usageError(cmd, err)
	}
	return line.kept, nil
}

// sortedWords is a command line, divided between cobra and the open pairs.
type sortedWords struct {
	kept, loose []string
	// names are the plain words ahead of any undeclared flag.
	names []string
}

func (r *run) sortWords(cmd *cobra.Command, args []string) sortedWords {
	var line sortedWords
	open, understood := cmd.Annotations[openPairsKey] != "", true
	for len(args) > 0 && args[0] != "--" {
		flag, words := nextFlag(cmd, args, open)
		args = args[len(words):]
		switch {
		case flag == nil && open && strings.HasPrefix(words[0], "--"):
			line.loose = append(line.loose, words...)
			continue
		case flag == nil && strings.HasPrefix(words[0], "-"):
			understood = false
		case flag == nil && understood:
			line.names = append(line.names, words[0])
		case flag != nil && flag == cmd.Root().PersistentFlags().Lookup(flag.Name):
			r.options.note(words)
		}
		line.kept = append(line.kept, words...)
	}
	if open && len(args) > 0 {
		line.loose = append(line.loose, args[1:]...)
	} else {
		line.kept = append(line.kept, args...)
	}
	return line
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
		flag = cmp.Or(cmd.Flags().ShorthandLookup(short), cmd.InheritedFlags().ShorthandLookup(short))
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
