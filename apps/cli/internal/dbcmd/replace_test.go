package dbcmd

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestReplaceTakesTwoWordsAnywhere(t *testing.T) {
	for line, want := range map[string]string{
		"a b":                               "[] [a b] false",
		"--replace x y a b":                 "[{x y}] [a b] false",
		"a --replace x y b --replace=p q":   "[{x y} {p q}] [a b] false",
		"a b --replace x -- -y":             "[{x -y}] [a b] false",
		"--replace=x --replace=y -- a b":    "[{x y}] [a b] false",
		"a b --replace x":                   "[] [] true",
		"a b --replace x --replace p q lax": "[] [] true",
	} {
		replace := &pairs{flags: pflag.NewFlagSet("copy", pflag.ContinueOnError)}
		replace.flags.Var(replace, "replace", "")
		if err := replace.flags.Parse(strings.Fields(line)); err != nil {
			t.Fatal(err)
		}
		taken, rest, err := replace.take(replace.flags.Args())
		if got := fmt.Sprint(taken, rest, err != nil); got != want {
			t.Errorf("%s gives %s, want %s", line, got, want)
		}
	}
}
