package main

import (
	"fmt"
	"maps"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli"
)

// manPages returns the roff of a command and of all below it, by page name.
func manPages(cmd *cobra.Command) map[string]string {
	pages := map[string]string{pageName(cmd): manPage(cmd)}
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			maps.Copy(pages, manPages(sub))
		}
	}
	return pages
}

func pageName(cmd *cobra.Command) string { return strings.ReplaceAll(cmd.CommandPath(), " ", "-") }

func manPage(cmd *cobra.Command) string {
	var page strings.Builder
	section := func(title, body string) {
		if body != "" {
			fmt.Fprintf(&page, ".SH %s\n%s", title, body)
		}
	}
	fmt.Fprintf(&page, ".TH %s 1 \"\" \"Homeboy %s\" \"Homeboy manual\"\n.nh\n.ad l\n", strings.ToUpper(pageName(cmd)), cli.Version)
	section("NAME", roff(pageName(cmd)+" - "+cmd.Short))
	section("SYNOPSIS", roff(cmd.UseLine()))
	section("DESCRIPTION", roff(cmd.Long))
	section("ALIASES", roff(strings.Join(cmd.Aliases, ", ")))
	section("COMMANDS", subcommands(cmd))
	section("OPTIONS", options(cmd.NonInheritedFlags())+options(cmd.InheritedFlags()))
	section("EXAMPLES", ".nf\n"+roff(cmd.Example)+".fi\n")
	if cmd.HasParent() {
		section("SEE ALSO", roff(pageName(cmd.Parent())+"(1)"))
	}
	return page.String()
}

func subcommands(cmd *cobra.Command) string {
	var list strings.Builder
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			list.WriteString(item(pageName(sub)+"(1)", sub.Short))
		}
	}
	return list.String()
}

func options(flags *pflag.FlagSet) string {
	var list strings.Builder
	flags.VisitAll(func(flag *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(flag)
		term := strings.TrimSpace("--" + flag.Name + " " + value)
		if flag.Shorthand != "" {
			term = "-" + flag.Shorthand + ", " + term
		}
		if !flag.Hidden {
			list.WriteString(item(term, usage))
		}
	})
	return list.String()
}

func item(term, meaning string) string { return ".TP\n.B\n" + roff(term) + roff(meaning) }

// roff keeps text from being read as requests, and its dashes and quotes fit to paste.
func roff(text string) string {
	escapes := strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "`", `\(ga`, "~", `\(ti`, "^", `\(ha`)
	var lines strings.Builder
	for line := range strings.Lines(text) {
		if strings.HasPrefix(line, ".") {
			lines.WriteString(`\&`)
		}
		lines.WriteString(escapes.Replace(strings.TrimRight(line, "\n")) + "\n")
	}
	return lines.String()
}
