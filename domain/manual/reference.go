package manual

import (
	"fmt"
	"strings"
)

const (
	commandsFolder  = "commands/"
	indexOfCommands = commandsFolder + "commands-index"
)

// Command describes one command, with those below it.
type Command struct {
	Name string `json:"name"`
	// Path is all the words that call it, such as "homeboy project pin add".
	Path        string   `json:"path"`
	Usage       string   `json:"usage"`
	Summary     string   `json:"summary"`
	Description string   `json:"description,omitempty"`
	Example     string   `json:"example,omitempty"`
	Aliases     []string `json:"aliases,omitempty"`
	// Effect is empty for a command that only holds others.
	Effect string `json:"effect,omitempty"`
	// Interactive says when the command needs a person or never ends: always, or without_last_argument.
	Interactive string `json:"interactive,omitempty"`
	// TakesInput is true if the command reads standard input.
	TakesInput bool `json:"takes_input,omitempty"`
	// AfterDashes is AfterDashesPairs or AfterDashesTail where the words after "--" are not plain arguments.
	AfterDashes string     `json:"after_dashes,omitempty"`
	Arguments   []Argument `json:"arguments,omitempty"`
	Flags       []Flag     `json:"flags,omitempty"`
	Commands    []Command  `json:"commands,omitempty"`
}

// What a command makes of the words after "--".
const (
	AfterDashesPairs = "pairs"
	AfterDashesTail  = "tail"
)

// Argument describes one positional argument.
type Argument struct {
	Name     string `json:"name"`
	Required bool   `json:"required"`
	Repeats  bool   `json:"repeats"`
}

// Flag describes one flag of a command.
type Flag struct {
	Name  string `json:"name"`
	Short string `json:"short,omitempty"`
	// Value names the flag's value, and is empty for a switch.
	Value    string `json:"value,omitempty"`
	Default  string `json:"default,omitempty"`
	Summary  string `json:"summary"`
	Required bool   `json:"required,omitempty"`
	Effect   string `json:"effect"`
	// Type is the JSON type of the value: boolean, integer, number, string or array.
	Type string `json:"type"`
	// ReadOnly is true for a switch with which the command only reads.
	ReadOnly    bool `json:"read_only,omitempty"`
	Interactive bool `json:"interactive,omitempty"`
}

// reference generates a topic from the commands, so that it cannot go stale.
func (m Manual) reference(topic string) (content string, generated bool) {
	var page markdown
	if topic == indexOfCommands {
		page.paragraph("# Commands")
		page.paragraph("`homeboy docs NAME` prints a command's page. Every command also takes `--format` and `--output`: see `homeboy docs output`.")
		page.contents(m.Commands)
		page.paragraph(m.prose(topic))
		return page.String(), true
	}
	for _, command := range m.Commands {
		if topic == commandsFolder+command.Name {
			page.command("#", command)
			page.paragraph(m.prose(topic))
			page.subcommands(command)
			return page.String(), true
		}
	}
	return "", false
}

// prose returns the written page for a generated topic, if any, less its title.
func (m Manual) prose(topic string) string {
	written, err := readPage(m.Written, topic)
	if err != nil {
		return ""
	}
	if strings.HasPrefix(written, "# ") {
		_, written, _ = strings.Cut(written, "\n")
	}
	return written
}

type markdown []string

func (page *markdown) String() string { return strings.Join(*page, "\n\n") + "\n" }

func (page *markdown) paragraph(text string) {
	if text = strings.Trim(text, "\n"); text != "" {
		*page = append(*page, text)
	}
}

func (page *markdown) command(level string, command Command) {
	page.paragraph(level + " " + command.Path)
	page.paragraph(command.Summary + ".")
	page.paragraph("```\n" + command.Usage + "\n```")
	page.paragraph(command.Description)
	if len(command.Aliases) > 0 {
		page.paragraph("Also spelled `" + strings.Join(command.Aliases, "`, `") + "`.")
	}
	page.contents(command.Commands)
	page.flags(command.Flags)
	if command.Example != "" {
		page.paragraph("```sh\n" + command.Example + "\n```")
	}
}

func (page *markdown) subcommands(parent Command) {
	for _, command := range parent.Commands {
		page.command("##", command)
		page.subcommands(command)
	}
}

func (page *markdown) contents(commands []Command) {
	var rows [][2]string
	for _, command := range commands {
		rows = append(rows, [2]string{command.Name, command.Summary})
	}
	page.table("| Command | Does |", rows)
}

func (page *markdown) flags(flags []Flag) {
	var rows [][2]string
	for _, flag := range flags {
		spelling, meaning := strings.TrimSpace("--"+flag.Name+" "+flag.Value), flag.Summary
		if flag.Short != "" {
			spelling = "-" + flag.Short + ", " + spelling
		}
		if flag.Default != "" {
			meaning += " (default `" + flag.Default + "`)"
		}
		if flag.Required {
			meaning += " (required)"
		}
		rows = append(rows, [2]string{spelling, meaning})
	}
	page.table("| Flag | Meaning |", rows)
}

func (page *markdown) table(header string, rows [][2]string) {
	if len(rows) == 0 {
		return
	}
	cell := strings.NewReplacer("|", `\|`, "\n", " ").Replace
	lines := []string{header, "|---|---|"}
	for _, row := range rows {
		lines = append(lines, fmt.Sprintf("| `%s` | %s |", cell(row[0]), cell(row[1])))
	}
	page.paragraph(strings.Join(lines, "\n"))
}
