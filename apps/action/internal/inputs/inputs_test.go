package inputs_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/apps/action/internal/inputs"
	"homeboy/ports"
)

func lines(commands, component, args string) ([][]string, error) {
	found, err := inputs.Commands(ports.Workstation{Env: []string{
		"INPUT_COMMANDS=" + commands, "INPUT_COMPONENT=" + component, "INPUT_ARGS=" + args,
	}})
	var all [][]string
	for _, command := range found {
		all = append(all, command.Args)
	}
	return all, err
}

func TestCommandLines(t *testing.T) {
	for _, c := range []struct {
		commands, component, args string
		want                      [][]string
	}{
		{"", "shop", "", [][]string{{"lint", "shop"}, {"test", "shop"}}},
		{" a ,\r\n\r\nb\r\n,", "", "", [][]string{{"a"}, {"b"}}},
		{"component show --format json", "my shop", "-x\n'y z'", [][]string{{"component", "show", "my shop", "--format", "json", "-x", "y z"}}},
		{`deploy --projects "a,b",build a\,b`, "", "", [][]string{{"deploy", "--projects", "a,b"}, {"build", "a,b"}}},
		{"build \\\n  --all", "", "", [][]string{{"build", "--all"}}},
		{"a $HOME \"${X}y\" $(date) `id` ~ * {b}", "", "", [][]string{{"a", "$HOME", "${X}y", "$(date)", "`id`", "~", "*", "{b}"}}},
		{`a "\d\"" \d '\d' ""`, "", "", [][]string{{"a", `\d"`, "d", `\d`, ""}}},
	} {
		if got, err := lines(c.commands, c.component, c.args); err != nil || !reflect.DeepEqual(got, c.want) {
			t.Errorf("%q gives %q, %v; want %q", c.commands, got, err, c.want)
		}
	}
}

func TestBadInputsAreNamed(t *testing.T) {
	for _, c := range []struct{ commands, args, input string }{
		{"lint 'open,test", "", "commands"},
		{"lint; test", "", "commands"},
		{" , ", "", "commands"},
		{"lint", "a | b", "args"},
	} {
		if _, err := lines(c.commands, "", c.args); err == nil || !strings.Contains(err.Error(), "input "+c.input) {
			t.Errorf("%q and %q give %v, want an error about %s", c.commands, c.args, err, c.input)
		}
	}
}

func TestQuotedWordsSurvive(t *testing.T) {
	word := rapid.StringOf(rapid.RuneFrom([]rune("ab é,\n\t'\"\\$`(){};|#*~-")))
	rapid.Check(t, func(t *rapid.T) {
		words := rapid.SliceOfN(word, 1, 4).Draw(t, "words")
		var quoted []string
		for _, word := range words {
			quoted = append(quoted, "'"+strings.ReplaceAll(word, "'", `'\''`)+"'")
		}
		got, err := lines(strings.Join(quoted, " "), "", "")
		if err != nil || len(got) != 1 || !slices.Equal(got[0], words) {
			t.Fatalf("%q gives %q, %v", quoted, got, err)
		}
	})
}
