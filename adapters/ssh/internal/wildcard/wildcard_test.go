package wildcard_test

import (
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/adapters/ssh/internal/wildcard"
)

func TestMatchAgreesWithARegularExpression(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		pattern := rapid.StringOfN(rapid.RuneFrom([]rune("ab[.*?")), 0, 5, -1).Draw(r, "pattern")
		name := rapid.StringOfN(rapid.RuneFrom([]rune("ab[.")), 0, 5, -1).Draw(r, "name")
		expression := strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(pattern))
		if want := regexp.MustCompile("^" + expression + "$").MatchString(name); wildcard.Match(pattern, name) != want {
			r.Fatalf("want %v", want)
		}
	})
}
