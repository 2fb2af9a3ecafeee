package command

import (
	"context"
	"slices"

	"github.com/spf13/cobra"
)

// Wrapper makes a command that hands a command line on to another program. It
// reads flags up to the first plain word after its own arguments, of which it
// has own, or up to "--". Call.Args holds those arguments and all that is left.
func Wrapper(spec Spec, own int) *cobra.Command {
	spec.Parsing = PassThrough
	cmd := New(spec)
	cmd.Args = cobra.ArbitraryArgs
	cmd.RunE = func(cmd *cobra.Command, words []string) error {
		args, err := parseLeading(cmd, words, own)
		if current, ok := cmd.Context().Value(runKey{}).(*run); ok {
			for _, name := range []string{outputFlag, formatFlag} {
				if flag := cmd.Flag(name); flag.Changed {
					current.options[name] = flag.Value.String()
				}
			}
		}
		if err != nil {
			return err
		}
		if cmd.Flags().Changed("help") {
			return cmd.Help()
		}
		if err := spec.checkArgs(cmd, args); err != nil {
			return err
		}
		return spec.invoke(cmd, args)
	}
	return cmd
}

func parseLeading(cmd *cobra.Command, words []string, own int) ([]string, error) {
	flags := cmd.Flags()
	flags.SetInterspersed(false)
	var args []string
	for {
		if err := flags.Parse(words); err != nil {
			return nil, err
		}
		if len(words) > 0 {
			words = flags.Args()
		}
		if len(args) == own || len(words) == 0 || flags.ArgsLenAtDash() >= 0 {
			return slices.Concat(args, words), nil
		}
		args, words = append(args, words[0]), words[1:]
	}
}

// Audience says who gets the result of the command that ctx belongs to.
type Audience struct {
	// People is true if standard output gets text, and not the envelope.
	People bool
	// File is true if --output saves the envelope.
	File bool
}

// AudienceOf lets a command that relays a program's output choose where it goes.
func AudienceOf(ctx context.Context) Audience {
	current, ok := ctx.Value(runKey{}).(*run)
	if !ok {
		return Audience{}
	}
	return Audience{People: current.forPeople(), File: current.options[outputFlag] != ""}
}
