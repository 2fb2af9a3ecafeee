package cireport_test

import (
	"strings"
	"testing"

	"homeboy/domain/ciinput"
	"homeboy/domain/cireport"
)

func TestAFailureIsDigested(t *testing.T) {
	for _, c := range []struct {
		command, output string
		want            []string
	}{
		{
			"test", `{"success":false,"data":{"test_counts":{"failed":2,"passed":5},"summary":{"failures":[{"test_name":"@all","message":"no"}]}}}`,
			[]string{"2 failed, 5 passed", "- `@all` `no`", "No autofix"},
		},
		{
			"audit", `{"success":false,"data":{"summary":{"alignment_score":0.8,"warnings":["text"]},
				"findings":[{"file":"<b>.php","start_line":4,"kind":"missing_import","severity":"warning","description":"lacks X"}],
				"baseline_comparison":{"new_items":[{"fingerprint":"f","description":"fresh"}]}}}`,
			[]string{"alignment score 0.80, 1 warning, 0 info, 1 new since", "- `f` `fresh`", "- `<b>.php:4` `lacks X`", "could address 1 finding"},
		},
		{"build", `{"success":false,"error":{"code":"a.b","message":"why"}}`, []string{"- `a.b` `why`"}},
		{"build", `not JSON`, []string{":x: **build** — exit status 1, with no readable envelope"}},
	} {
		summary := cireport.Report{Results: []cireport.Result{{
			Command: ciinput.Command{Written: c.command, Words: []string{c.command}}, Status: 1, Envelope: cireport.ReadEnvelope([]byte(c.output)),
		}}}.Summary()
		for _, piece := range c.want {
			if !strings.Contains(summary, piece) {
				t.Errorf("%q is not in:\n%s", piece, summary)
			}
		}
	}
}
