package checks

import (
	"strings"
	"testing"

	"homeboy/domain/testrun"
	"homeboy/domain/textfile"
)

func TestSidecarsReadAlikeInEveryEncoding(t *testing.T) {
	for _, mark := range []string{"", "\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"} {
		encoding := textfile.Detect([]byte(mark))
		got, err := decodeSidecar[findingList](encoding.Encode("[\r\n{\"id\": \"é\", \"line\": 3}\r\n]\r\n"))
		if err != nil || len(*got) != 1 || (*got)[0].ID != "é" {
			t.Errorf("%q: got %v, %v", mark, got, err)
		}
		for _, empty := range []string{"", " \r\n", "null"} {
			if got, err := decodeSidecar[findingList](encoding.Encode(empty)); got != nil || err != nil {
				t.Errorf("%q, %q: got %v, %v", mark, empty, got, err)
			}
		}
	}
}

func TestMalformedSidecarsNameTheCause(t *testing.T) {
	for content, want := range map[string]string{
		`{"total": `:      "not valid JSON",
		`[]`:              "unexpected array",
		`{"passed": "3"}`: "passed is an unexpected string",
		`{"failed": -1}`:  "the count -1",
		strings.Repeat("[", 200) + strings.Repeat("]", 200): "100",
	} {
		if _, err := decodeSidecar[testrun.Counts]([]byte(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want %s", content, err, want)
		}
	}
}
