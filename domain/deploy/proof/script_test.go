package proof

import (
	"reflect"
	"testing"
)

func TestAScriptsReportIsReadAmongNoise(t *testing.T) {
	t.Parallel()
	for output, want := range map[string]report{
		"Notice: homeboy:error no\nhomeboy:new key\n":                    {},
		"homeboy:error first\r\nhomeboy:error second\n":                  {problem: "first", named: true},
		"homeboy:page home http://a.test/\nhomeboy:page odd file:///a\n": {pages: []page{{"home", "http://a.test/"}}},
		"homeboy:folder http://a.test/ /my site/\n":                      {folders: []folder{{"http://a.test", "/my site"}}},
		"homeboy:folder http://a.test/ relative\n":                       {},
		"homeboy:skip no php\nhomeboy:memo wp\nhomeboy:runtime 8.2":      {skipped: "no php", memo: "wp", runtime: "8.2"},
	} {
		if got := parseReport(output); !reflect.DeepEqual(got, want) {
			t.Errorf("%q: %+v, want %+v", output, got, want)
		}
	}
}
