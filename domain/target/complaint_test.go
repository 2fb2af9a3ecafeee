package target

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestAComplaintKeepsTheCauseAndTheEnd(t *testing.T) {
	const fatal = "PHP Fatal error:  Uncaught Error: Call to undefined function lost()"
	trace := strings.Repeat("\n#1 /var/www/café/loader.php(12): require_once()", 100) + "\nthe end"
	notices := strings.Repeat("PHP Deprecated:  an old habit\n", 100)
	for name, test := range map[string]struct {
		output Output
		want   []string
	}{
		"ahead of a trace":  {Output{Stderr: fatal + trace}, []string{fatal, "the end"}},
		"in any words":      {Output{Stderr: "no such table" + trace}, []string{"no such table", "the end"}},
		"on stdout":         {Output{Stdout: "\n" + fatal + trace}, []string{fatal, "the end"}},
		"after notices":     {Output{Stderr: notices + fatal + trace}, []string{fatal, "the end"}},
		"beside noise":      {Output{Stdout: "starting\n" + fatal + trace, Stderr: "Xdebug: error: no client"}, []string{fatal, "no client"}},
		"in a page":         {Output{Stdout: strings.Repeat("<p>é", 999) + fatal + strings.Repeat("<p>é", 999)}, []string{fatal}},
		"one endless line":  {Output{Stderr: "a" + strings.Repeat("é", 9999) + "z"}, []string{": aé", "éz"}},
		"an ordinary error": {Output{Stdout: "Error: no site", Stderr: notices}, []string{"Error: no site", "old habit"}},
		"on both streams":   {Output{Stdout: fatal, Stderr: fatal}, []string{fatal}},
	} {
		got := test.output.Complaint()
		if len(got) > 2000 || !utf8.ValidString(got) || strings.Count(got, fatal) > 1 {
			t.Errorf("%s: got %q", name, got)
		}
		for _, want := range test.want {
			if !strings.Contains(got, want) {
				t.Errorf("%s: %q is not in %q", name, want, got)
			}
		}
	}
	for want, output := range map[string]Output{
		"exit status 3":          {Status: 3},
		"exit status 1: no room": {Status: 1, Stdout: "copying", Stderr: "no room\n"},
	} {
		if got := output.Complaint(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
