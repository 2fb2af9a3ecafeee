// Package inputs reads the action's inputs from the runner's environment.
package inputs

import (
	"fmt"
	"slices"
	"strings"

	"homeboy/ports"
)

const defaultCommands = "lint,test"

// Command is one entry of the commands input.
type Command struct {
	// Written is the entry as the workflow has it.
	Written string
	// Args is the whole command line: the command's words, the component, its flags, then the args input.
	Args []string
}

// Commands returns what the workflow asks to run, in order.
func Commands(station ports.Workstation) ([]Command, error) {
	list := station.Getenv("INPUT_COMMANDS")
	if strings.TrimSpace(list) == "" {
		list = defaultCommands
	}
	commands, err := splitList(list)
	if err != nil {
		return nil, fmt.Errorf("the input commands: %w", err)
	}
	if len(commands) == 0 {
		return nil, fmt.Errorf("the input commands: %q names no command", list)
	}
	extra, err := splitWords(station.Getenv("INPUT_ARGS"))
	if err != nil {
		return nil, fmt.Errorf("the input args: %w", err)
	}
	component := strings.TrimSpace(station.Getenv("INPUT_COMPONENT"))
	for i, command := range commands {
		commands[i].Args = slices.Concat(withComponent(command.Args, component), extra)
	}
	return commands, nil
}

func withComponent(words []string, component string) []string {
	if component == "" {
		return words
	}
	firstFlag := slices.IndexFunc(words, func(word string) bool { return strings.HasPrefix(word, "-") })
	if firstFlag < 0 {
		firstFlag = len(words)
	}
	return slices.Insert(words, firstFlag, component)
}

// splitList cuts at newlines and commas, but not at one that is quoted: there
// the entry so far does not parse, so it runs on to the next separator.
func splitList(list string) ([]Command, error) {
	var commands []Command
	start := 0
	for end := range len(list) + 1 {
		if end < len(list) && list[end] != ',' && list[end] != '\n' {
			continue
		}
		entry := list[start:end]
		words, err := splitWords(entry)
		switch {
		case end < len(list) && (err != nil || endsInEscape(entry)):
			continue
		case err != nil:
			return nil, err
		case len(words) > 0:
			commands = append(commands, Command{Written: strings.TrimSpace(entry), Args: words})
		}
		start = end + 1
	}
	return commands, nil
}

func endsInEscape(text string) bool { return (len(text)-len(strings.TrimRight(text, `\`)))%2 == 1 }
