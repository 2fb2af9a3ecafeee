package tool

import (
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/shell"
)

// splitLone splits a lone argument that has spaces.
func splitLone(args []string) ([]string, error) {
	if len(args) != 1 || !strings.ContainsAny(args[0], shell.Blanks) {
		return args, nil
	}
	words, closed := shell.Split(args[0])
	if !closed {
		return nil, fault.Invalid("args", "cannot split %q into words: a quote is not closed", args[0]).
			Hint("Close it, or give each word as an argument of its own.")
	}
	return words, nil
}
