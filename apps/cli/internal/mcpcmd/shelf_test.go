package mcpcmd

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/tidwall/gjson"
)

func TestALargeResultIsSummarisedAndNothingIsLost(t *testing.T) {
	long := strings.Repeat("é€ line\n", 20_000)
	quoted, _ := json.Marshal(long)
	for name, test := range map[string]struct {
		whole outcome
		says  string
	}{
		"a list":     {outcome{stdout: `{"data":{"items":[` + strings.Repeat(`{"n":"é"},`, 8999) + `{}],"total":9000},"success":true}`}, "of the 9000 in data.items"},
		"a text":     {outcome{stdout: `{"data":{"log":` + string(quoted) + `,"total":9000},"success":true}`}, "the middle of data.log"},
		"plain text": {outcome{stdout: long}, "its middle"},
		"chatter":    {outcome{stdout: `{"data":{"total":9000},"success":true}`, stderr: long}, "said as it ran"},
	} {
		t.Run(name, func(t *testing.T) {
			var kept shelf
			sent, err := json.Marshal(kept.fit(test.whole))
			if err != nil || len(sent) > maxResult || !strings.Contains(string(sent), test.says) {
				t.Fatalf("got %d bytes that end in %s, and %v", len(sent), sent[max(0, len(sent)-400):], err)
			}
			if envelope := gjson.GetBytes(sent, "structuredContent"); isEnvelope(test.whole.stdout) &&
				(!envelope.Get("success").Bool() || envelope.Get("data.total").Int() != 9000) {
				t.Errorf("the outcome or the count is lost: %s", envelope)
			}
			var read, page, next string
			for next != "That is the end." {
				if page, next, err = kept.page(pageRequest{Result: 1, Offset: len(read)}); err != nil || !utf8.ValidString(page) {
					t.Fatalf("the page at %d is broken: %v", len(read), err)
				}
				read += page
			}
			if read != test.whole.stdout && read != test.whole.stderr {
				t.Errorf("the pages make %d other bytes", len(read))
			}
		})
	}
}
