package command

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/domain/fault"
	"homeboy/domain/suggest"
)

const typoDistance = 2

func unknownFlag(cmd *cobra.Command, unknown *pflag.NotExistError) *fault.Error {
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if !flag.Hidden {
			names = append(names, flag.Name)
		}
	})
	refusal := fault.Invalid(unknown.GetSpecifiedName(), "%s", unknown)
	// A long flag typed with one dash arrives as a run of shorthands.
	if typed := cmp.Or(unknown.GetSpecifiedShortnames(), unknown.GetSpecifiedName()); len(typed) > 1 {
		for _, near := range suggest.Near(typed, names) {
			refusal = refusal.Hint("Did you mean --%s?", near)
		}
	}
	return refusal
}

// nearCommands puts meaning before spelling: "get" is one letter from "set", but means "show".
func nearCommands(group *cobra.Command, word string) []string {
	names := subcommandNames(group)
	for _, meant := range synonyms(word) {
		if slices.Contains(names, meant) {
			return []string{meant}
		}
	}
	group.SuggestionsMinimumDistance = typoDistance
	return group.SuggestionsFor(word)
}

// synonyms gives Homeboy's verbs for one that other tools use, likeliest first.
func synonyms(verb string) []string {
	switch verb {
	case "get", "view", "info":
		return []string{"show", "list"}
	case "ls", "list":
		return []string{"list", "show"}
	case "rm", "del", "delete", "remove", "unset":
		return []string{"delete", "remove"}
	case "add", "new":
		return []string{"create", "add"}
	}
	return nil
}
