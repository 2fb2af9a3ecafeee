// Package ciinput reads what a workflow asks of the GitHub Action.
package ciinput

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/jsondoc"
	"homeboy/domain/phrase"
	"homeboy/ports"
)

// Inputs are the action's inputs. Those whose default depends on the checkout may be empty.
type Inputs struct {
	Component, ExtensionSource string
	Extensions                 []string
	// Path is the component's folder, as written.
	Path string
	// Commands are in the order in which they run. For "none", there are none.
	Commands []Command
	// Args are added to every command.
	Args                                 []string
	FullScope                            bool
	AppToken                             ports.Secret
	CommentKey, SectionKey, SectionTitle string
	ReleaseBranch                        string
	ReleaseDryRun, Publish               bool
	// SSHKey and KnownHosts are the texts of files.
	SSHKey     ports.Secret
	KnownHosts string
	// Warnings are about inputs that have no effect.
	Warnings []string
}

// Text returns one input as the runner passes it.
func Text(station ports.Workstation, name string) string {
	// action.yml writes underscores, and GitHub's own spelling keeps the hyphens.
	variable := "INPUT_" + strings.ToUpper(name)
	return strings.TrimSpace(cmp.Or(station.Getenv(strings.ReplaceAll(variable, "-", "_")), station.Getenv(variable)))
}

// Read returns the inputs, or everything that is wrong with them.
func Read(station ports.Workstation) (Inputs, error) {
	r := reader{station: station}
	inputs := Inputs{
		Component: r.text("component"), ExtensionSource: r.text("extension-source"),
		Extensions: r.list("extensions", "extension"), Commands: r.commands(), Args: r.words("args"),
		FullScope:  r.choice("scope", "changed", "full") == "full",
		AppToken:   ports.NewSecret(r.text("app-token")),
		CommentKey: r.text("comment-key"), SectionKey: r.text("comment-section-key"), SectionTitle: r.text("comment-section-title"),
		ReleaseBranch: cmp.Or(r.text("release-branch"), "main"), ReleaseDryRun: r.on("release-dry-run"),
		Path: r.text("path"), Publish: r.on("publish"), SSHKey: ports.NewSecret(r.text("ssh-key")), KnownHosts: r.text("known-hosts"),
		Warnings: r.ignored(),
	}
	for _, name := range []string{"autofix", "autofix-open-pr", "auto-issue"} {
		if r.on(name) {
			r.refuse(name, "this version of the action neither commits fixes nor keeps issues; remove the input, or set it to false")
		}
	}
	inputs.nameSection(station)
	return inputs, errors.Join(r.problems...)
}

// nameSection gives each job of a matrix a section of its own, unless the workflow names one.
func (in *Inputs) nameSection(station ports.Workstation) {
	var variant string
	if in.SectionKey == "" {
		in.SectionKey = cmp.Or(station.Getenv("GITHUB_JOB"), "homeboy")
		if len(in.Commands) == 1 {
			in.SectionKey = in.Commands[0].Written
		}
		variant = matrixValues(station.Getenv("HOMEBOY_MATRIX"), in.SectionKey)
	}
	in.SectionKey, in.SectionTitle = in.SectionKey+variant, cmp.Or(in.SectionTitle, phrase.Title(in.SectionKey))+variant
}

// matrixValues is what GitHub puts after the name of a matrix's job, such as " (8.3, latest)".
func matrixValues(text, name string) string {
	matrix, _ := jsondoc.Parse([]byte(text)) // Outside a matrix, there is nothing to read.
	var values []string
	for _, key := range matrix.Keys() {
		value := matrix.Get(key)
		values = append(values, strings.Join(strings.Fields(cmp.Or(value.Text(), value.String())), " "))
	}
	if len(values) == 0 || slices.Equal(values, []string{name}) {
		return ""
	}
	return " (" + strings.Join(values, ", ") + ")"
}

type reader struct {
	station  ports.Workstation
	problems []error
}

func (r *reader) text(name string) string {
	return strings.ReplaceAll(Text(r.station, name), "\r\n", "\n")
}

func (r *reader) refuse(name, format string, args ...any) {
	r.problems = append(r.problems, fmt.Errorf("the input %s: %s", name, fmt.Sprintf(format, args...)))
}

// choice returns one of two values, of which the first is the default.
func (r *reader) choice(name, usual, other string) string {
	value := cmp.Or(strings.ToLower(r.text(name)), usual)
	if value != usual && value != other {
		r.refuse(name, "%q is neither %s nor %s", r.text(name), usual, other)
	}
	return value
}

func (r *reader) on(name string) bool { return r.choice(name, "false", "true") == "true" }

func (r *reader) list(names ...string) (items []string) {
	for _, name := range names {
		for item := range strings.SplitSeq(strings.ReplaceAll(r.text(name), "\n", ","), ",") {
			if item = strings.TrimSpace(item); item != "" && !slices.Contains(items, item) {
				items = append(items, item)
			}
		}
	}
	return items
}

func (r *reader) ignored() (warnings []string) {
	const scope, unsupported = "is deprecated; use scope", "belongs to autofix, which this version lacks"
	for _, input := range []struct{ name, usual, reason string }{
		{"settings", "", "is deprecated; put settings in homeboy.json"},
		{"lint-changed-only", "", scope},
		{"test-scope", "", scope},
		{"release-skip-changelog", "", "is deprecated"},
		{"rust-toolchain", "", "is deprecated"},
		{"autofix-mode", "on-failure", unsupported},
		{"autofix-commands", "", unsupported},
		{"autofix-label", "", unsupported},
		{"autofix-max-commits", "2", unsupported},
	} {
		if value := r.text(input.name); value != "" && value != input.usual {
			warnings = append(warnings, fmt.Sprintf("The input %s is ignored: it %s.", input.name, input.reason))
		}
	}
	return warnings
}
