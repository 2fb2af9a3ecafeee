package command

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// takeTail removes what an OpenTail command hands on, and returns its own words.
func (r *run) takeTail(cmd *cobra.Command, args []string) []string {
	for at := 0; at < len(args); {
		if args[at] == "--" {
			r.tail = args[at+1:]
			return args[:at]
		}
		flag, words := nextFlag(cmd, args[at:], false)
		if flag == nil && strings.HasPrefix(words[0], "-") {
			r.tail = args[at:]
			r.warnOfOwnFlags(cmd)
			return args[:at]
		}
		at += len(words)
	}
	return args
}

// warnOfOwnFlags points out a declared flag that an undeclared one has taken along.
func (r *run) warnOfOwnFlags(cmd *cobra.Command) {
	own := slices.IndexFunc(r.tail, func(word string) bool {
		flag, _ := nextFlag(cmd, []string{word}, false)
		return flag != nil || word == "--"
	})
	if own > 0 && r.tail[own] != "--" {
		r.Reporter.Warn(r.tail[own] + " is handed on, since it follows " + r.tail[0] + ". If it is meant for Homeboy, put it first.")
	}
}
