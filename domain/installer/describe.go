package installer

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/parallel"
	"homeboy/domain/project"
)

// readyWait keeps one stuck ready check from holding up a list.
const readyWait = 30 * time.Second

// Status is what both a list and a show say of an extension.
type Status struct {
	ID          string `json:"id"`
	Name        string `json:"name"`
	Version     string `json:"version"`
	Runtime     string `json:"runtime"`
	Ready       bool   `json:"ready"`
	ReadyReason string `json:"ready_reason,omitempty"`
	ReadyDetail string `json:"ready_detail,omitempty"`
	// HasSetup and HasReadyCheck are set for an extension with a runtime.
	HasSetup      *bool  `json:"has_setup,omitempty"`
	HasReadyCheck *bool  `json:"has_ready_check,omitempty"`
	Linked        bool   `json:"linked"`
	Path          string `json:"path"`
}

// Summary is one entry of a list.
type Summary struct {
	Status

	Description    string          `json:"description"`
	Compatible     bool            `json:"compatible"`
	Configured     bool            `json:"configured"`
	CLITool        string          `json:"cli_tool,omitempty"`
	CLIDisplayName string          `json:"cli_display_name,omitempty"`
	Actions        []ActionSummary `json:"actions,omitempty"`
}

// ActionSummary names an action.
type ActionSummary struct {
	ID    string `json:"id"`
	Label string `json:"label"`
	Type  string `json:"type"`
}

// Detail is one extension in full.
type Detail struct {
	Status

	Description string              `json:"description,omitempty"`
	Author      string              `json:"author,omitempty"`
	Homepage    string              `json:"homepage,omitempty"`
	SourceURL   string              `json:"source_url,omitempty"`
	CLI         *extension.Tool     `json:"cli,omitempty"`
	Actions     []extension.Action  `json:"actions,omitempty"`
	Inputs      []extension.Input   `json:"inputs,omitempty"`
	Output      *extension.Output   `json:"output,omitempty"`
	Settings    []extension.Setting `json:"settings,omitempty"`
	Requires    extension.Requires  `json:"requires,omitzero"`
}

// List describes the extensions that load, by id, and gives apart those that do
// not. The project, if any, decides which are compatible.
func (s Service) List(ctx context.Context, site *project.Project) (loaded []Summary, broken []Failure, err error) {
	ids, err := s.Registry.IDs()
	if err != nil {
		return nil, nil, err
	}
	var sound []extension.Extension
	for _, id := range ids {
		if found, err := s.Registry.Get(id); err != nil {
			broken = append(broken, Failure{ID: id, Error: err.Error()})
			s.Reporter.Warn(fmt.Sprintf("extension %q does not load: %v", id, err))
		} else {
			sound = append(sound, found)
		}
	}
	loaded = parallel.Map(sound, len(sound), func(found extension.Extension) Summary { return s.Summarize(ctx, found, site) })
	return loaded, broken, ctx.Err()
}

// Summarize gives an extension's entry in a list, for which it runs the ready check.
func (s Service) Summarize(ctx context.Context, found extension.Extension, site *project.Project) Summary {
	firstLine, _, _ := strings.Cut(found.Description, "\n")
	summary := Summary{
		Status: s.status(ctx, found), Description: strings.TrimSuffix(firstLine, "\r"),
		Compatible: s.Registry.Compatible(found, site) == nil, Configured: true,
	}
	if found.CLI != nil {
		summary.CLITool, summary.CLIDisplayName = found.CLI.Tool, found.CLI.DisplayName
	}
	for _, action := range found.Actions {
		summary.Actions = append(summary.Actions, ActionSummary{ID: action.ID, Label: action.Label, Type: action.Type})
	}
	return summary
}

// Show describes one extension.
func (s Service) Show(ctx context.Context, id string) (Detail, error) {
	found, err := s.Registry.Get(id)
	if err != nil {
		return Detail{}, err
	}
	return Detail{
		Status: s.status(ctx, found), Description: found.Description, Author: found.Author, Homepage: found.Homepage,
		SourceURL: splitCredentials(found.SourceURL).public, CLI: found.CLI, Actions: found.Actions,
		Inputs: found.Executable.Inputs, Output: found.Executable.Output, Settings: found.Settings, Requires: found.Requires,
	}, ctx.Err()
}

func (s Service) status(ctx context.Context, found extension.Extension) Status {
	status := Status{ID: found.ID, Name: found.Name, Version: found.Version, Runtime: "platform", Ready: true, Linked: found.Linked, Path: found.Dir}
	// An earlier release's copy runs from the cache, which is no place for edits.
	if place, err := s.Registry.Locate(found.ID); err == nil {
		status.Path = place.Dir
	}
	if runtime := found.Executable.Runtime; found.Executable.HasRuntime {
		status.Runtime, status.HasSetup, status.HasReadyCheck = "executable", new(runtime.SetupCommand != ""), new(runtime.ReadyCheck != "")
	}
	if problem := s.unreadiness(ctx, found); problem != "" {
		status.Ready, status.ReadyReason, status.ReadyDetail = false, "ready_check_failed", problem
	}
	return status
}

// unreadiness runs the ready check, and says what is wrong, or "".
func (s Service) unreadiness(ctx context.Context, found extension.Extension) string {
	check := found.Executable.Runtime.ReadyCheck
	if check == "" {
		return ""
	}
	limited, cancel := context.WithTimeout(ctx, readyWait)
	defer cancel()
	switch output, err := s.shell(limited, found, check, execution.Streams{}); {
	case err != nil && limited.Err() != nil:
		return fmt.Sprintf("ready_check did not finish in %s", readyWait)
	case err != nil:
		return err.Error()
	case output.Status != 0:
		said := cmp.Or(strings.TrimSpace(output.Stderr), strings.TrimSpace(output.Stdout))
		return strings.TrimSuffix(fmt.Sprintf("ready_check exited with status %d: %s", output.Status, said), ": ")
	}
	return ""
}
