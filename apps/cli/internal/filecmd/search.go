package filecmd

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/phrase"
	"homeboy/domain/sitefile"
)

// filterFlags holds the flags that find and grep share.
type filterFlags struct {
	name, kind string
	depth      int
}

func (f *filterFlags) declare(flags *pflag.FlagSet) {
	flags.StringVar(&f.name, "name", "", "only names that match `GLOB`")
	flags.IntVar(&f.depth, "max-depth", 0, "go at most `N` levels down")
}

func (f *filterFlags) filter(call command.Call) sitefile.Filter {
	return sitefile.Filter{Name: f.name, Type: f.kind, MaxDepth: given(call, "max-depth", &f.depth)}
}

func (c Commands) find() *cobra.Command {
	var only filterFlags
	return c.onProject(command.Spec{
		Use: "find PROJECT PATH", Short: "Find files by name, type and depth", Effect: command.Reads,
		Example: "homeboy file find my-site wp-content/uploads --name '*.php'",
		Flags: func(flags *pflag.FlagSet) {
			only.declare(flags)
			flags.StringVar(&only.kind, "file-type", "", "only this `TYPE`: f (files), d (folders) or l (links)")
		},
		CompleteFlags: map[string]cobra.CompletionFunc{"file-type": command.OfferValue(command.Words("f", "d", "l"))},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			found, err := c.Files.Find(ctx, targetOf(call), only.filter(call))
			return command.Result{Data: struct {
				Command string `json:"command"`
				sitefile.Found
			}{call.Name, found}, Text: func(page *render.Page) {
				for _, match := range found.Matches {
					page.Line(render.Plain(match))
				}
				writeCount(page, found.MatchCount)
			}}, err
		},
	})
}

func (c Commands) grep() *cobra.Command {
	var only filterFlags
	var pattern sitefile.Pattern
	return c.onProject(command.Spec{
		Use: "grep PROJECT PATH PATTERN", Short: "Search a file or folder for lines", Effect: command.Reads,
		Long:    "PATTERN is a POSIX basic regular expression. No match is no error.",
		Example: "homeboy file grep my-site wp-content 'eval(' --name '*.php'",
		Flags: func(flags *pflag.FlagSet) {
			only.declare(flags)
			declareIgnoreCase(flags, &pattern)
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			pattern.Text = call.Arg(2)
			found, err := c.Files.Grep(ctx, targetOf(call), pattern, only.filter(call))
			return command.Result{Data: struct {
				Command string `json:"command"`
				sitefile.Grepped
			}{call.Name, found}, Text: func(page *render.Page) {
				for _, match := range found.Matches {
					name := strings.TrimPrefix(match.File, found.BasePath+"/")
					writeMatch(page, fmt.Sprintf("%s:%d: ", name, match.Line), match.Content)
				}
				writeCount(page, found.MatchCount)
			}}, err
		},
	})
}

func writeMatch(page *render.Page, where, content string) {
	page.Line(render.Dim(where), render.Plain(strings.TrimSuffix(content, "\r")))
}

func writeCount(page *render.Page, count int) {
	page.Line(render.Dim(phrase.Count(count, "match", "matches")))
}
