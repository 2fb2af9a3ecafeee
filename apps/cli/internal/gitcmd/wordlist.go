package gitcmd

import (
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// wordList is a repeatable flag that remembers where it first stood among the
// arguments, since pflag gives a flag only one of the words that follow it.
type wordList struct {
	flags    *pflag.FlagSet
	words    []string
	position int
}

func (l *wordList) String() string { return strings.Join(l.words, " ") }
func (*wordList) Type() string     { return "stringArray" }

func (l *wordList) Set(word string) error {
	if len(l.words) == 0 {
		l.position = l.flags.NArg()
	}
	l.words = append(l.words, word)
	return nil
}

// takeFollowing adds the arguments that follow the flag, up to another flag
// that stands among them, and returns the rest. It leaves them if all follow "--".
func (l *wordList) takeFollowing(args []string, until wordList) []string {
	if len(l.words) == 0 || l.position >= len(args) || l.flags.ArgsLenAtDash() == 0 {
		return args
	}
	end := len(args)
	if until.position > l.position {
		end = min(end, until.position)
	}
	l.words = append(l.words, args[l.position:end]...)
	return slices.Concat(args[:l.position], args[end:])
}
