package command

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// IDs lists what a shell may offer, such as the ids of all projects.
type IDs func(ctx context.Context) ([]string, error)

// Offer completes each argument from the list in the same place. A nil list
// offers files, and arguments past the last list get nothing.
func Offer(lists ...IDs) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		if len(args) >= len(lists) {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return lists[len(args)].matching(cmd.Context(), typed, nil)
	}
}

// OfferMany is Offer with a last list that repeats, leaving out what is already typed.
func OfferMany(lists ...IDs) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		place := min(len(args), len(lists)-1)
		return lists[place].matching(cmd.Context(), typed, args[place:])
	}
}

// OfferValue completes the value of a flag, which may be a list with commas.
func OfferValue(list IDs) cobra.CompletionFunc {
	return func(cmd *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		earlier := typed[:strings.LastIndex(typed, ",")+1]
		offers, directive := list.matching(cmd.Context(), typed[len(earlier):], strings.Split(earlier, ","))
		for i := range offers {
			offers[i] = earlier + offers[i]
		}
		return offers, directive
	}
}

// OfferKeys completes the --KEY of an OpenPairs command, and leaves its arguments to rest.
func OfferKeys(keys func() []string, rest cobra.CompletionFunc) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		if !strings.HasPrefix(typed, "--") {
			return rest(cmd, args, typed)
		}
		var offers []cobra.Completion
		for _, key := range keys() {
			if strings.HasPrefix("--"+key, typed) {
				offers = append(offers, "--"+key)
			}
		}
		return offers, cobra.ShellCompDirectiveNoFileComp
	}
}

// declareKeys makes flags of a command's keys for the length of a completion
// request, because cobra offers no flag that is not declared.
func declareKeys(ctx context.Context, root *cobra.Command, words []string) {
	cmd, _, err := root.Find(words)
	if err != nil || cmd.Annotations[openPairsKey] == "" || cmd.ValidArgsFunction == nil {
		return
	}
	cmd.SetContext(ctx)
	offers, _ := cmd.ValidArgsFunction(cmd, nil, "--")
	for _, offer := range offers {
		if key, isKey := strings.CutPrefix(offer, "--"); isKey && cmd.Flag(key) == nil {
			cmd.Flags().String(key, "", "set this field")
		}
	}
}

// Words is a fixed list of choices.
func Words(words ...string) IDs {
	return func(context.Context) ([]string, error) { return words, nil }
}

func (list IDs) matching(ctx context.Context, typed string, taken []string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if list == nil {
		return nil, cobra.ShellCompDirectiveDefault
	}
	ids, err := list(ctx)
	if err != nil {
		return nil, cobra.ShellCompDirectiveError
	}
	var offers []cobra.Completion
	for _, id := range ids {
		if strings.HasPrefix(id, typed) && !slices.Contains(taken, id) {
			offers = append(offers, id)
		}
	}
	return offers, cobra.ShellCompDirectiveNoFileComp
}
