package naming

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Replacer rewrites a name in one pass. It is safe for parallel use.
type Replacer struct {
	variants []Variant
	// starting holds the variants by their first byte, longest first.
	starting [256][]Variant
	literal  bool
}

// Styled replaces every spelling of from, at word boundaries. Both names must pass HasWords.
func Styled(from, to string) *Replacer {
	return newReplacer(pair{from: from, to: to, fromWords: split(from), toWords: split(to)}.variants(), false)
}

// Literal replaces exactly from, which is not empty, wherever it is.
func Literal(from, to string) *Replacer {
	return newReplacer([]Variant{{From: from, To: to, Label: "literal"}}, true)
}

func newReplacer(variants []Variant, literal bool) *Replacer {
	replacer := &Replacer{variants: variants, literal: literal}
	longestFirst := func(a, b Variant) int { return cmp.Compare(len(b.From), len(a.From)) }
	for _, variant := range slices.SortedStableFunc(slices.Values(variants), longestFirst) {
		if variant.From != variant.To {
			replacer.starting[variant.From[0]] = append(replacer.starting[variant.From[0]], variant)
		}
	}
	return replacer
}

// Variants lists the spellings, with the speculative ones only if they were found.
func (r *Replacer) Variants(found Tally) []Variant {
	return slices.DeleteFunc(append([]Variant{}, r.variants...), func(variant Variant) bool {
		return variant.Speculative && found[variant.From] == 0
	})
}

// Tally counts the matches of each spelling.
type Tally map[string]int

// Total is the number of matches.
func (t Tally) Total() (total int) {
	for _, count := range t {
		total += count
	}
	return total
}

// Add counts another tally's matches in this one.
func (t Tally) Add(other Tally) {
	for spelling, count := range other {
		t[spelling] += count
	}
}

// Replace returns the new text. What it writes is never matched again.
func (r *Replacer) Replace(text string) (string, Tally) {
	var out strings.Builder
	found, copied := Tally{}, 0
	for at := 0; at < len(text); at++ {
		for _, variant := range r.starting[text[at]] {
			end := at + len(variant.From)
			if !strings.HasPrefix(text[at:], variant.From) || !r.literal && !standsAlone(text[:at], variant.From, text[end:]) {
				continue
			}
			out.WriteString(text[copied:at])
			out.WriteString(variant.To)
			found[variant.From]++
			copied, at = end, end-1
			break
		}
	}
	if copied == 0 {
		return text, found
	}
	out.WriteString(text[copied:])
	return out.String(), found
}

func standsAlone(before, match, after string) bool {
	previous, _ := utf8.DecodeLastRuneInString(before)
	last, _ := utf8.DecodeLastRuneInString(match)
	next, _ := utf8.DecodeRuneInString(after)
	starts := !isWordPart(previous) || startsHump(before, match)
	ends := !isWordPart(next) || unicode.IsUpper(next) && isLowerOrDigit(last)
	return starts && ends
}
