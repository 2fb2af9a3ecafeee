// Package tool runs the top-level commands that extensions add, such as wp, for
// a component on this machine or for a project on its server.
package tool

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/domain/remote"
	"homeboy/domain/template"
	"homeboy/ports"
)

const allowRootFlag = "--allow-root"

// Runner runs tools.
type Runner struct {
	Station    ports.Workstation
	Catalog    *catalog.Catalog
	Extensions *extension.Registry
	Contexts   *execution.Builder
	Servers    *remote.Servers
}

// Offer is a tool, and the extension that has it.
type Offer struct {
	Extension extension.Extension
	extension.Tool
}

// Offers lists the tools of the extensions that load, in the order of their ids.
func (r *Runner) Offers() []Offer {
	var offers []Offer
	for _, ext := range r.Extensions.All() {
		for _, tool := range ext.Tools {
			offers = append(offers, Offer{ext, tool})
		}
	}
	return offers
}

// Call is one use of a tool.
type Call struct {
	Offer
	// Target is a component, a project, or PROJECT:SUB.
	Target  string
	Args    []string
	Streams execution.Streams
	// Typed says that Streams.In is a terminal, which a server gets only with OnTerminal.
	Typed bool
	// OnTerminal says that all of Streams is the user's terminal.
	OnTerminal bool
}

// Outcome is a tool that ran, well or badly.
type Outcome struct {
	Tool            string           `json:"tool"`
	ExtensionID     string           `json:"extension_id"`
	Identifier      string           `json:"identifier"`
	TargetDomain    jsondoc.Nullable `json:"target_domain"`
	ExecutedCommand string           `json:"executed_command"`
	Stdout          string           `json:"stdout"`
	Stderr          string           `json:"stderr"`
	ExitCode        int              `json:"exit_code"`
	// Truncated says that Stdout or Stderr holds only the end of its stream.
	Truncated bool `json:"truncated,omitempty"`
}

// Run runs a tool.
func (r *Runner) Run(ctx context.Context, call Call) (Outcome, error) {
	at, err := r.locate(ctx, call)
	if err != nil {
		return Outcome{}, err
	}
	return r.runAt(ctx, call, at)
}

// RunFor runs a tool for a project, at one of its domains or else its default
// one. No argument is taken for the name of a sub-target.
func (r *Runner) RunFor(ctx context.Context, call Call, site project.Project, domain string) (Outcome, error) {
	args, err := splitLone(call.Args)
	if err != nil {
		return Outcome{}, err
	}
	if fallback := slices.IndexFunc(site.SubTargets, isDefault); fallback >= 0 {
		domain = cmp.Or(domain, site.SubTargets[fallback].Domain)
	}
	request := execution.Request{Extension: call.Extension, Tool: &call.Tool, Project: &site, Domain: cmp.Or(domain, site.Domain), Args: args}
	at, err := r.reach(ctx, call, place{request: request})
	if err != nil {
		return Outcome{}, err
	}
	return r.runAt(ctx, call, at)
}

func (r *Runner) runAt(ctx context.Context, call Call, at place) (Outcome, error) {
	if err := at.request.CheckConstraints(); err != nil {
		return Outcome{}, err
	}
	built, err := r.Contexts.BuildForSite(ctx, at.request)
	if err != nil {
		return Outcome{}, err
	}
	if at.request.Component != nil {
		built.Values["sitePath"] = template.Text(built.ComponentDir)
		built.Values["projectId"] = template.Text(at.request.Component.ID)
		built.Values["domain"] = template.Text("")
	}
	command, err := compose(ctx, built, call.Offer, at)
	if err != nil {
		return Outcome{}, err
	}
	output, err := r.execute(ctx, built, call, at, command)
	return Outcome{
		Tool: call.Tool.Tool, ExtensionID: call.Extension.ID, Identifier: call.Target, TargetDomain: jsondoc.Nullable(at.request.Domain),
		ExecutedCommand: command.Shown, Stdout: output.Stdout, Stderr: output.Stderr, ExitCode: output.Status, Truncated: output.Truncated,
	}, err
}

func compose(ctx context.Context, built *execution.Context, offer Offer, at place) (execution.Command, error) {
	rootFlag := ""
	if at.asRoot && offer.Extension.ID == "wordpress" && !slices.Contains(at.request.Args, allowRootFlag) {
		rootFlag = allowRootFlag
	}
	built.Values["allowRootFlag"] = template.Code(rootFlag)
	command, err := built.Command(ctx, strings.TrimSpace(offer.CommandTemplate))
	if err != nil {
		return command, err
	}
	for _, key := range slices.Sorted(maps.Keys(offer.SettingsFlags)) {
		setting, text := built.Settings.Get(key), offer.SettingsFlags[key]
		switchedOff := setting.String() == "false" && !execution.Uses(text, "value")
		if setting.IsNull() || execution.TextOf(setting) == "" || switchedOff {
			continue
		}
		built.Values["value"] = template.Text(execution.TextOf(setting))
		flag, err := built.Command(ctx, text)
		if err != nil {
			return command, err
		}
		command = extended(command, flag)
	}
	if rootFlag != "" && !execution.Uses(offer.CommandTemplate, "allowRootFlag") {
		command = extended(command, execution.Command{Line: rootFlag, Shown: rootFlag})
	}
	return command, nil
}

func extended(command, flag execution.Command) execution.Command {
	return execution.Command{Line: command.Line + " " + flag.Line, Shown: command.Shown + " " + flag.Shown}
}
