package naming

import (
	"maps"
	"slices"
	"strings"
)

// maxAcronymWords bounds the search for acronym spellings, which doubles with each word.
const maxAcronymWords = 6

// Variant is one spelling of a name, and what replaces it.
type Variant struct {
	From  string `json:"from"`
	To    string `json:"to"`
	Label string `json:"label"`
	// Speculative marks a spelling that is worth showing only where it is found.
	Speculative bool `json:"-"`
}

// HasWords reports whether a name holds more than separators.
func HasWords(name string) bool { return len(split(name)) > 0 }

// pair is the two names of a rename, as typed and as words.
type pair struct {
	from, to           string
	fromWords, toWords []string
}

// variants lists every spelling once. The first of each wins.
func (p pair) variants() []Variant {
	var all []Variant
	for _, plural := range []bool{false, true} {
		for _, each := range p.styles() {
			all = append(all, p.spell(each, plural, false))
		}
	}
	all = p.addTyped(all)
	for _, each := range extraStyles() {
		all = append(all, p.spell(each, false, false), p.spell(each, true, true))
	}
	all = append(all, p.acronyms()...)
	seen := map[string]bool{}
	return slices.DeleteFunc(all, func(variant Variant) bool {
		repeated := seen[variant.From]
		seen[variant.From] = true
		return repeated || variant.From == variant.To
	})
}

// styles settles which one the lower-case form of a single word stands for.
func (p pair) styles() []style {
	styles := mainStyles()
	if len(p.fromWords) > 1 || len(p.toWords) == 1 {
		return styles
	}
	styles[0] = snake()
	for _, own := range []style{kebab(), camel()} {
		if own.join(p.toWords, false, capitalsIn(p.toWords)) == p.to {
			styles[0] = own
		}
	}
	return styles
}

func (p pair) spell(each style, plural, speculative bool) Variant {
	label := each.label
	if plural {
		label = "plural " + label
	}
	return Variant{From: each.join(p.fromWords, plural, nil), To: each.join(p.toWords, plural, nil), Label: label, Speculative: speculative}
}

// addTyped adds the pair as typed. It takes over from a style only where that
// would change nothing, or differs just by the new name's acronyms.
func (p pair) addTyped(all []Variant) []Variant {
	index := slices.IndexFunc(all, func(variant Variant) bool { return variant.From == p.from })
	if index < 0 {
		return append(all, Variant{From: p.from, To: p.to, Label: "as typed"})
	}
	styled := p.styles()[index%len(mainStyles())].join(p.toWords, false, capitalsIn(p.toWords))
	if all[index].To == p.from || styled == p.to && len(p.toWords) > 1 {
		all[index].To = p.to
	}
	return all
}

// acronyms spells the name with each choice of some words in capitals: WPShop, WP_Shop, shopID.
func (p pair) acronyms() []Variant {
	var found []Variant
	count := min(len(p.fromWords), maxAcronymWords)
	for choice := 1; choice < 1<<count; choice++ {
		chosen := map[string]bool{}
		for index, word := range p.fromWords[:count] {
			chosen[strings.ToLower(word)] = choice>>index&1 == 1
		}
		kept := maps.Clone(chosen)
		maps.Copy(kept, capitalsIn(p.toWords))
		for _, each := range append(mainStyles(), extraStyles()...) {
			if isCapitals(each.join(p.fromWords, false, chosen)) {
				continue
			}
			for _, plural := range []bool{false, true} {
				found = append(found, Variant{
					From: each.join(p.fromWords, plural, chosen), To: each.join(p.toWords, plural, kept), Label: "acronym", Speculative: true,
				})
			}
		}
	}
	return found
}

// capitalsIn finds the acronyms of a name. One typed wholly in capitals shows none.
func capitalsIn(words []string) map[string]bool {
	acronyms := map[string]bool{}
	if isCapitals(strings.Join(words, "")) {
		return acronyms
	}
	for _, word := range words {
		if isCapitals(word) {
			acronyms[strings.ToLower(word)] = true
		}
	}
	return acronyms
}
