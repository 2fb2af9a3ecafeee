package mcpcmd

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tidwall/gjson"

	"homeboy/domain/phrase"
)

// summaryBytes leaves room for a summary to be sent twice, as text and as structured content.
const summaryBytes = 16_000

// summarise gives an envelope that fits summaryBytes, and says what it lacks. Long lists
// and texts give way first, so that outcomes, counts and errors stay. Other text keeps its ends.
func summarise(output string) (summary, lacks string) {
	if isEnvelope(output) {
		for items := 64; items > 0; items /= 2 {
			short := shortener{items: items}
			if short.write(gjson.Parse(output), ""); short.out.Len() <= summaryBytes {
				return short.out.String(), phrase.FirstFew(short.cuts)
			}
		}
	}
	if summary = keepEnds(output, summaryBytes); summary != output {
		lacks = "its middle"
	}
	return summary, lacks
}

func isEnvelope(output string) bool {
	return strings.HasPrefix(output, "{") && json.Valid([]byte(output))
}

// shortener copies JSON, with at most so many items in a list, and texts and objects to scale.
type shortener struct {
	items int
	out   strings.Builder
	cuts  []string
}

func (s *shortener) write(value gjson.Result, path string) {
	const bytesPerItem, fieldsOfARecord = 128, 40
	switch most := s.items * bytesPerItem; {
	case value.IsArray():
		s.members(value, path, s.items, "[", "]")
	case value.IsObject():
		s.members(value, path, s.items+fieldsOfARecord, "{", "}")
	case len(value.Str) > most:
		text, _ := json.Marshal(keepEnds(value.Str, most)) // Any string can be encoded.
		s.out.Write(text)
		s.cuts = append(s.cuts, "the middle of "+path)
	default:
		s.out.WriteString(value.Raw)
	}
}

func (s *shortener) members(of gjson.Result, path string, most int, opening, closing string) {
	count, before := 0, len(s.cuts)
	s.out.WriteString(opening)
	of.ForEach(func(key, member gjson.Result) bool {
		if count++; count > most {
			return true
		}
		if count > 1 {
			s.out.WriteString(",")
		}
		name := strconv.Itoa(count - 1)
		if key.Type == gjson.String {
			name = gjson.Escape(key.Str)
			s.out.WriteString(key.Raw + ":")
		}
		s.write(member, strings.TrimPrefix(path+"."+name, "."))
		return s.out.Len() <= summaryBytes
	})
	s.out.WriteString(closing)
	if count > most {
		s.cuts = slices.Insert(s.cuts, before, fmt.Sprintf("the last %d of the %d in %s", count-most, count, path))
	}
}

// keepEnds drops the middle of a long text, since a failure is often told last.
func keepEnds(text string, most int) string {
	if len(text) <= most {
		return text
	}
	from, to := letterStart(text, most/2), letterStart(text, len(text)-most/2)
	return fmt.Sprintf("%s\n[%d bytes left out]\n%s", text[:from], to-from, text[to:])
}

// letterStart moves an offset back, so that a cut there splits no character.
func letterStart(text string, offset int) int {
	for at := offset; at > offset-utf8.UTFMax && at >= 0 && at < len(text); at-- {
		if utf8.RuneStart(text[at]) {
			return at
		}
	}
	return min(offset, len(text))
}
