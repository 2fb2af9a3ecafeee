package command

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"homeboy/domain/fault"
	"homeboy/domain/manual"
)

// signature is what a usage line such as "add PROJECT ID... [--label L]" says of the arguments.
type signature struct {
	required  []string
	optional  int
	endless   bool
	arguments []manual.Argument
}

// ArgumentsOf reads a command's arguments from its usage line.
func ArgumentsOf(cmd *cobra.Command) []manual.Argument {
	if IsGroup(cmd) {
		return nil
	}
	return parseSignature(cmd.Use).arguments
}

func parseSignature(use string) signature {
	var (
		sig       signature
		afterFlag bool
	)
	for _, term := range terms(use)[1:] {
		name := strings.Trim(term, "[]<>(). ")
		isValue := afterFlag && !strings.HasPrefix(term, "[")
		afterFlag = strings.HasPrefix(term, "-") && term != "--"
		if rest, dashed := strings.CutPrefix(name, "-- "); dashed {
			name = rest
		}
		if isValue || strings.HasPrefix(name, "-") || name == "flags" {
			continue
		}
		sig.endless = sig.endless || strings.Contains(term, "...")
		for word := range strings.FieldsSeq(name) {
			sig.arguments = append(sig.arguments, manual.Argument{
				Name: strings.Trim(word, "[]."), Required: !strings.HasPrefix(term, "["), Repeats: strings.Contains(term, "..."),
			})
		}
		if strings.HasPrefix(term, "[") {
			sig.optional += len(strings.Fields(name))
		} else {
			sig.required = append(sig.required, name)
		}
	}
	return sig
}

// terms splits a usage line at the spaces outside brackets.
func terms(use string) []string {
	var found []string
	depth := 0
	for word := range strings.FieldsSeq(use) {
		if depth > 0 {
			found[len(found)-1] += " " + word
		} else {
			found = append(found, word)
		}
		depth += strings.Count(word, "[") - strings.Count(word, "]")
	}
	return found
}

func (sig signature) check(args []string) error {
	if len(args) < len(sig.required) {
		return fault.Missing(sig.required[len(args):]...)
	}
	if most := len(sig.required) + sig.optional; !sig.endless && len(args) > most {
		return fault.Invalid("args", "unexpected argument %q", args[most])
	}
	return nil
}

func (s Spec) checkArgs(cmd *cobra.Command, args []string) error {
	byUse := parseSignature(s.Use).check(args)
	if s.Args == nil {
		return byUse
	}
	err := s.Args(cmd, args)
	if _, worded := errors.AsType[*fault.Error](err); err == nil || worded || byUse == nil {
		return err
	}
	return byUse // Cobra's own checks only count, and name no argument.
}
