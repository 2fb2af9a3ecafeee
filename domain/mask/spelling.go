package mask

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"homeboy/domain/shell"
)

// spelled has the ways to write each character of a secret. Encoders disagree on
// which characters to escape, so each one is matched by itself.
type spelled [][]string

func spell(secret string) (all spelled) {
	known := map[string][]string{}
	for secret != "" {
		_, size := utf8.DecodeRuneInString(secret)
		character := secret[:size]
		if known[character] == nil {
			known[character] = waysToWrite(character)
		}
		all, secret = append(all, known[character]), secret[size:]
	}
	return all
}

// waysToWrite escapes twice, as a server does that quotes the request in its reply.
func waysToWrite(character string) []string {
	once := escapes(character)
	ways := slices.Clone(once)
	for _, again := range []*strings.Replacer{
		strings.NewReplacer(`\`, `\\`, `"`, `\"`),
		strings.NewReplacer(`\`, `\\`, `"`, `\"`, `/`, `\/`),
		strings.NewReplacer(`\`, `\\`, `"`, `\"`, `&`, `\u0026`),
		strings.NewReplacer(`&`, `&amp;`, `"`, `&quot;`),
		strings.NewReplacer(`%`, `%25`, `\`, `%5C`, `"`, `%22`, `/`, `%2F`, `+`, `%2B`),
	} {
		for _, way := range once {
			ways = append(ways, again.Replace(way))
		}
	}
	slices.Sort(ways)
	return slices.Compact(ways)
}

func escapes(character string) []string {
	r, _ := utf8.DecodeRuneInString(character)
	if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
		return []string{character}
	}
	ways := []string{
		character, `\` + character, shell.InSingleQuotes(character),
		fmt.Sprintf("&#%d;", r), fmt.Sprintf("&#%03d;", r), fmt.Sprintf("&#x%x;", r), fmt.Sprintf("&#x%X;", r),
		each(`\u%04x`, utf16.Encode([]rune{r})), each(`\u%04X`, utf16.Encode([]rune{r})),
	}
	for _, format := range []string{`%%%02x`, `%%%02X`, `\x%02x`, `\x%02X`} {
		ways = append(ways, each(format, []byte(character)))
	}
	named := map[rune]string{
		' ': "+", '\b': `\b`, '\f': `\f`, '\n': `\n`, '\r': `\r`, '\t': `\t`,
		'&': "&amp;", '<': "&lt;", '>': "&gt;", '"': "&quot;", '\'': "&apos;",
	}
	if name, has := named[r]; has {
		ways = append(ways, name)
	}
	return ways
}

func each[Unit byte | uint16](format string, units []Unit) string {
	var text strings.Builder
	for _, unit := range units {
		fmt.Fprintf(&text, format, unit)
	}
	return text.String()
}

// match gives the length of the longest spelling that starts data, and reports
// whether data ends inside one.
func (s spelled) match(data []byte) (size int, cut bool) {
	ends, next := append(make([]int, 0, 4), 0), make([]int, 0, 4)
	for _, ways := range s {
		for _, at := range ends {
			var short bool
			next, short = advance(next, ways, data, at)
			cut = cut || short
		}
		if len(next) == 0 {
			return 0, cut
		}
		ends, next = next, ends[:0]
	}
	return slices.Max(ends), cut
}

// advance adds to ends the end of each way that stands in data at an offset.
func advance(ends []int, ways []string, data []byte, at int) (_ []int, cut bool) {
	for _, way := range ways {
		shared := min(len(way), len(data)-at)
		switch {
		case string(data[at:at+shared]) != way[:shared]:
		case shared < len(way):
			cut = true
		case !slices.Contains(ends, at+shared):
			ends = append(ends, at+shared)
		}
	}
	return ends, cut
}
