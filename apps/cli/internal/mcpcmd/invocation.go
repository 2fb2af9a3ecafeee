package mcpcmd

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/fault"
	"homeboy/domain/manual"
)

// invocation is a command line and its standard input.
type invocation struct {
	words []string
	input string
}

// invocation turns a call's arguments into a command line in which no value can
// be read as a flag or a subcommand.
func (t tool) invocation(arguments json.RawMessage) (invocation, error) {
	given, err := t.decode(arguments)
	if err != nil {
		return invocation{}, fault.Invalid("arguments", "the arguments do not fit the tool %s: %v", t.name, err).
			Hint("See the tool's input schema. A flag that changes things or runs scripts needs: homeboy mcp --allow-write")
	}
	words := t.words()
	for _, flag := range t.Flags {
		if off := given[flag.Name] == false && flag.Default == ""; off {
			continue // Some commands take any mention of a switch for a yes.
		}
		for _, value := range texts(given[flag.Name]) {
			words = append(words, "--"+flag.Name+"="+value)
		}
	}
	if t.forced != "" {
		words = append(words, t.forced)
	}
	positional, err := t.positional(given)
	input, _ := given[inputKey].(string)
	return invocation{slices.Concat(words, positional), input}, err
}

func (t tool) decode(arguments json.RawMessage) (map[string]any, error) {
	var given map[string]any
	if len(arguments) > 0 {
		if err := json.Unmarshal(arguments, &given); err != nil {
			return nil, err
		}
	}
	if given == nil {
		given = map[string]any{}
	}
	schema, err := t.inputSchema().Resolve(nil)
	if err != nil {
		return nil, err
	}
	return given, schema.Validate(given)
}

// positional puts the arguments after "--". Where that has another meaning they
// go ahead of it, and so may not start with a dash.
func (t tool) positional(given map[string]any) ([]string, error) {
	ahead, placed := t.place(given)
	var behind []string
	for at, argument := range t.Arguments {
		values := placed[at]
		if t.AfterDashes == "" || t.AfterDashes == manual.AfterDashesTail && argument.Repeats {
			behind = append(behind, values...)
			continue
		}
		for _, value := range values {
			if strings.HasPrefix(value, "-") {
				return nil, fault.Invalid(argument.Name, "%s may not start with a dash: %q", argument.Name, value).
					Hint("Give a flag under its own key.")
			}
		}
		ahead = append(ahead, values...)
	}
	if len(behind) == 0 {
		return ahead, nil
	}
	return slices.Concat(ahead, []string{"--"}, behind), nil
}

// place gives each argument's words, so that none slides into the place of one that
// was left out. It goes by the flag of its name, if there is one, and else a
// marker holds the place. Commands themselves tell a required or repeated argument apart.
func (t tool) place(given map[string]any) (flags []string, placed [][]string) {
	placed = make([][]string, len(t.Arguments))
	var gaps []int
	for at, argument := range t.Arguments {
		values, flag := texts(given[argument.Name]), strings.ToLower(argument.Name)
		switch {
		case len(values) == 0:
			gaps = append(gaps, at)
		case len(gaps) == 0 || argument.Required:
			placed[at] = values
		case slices.ContainsFunc(t.Flags, func(other manual.Flag) bool { return other.Name == flag }):
			for _, value := range values {
				flags = append(flags, "--"+flag+"="+value)
			}
		case argument.Repeats:
			placed[at] = values
		default:
			placed[at] = values
			for _, gap := range gaps {
				placed[gap] = []string{command.LeftOut}
			}
		}
	}
	return flags, placed
}

// texts spells a decoded JSON value as words: none for a missing one, and several for an array.
func texts(value any) []string {
	switch typed := value.(type) {
	case string:
		return []string{typed}
	case bool:
		return []string{strconv.FormatBool(typed)}
	case float64:
		return []string{strconv.FormatFloat(typed, 'f', -1, 64)}
	case []any:
		var words []string
		for _, item := range typed {
			words = append(words, texts(item)...)
		}
		return words
	}
	return nil
}
