package extensioncmd

import (
	"context"
	"slices"
	"strings"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
)

type runner = func(context.Context, command.Call) (command.Result, error)

// inOlderWords gives a command the output that scripts expect of `module`.
func inOlderWords(run runner) runner {
	return func(ctx context.Context, call command.Call) (command.Result, error) {
		result, err := run(ctx, call)
		if err != nil {
			return result, err
		}
		data, err := jsondoc.From(result.Data)
		result.Data = olderKeys(data)
		return result, err
	}
}

func olderKeys(value jsondoc.Value) jsondoc.Value {
	if value.Kind() == jsondoc.Array {
		return value.Map(olderKeys)
	}
	if value.Kind() != jsondoc.Object {
		return value
	}
	var members []jsondoc.Member
	for _, member := range value.Members() {
		// The keys within these are the author's.
		if !slices.Contains([]string{"payload", "default", "items", "settings_flags"}, member.Key) {
			member.Value = olderKeys(member.Value)
		}
		spellings := shape.Spellings(strings.Replace(member.Key, currentName, olderName, 1))
		members = append(members, jsondoc.Member{Key: spellings[len(spellings)-1], Value: member.Value})
	}
	return jsondoc.NewObject(members...)
}
