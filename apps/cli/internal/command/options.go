package command

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"

	"homeboy/domain/fault"
	"homeboy/domain/settings"
)

// The flags that every command takes.
const (
	outputFlag = "output"
	formatFlag = "format"
)

func formats() []string {
	return []string{settings.FormatAuto, settings.FormatJSON, settings.FormatText}
}

// PreferredFormat returns the setting output.format, or "" if the settings
// cannot be read: the commands that mend them must still be able to answer.
type PreferredFormat func() string

// options holds the shared flags by name. They are read ahead of cobra, which
// stops at the first mistake, because they also govern how that mistake is told.
type options map[string]string

func declareOptions(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.String(outputFlag, "", "also write the JSON envelope to `FILE`")
	flags.String(formatFlag, "", "print as `FORMAT`: json, text, or auto (text at a terminal, else json)")
	flags.BoolP("help", "h", false, "show usage and examples")
	MarkEffect(flags, outputFlag, Changes)
	// It fails only for a flag that is not declared.
	_ = root.RegisterFlagCompletionFunc(formatFlag, OfferValue(Words(formats()...)))
}

func (r *run) checkFormat() error {
	const choices = "Use json, text or auto."
	if file, given := r.options[outputFlag]; given && file == "" {
		return fault.Invalid(outputFlag, "--output names no file")
	}
	if format, given := r.options[formatFlag]; given {
		if !slices.Contains(formats(), format) {
			return fault.Invalid(formatFlag, "unknown format %q", format).Hint(choices)
		}
		return nil
	}
	if format := r.Workstation.Getenv(settings.EnvFormat); format != "" && !slices.Contains(formats(), format) {
		return fault.InvalidValue(settings.EnvFormat, format, "%s names the unknown format %q", settings.EnvFormat, format).Hint(choices)
	}
	return nil
}

func (r *run) forPeople() bool {
	format := cmp.Or(r.options[formatFlag], r.Workstation.Getenv(settings.EnvFormat))
	if format == "" {
		format = r.Preferred()
	}
	return format == settings.FormatText || format != settings.FormatJSON && r.Streams.OutIsTerminal()
}
