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
		`deploy --projects "a,b",build a\,b`: {{"build", "a,b"}, {"deploy", "--projects", "a,b"}},
		"audit --only a,b,c --exclude=d,e,lint --fix,x":           {{"audit", "--only", "a,b,c", "--exclude=d,e"}, {"lint", "--fix"}, {"x"}},
		"promote --to a,test, deploy --projects b,test,\nrelease": {{"release"}, {"promote", "--to", "a,test"}, {"deploy", "--projects", "b,test"}},
		"none":                  nil,
		"build \\\r\n  --all":   {{"build", "--all"}},
		"a $HOME `id` ~ * ; ''": {{"a", "$HOME", "`id`", "~", "*", ";", ""}},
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
