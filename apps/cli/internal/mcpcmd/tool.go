package mcpcmd

import (
	"regexp"
	"slices"
	"strings"

	"github.com/google/jsonschema-go/jsonschema"
	"github.com/modelcontextprotocol/go-sdk/mcp"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/manual"
)

const inputKey = "stdin"

// tool is a command, cut down to the flags that are on offer.
type tool struct {
	manual.Command

	name string
	// forced is the switch that makes the command read-only, if it needs one.
	forced string
}

// toolsOf lists what may be offered. Of two commands with one tool name, the first has it.
func toolsOf(root manual.Command, allowWrite bool) []tool {
	var tools []tool
	unfit := regexp.MustCompile(`[^A-Za-z0-9_]`)
	var visit func(manual.Command)
	visit = func(cmd manual.Command) {
		if offered, ok := offer(cmd, allowWrite); ok {
			offered.name = unfit.ReplaceAllString(strings.Join(offered.words(), "_"), "_")
			if !slices.ContainsFunc(tools, func(earlier tool) bool { return earlier.name == offered.name }) {
				tools = append(tools, offered)
			}
		}
		for _, sub := range cmd.Commands {
			visit(sub)
		}
	}
	visit(root)
	return tools
}

func offer(cmd manual.Command, allowWrite bool) (tool, bool) {
	offered := tool{Command: cmd}
	if cmd.Effect == "" || cmd.Interactive == string(command.Always) {
		return tool{}, false
	}
	if !allowWrite && !onlyReads(cmd.Effect) {
		at := slices.IndexFunc(cmd.Flags, func(flag manual.Flag) bool { return flag.ReadOnly })
		if at < 0 {
			return tool{}, false
		}
		offered.forced, offered.Effect = "--"+cmd.Flags[at].Name, string(command.Reads)
	}
	offered.Flags = slices.DeleteFunc(slices.Clone(cmd.Flags), func(flag manual.Flag) bool {
		return flag.Interactive || !allowWrite && (flag.ReadOnly || !onlyReads(flag.Effect))
	})
	if cmd.Interactive == string(command.WithoutLastArgument) {
		offered.Arguments = slices.Clone(cmd.Arguments)
		offered.Arguments[len(cmd.Arguments)-1].Required = true
	}
	return offered, true
}

func onlyReads(effect string) bool { return effect == string(command.Reads) }

// words are those that name the command, without the program's own.
func (t tool) words() []string { return strings.Fields(t.Path)[1:] }

func (t tool) definition() *mcp.Tool {
	description := t.Summary + ".\n\nUsage: " + t.Usage
	if t.forced != "" {
		description = "Always runs with " + t.forced + ", so it only reads. The full command: " + description
	}
	readOnly := onlyReads(t.Effect) && !slices.ContainsFunc(t.Flags, func(flag manual.Flag) bool { return !onlyReads(flag.Effect) })
	return &mcp.Tool{
		Name:        t.name,
		Description: strings.TrimSpace(description + "\n\n" + t.Description),
		InputSchema: t.inputSchema(),
		Annotations: &mcp.ToolAnnotations{Title: t.Path, ReadOnlyHint: readOnly},
	}
}

func (t tool) inputSchema() *jsonschema.Schema {
	schema := &jsonschema.Schema{
		Type:                 "object",
		Properties:           map[string]*jsonschema.Schema{},
		AdditionalProperties: &jsonschema.Schema{Not: &jsonschema.Schema{}},
	}
	add := func(name, kind, description string, required bool) {
		property := &jsonschema.Schema{Type: kind, Description: description}
		if kind == "array" {
			property.Items = &jsonschema.Schema{Type: "string"}
		}
		if required {
			schema.Required = append(schema.Required, name)
		}
		if required && kind == "array" {
			property.MinItems = new(1)
		}
		schema.Properties[name] = property
	}
	for _, argument := range t.Arguments {
		kind := "string"
		if argument.Repeats {
			kind = "array"
		}
		add(argument.Name, kind, "", argument.Required)
	}
	for _, flag := range t.Flags {
		summary := flag.Summary
		if flag.Default != "" {
			summary += " (default " + flag.Default + ")"
		}
		add(flag.Name, flag.Type, summary, flag.Required)
	}
	if t.TakesInput {
		add(inputKey, "string", "the text on standard input", false)
	}
	return schema
}
