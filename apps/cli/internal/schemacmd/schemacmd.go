// Package schemacmd holds the command that prints JSON Schemas.
package schemacmd

import (
	"context"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/catalog/workspace"
	"homeboy/domain/component"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/fleet"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/domain/server"
	"homeboy/domain/settings"
	"homeboy/domain/shape"
)

func shapes() map[string]func() *shape.Shape {
	return map[string]func() *shape.Shape{
		"component": shape.Of[component.Component],
		"project":   shape.Of[project.Project],
		"server":    shape.Of[server.Server],
		"fleet":     shape.Of[fleet.Fleet],
		"workspace": workspace.Shape,
		"config":    shape.Of[settings.Settings],
		"manifest":  shape.Of[extension.Manifest],
		"envelope":  command.EnvelopeShape,
	}
}

type schemaData struct {
	Command string        `json:"command"`
	Kind    string        `json:"kind"`
	Schema  jsondoc.Value `json:"schema"`
}

// Command returns the schema command.
func Command() *cobra.Command {
	kinds := slices.Sorted(maps.Keys(shapes()))
	choices := strings.Join(kinds, ", ")
	return command.New(command.Spec{
		Use:   "schema KIND",
		Short: "Print the JSON Schema of a record, the config, a manifest or the envelope",
		Long:  "KIND is one of: " + choices + ".\nThe schema is printed bare, or with --format json inside an envelope.",
		Example: `homeboy schema component > component.schema.json
			homeboy schema envelope`,
		Effect:   command.Reads,
		Complete: command.Offer(command.Words(kinds...)),
		Run: func(_ context.Context, call command.Call) (command.Result, error) {
			kind := call.Arg(0)
			if kind == "extension" {
				kind = "manifest"
			}
			describe, known := shapes()[kind]
			if !known {
				return command.Result{}, fault.Invalid("kind", "there is no schema of %q", kind).Hint("Choose one of: %s.", choices)
			}
			schema := describe().Schema("Homeboy " + kind)
			result := command.Result{Data: schemaData{call.Name, kind, schema}}
			if call.AsksForJSON {
				return result, nil
			}
			text, err := json.MarshalIndent(schema, "", "  ")
			result.Raw = slices.Concat(text, []byte("\n"))
			return result, err
		},
	})
}
