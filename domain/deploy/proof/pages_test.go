package proof

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestOnlyAPageThatGotWorseFails(t *testing.T) {
	t.Parallel()
	whole, down := sight{status: 200, whole: true}, sight{status: 500}
	warns := func(text string) sight { return sight{status: 200, whole: true, errors: []string{text}} }
	posted := func(answer sight) sight { return sight{status: 200, whole: true, posted: &answer} }
	for name, test := range map[string]struct {
		before, after sight
		want          Outcome
		reason        string
	}{
		"unchanged":                      {whole, whole, Passed, ""},
		"never a whole page":             {sight{status: 400}, sight{status: 400}, Passed, ""},
		"now 500":                        {whole, down, Failed, "it answers 500"},
		"now 500, and says why":          {whole, sight{status: 500, errors: []string{"Fatal"}}, Failed, "it answers 500: Fatal"},
		"now silent":                     {whole, sight{unanswered: "no answer"}, Failed, "no answer"},
		"now cut short":                  {whole, sight{status: 200}, Failed, "it has lost its closing </html>"},
		"now sends visitors elsewhere":   {whole, sight{status: 302}, Passed, ""},
		"now rate-limited":               {whole, sight{status: 429}, Skipped, "it answers 429"},
		"behind a password":              {sight{status: 401}, sight{status: 401}, Skipped, "it answers 401"},
		"down before and after":          {down, down, FailedBefore, "it answers 500"},
		"mended":                         {down, whole, Passed, ""},
		"a new warning":                  {whole, warns("Warning on line 3"), Failed, "Warning on line 3"},
		"an old warning on another line": {warns("Warning on line 3"), warns("Warning on line 14"), Passed, ""},
		"a crash behind a page cache":    {posted(whole), posted(down), Failed, "it answers 500"},
		"a host that never took a POST":  {posted(sight{status: 405}), posted(down), Passed, ""},
	} {
		if got, reason := compare(test.before, test.after); got != test.want || reason != test.reason {
			t.Errorf("%s: %s %q, want %s %q", name, got, reason, test.want, test.reason)
		}
	}
}

func TestAWholePageMayQuoteAnError(t *testing.T) {
	t.Parallel()
	p := &Proof{site: Site{Target: "/www/shop", Errors: []*regexp.Regexp{regexp.MustCompile(`(<b>)?Error.*? line \d`)}}}
	for name, test := range map[string]struct {
		got  answer
		want []string
	}{
		"in a post":          {answer{status: 200, body: "<html>Error in /a.php line 1</html>"}, nil},
		"in the target":      {answer{status: 200, body: "<html>Error in /www/shop/a.php line 1</html>"}, []string{"Error in /www/shop/a.php line 1"}},
		"after the end":      {answer{status: 200, body: "<HTML>Error İ line 1</HTML><b>Error</b> in &quot;a&quot; line 2"}, []string{`Error in "a" line 2`}},
		"in a cut page":      {answer{status: 200, body: "<html>Error line 1"}, []string{"Error line 1"}},
		"in an error's page": {answer{status: 500, body: "<html>Error line 1</html>"}, []string{"Error line 1"}},
	} {
		if got := p.read(test.got).errors; !slices.Equal(got, test.want) {
			t.Errorf("%s: %q, want %q", name, got, test.want)
		}
	}
}

func TestAnErrorIsOneSafeLineThatKeepsItsPlace(t *testing.T) {
	t.Parallel()
	if got := firstLine("\n Fatal\x1b[2J  error\nStack trace"); got != "Fatal [2J error" {
		t.Errorf("got %q", got)
	}
	if got := firstLine(strings.Repeat("é", 2000) + " on line 3"); len(got) > 510 || !strings.HasSuffix(got, " on line 3") {
		t.Errorf("got %q", got)
	}
}
