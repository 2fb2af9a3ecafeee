package ciinput_test

import (
	"reflect"
	"testing"

	"homeboy/domain/ciinput"
	"homeboy/ports"
)

func TestCommandsAreSplitAndOrdered(t *testing.T) {
	for list, want := range map[string][][]string{
		"":                                   {{"lint"}, {"test"}},
		" release, b ,\r\n\r\ntest,a,audit,": {{"audit"}, {"test"}, {"b"}, {"a"}, {"release"}},
		`deploy --projects "a,b",build a\,b`: {{"deploy", "--projects", "a,b"}, {"build", "a,b"}},
		"build \\\r\n  --all":                {{"build", "--all"}},
		"a $HOME `id` ~ * ; ''":              {{"a", "$HOME", "`id`", "~", "*", ";", ""}},
	} {
		inputs, err := ciinput.Read(ports.Workstation{Env: []string{"INPUT_COMMANDS=" + list}})
		var got [][]string
		for _, command := range inputs.Commands {
			got = append(got, command.Words)
		}
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %q, %v", list, got, err)
		}
	}
}
