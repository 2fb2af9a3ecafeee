package extensionrun

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/extension"
	"homeboy/domain/fault"
)

// ParseInputs reads the ID=VALUE words of --input. A later one wins.
func ParseInputs(pairs []string) (map[string]string, error) {
	inputs := map[string]string{}
	for _, pair := range pairs {
		id, value, split := strings.Cut(pair, "=")
		if !split || id == "" {
			return nil, fault.Invalid("input", "--input takes ID=VALUE, not %q", pair)
		}
		inputs[id] = value
	}
	return inputs, nil
}

// inputArguments checks the inputs, and gives their words in manifest order.
func inputArguments(ext extension.Extension, given map[string]string) ([]string, error) {
	var args, ids []string
	for _, input := range ext.Executable.Inputs {
		ids = append(ids, input.ID)
		if value := given[input.ID]; value != "" {
			words, err := inputWords(input, value)
			if err != nil {
				return nil, err
			}
			args = append(args, words...)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(ids, id) {
			return nil, fault.Invalid("input", "extension %q has no input %q", ext.ID, id).
				Hint("See its inputs with: homeboy extension show %s", ext.ID)
		}
	}
	return args, nil
}

func inputWords(input extension.Input, value string) ([]string, error) {
	var flag []string
	if input.Arg != "" {
		flag = []string{input.Arg}
	}
	if input.Type == extension.TypeToggle {
		switch strings.ToLower(value) {
		case "true", "1", "yes", "on":
			return flag, nil
		case "false", "0", "no", "off":
			return nil, nil
		}
		return nil, badInput(input, value, "true or false")
	}
	if err := checkRange(input, value); err != nil {
		return nil, err
	}
	var choices []string
	for _, option := range input.Options {
		choices = append(choices, option.Value)
	}
	if len(choices) > 0 && !slices.Contains(choices, value) {
		return nil, badInput(input, value, "one of "+strings.Join(choices, ", "))
	}
	return append(flag, value), nil
}

func checkRange(input extension.Input, value string) error {
	if input.Type != extension.TypeStepper && input.Min == nil && input.Max == nil {
		return nil
	}
	number, err := strconv.ParseFloat(value, 64)
	switch {
	case err != nil || math.IsNaN(number) || math.IsInf(number, 0):
		return badInput(input, value, "a number")
	case input.Min != nil && number < float64(*input.Min):
		return badInput(input, value, "at least "+strconv.Itoa(*input.Min))
	case input.Max != nil && number > float64(*input.Max):
		return badInput(input, value, "at most "+strconv.Itoa(*input.Max))
	}
	return nil
}

func badInput(input extension.Input, value, wanted string) error {
	return fault.Invalid(input.ID, "the input %q must be %s, not %q", input.ID, wanted, value)
}
