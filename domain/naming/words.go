// Package naming spells a name in every style, and replaces those spellings in text.
package naming

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// split cuts a name at separators and changes of case. Words keep their letters as typed.
func split(name string) []string {
	var words []string
	for part := range strings.FieldsFuncSeq(name, func(r rune) bool { return strings.ContainsRune("-_.", r) || unicode.IsSpace(r) }) {
		start := 0
		for at := range part {
			if at > 0 && startsHump(part[:at], part[at:]) {
				words = append(words, part[start:at])
				start = at
			}
		}
		words = append(words, part[start:])
	}
	return words
}

// startsHump reports whether a change of case begins a word, as in getBasket and WPBasket.
func startsHump(before, word string) bool {
	previous, _ := utf8.DecodeLastRuneInString(before)
	first, size := utf8.DecodeRuneInString(word)
	second, _ := utf8.DecodeRuneInString(word[size:])
	return unicode.IsUpper(first) && (isLowerOrDigit(previous) || unicode.IsUpper(previous) && unicode.IsLower(second))
}

func isLowerOrDigit(r rune) bool { return unicode.IsLower(r) || unicode.IsDigit(r) }

// isWordPart counts a combining accent as part of its letter.
func isWordPart(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) }

func capitalise(word string) string {
	first, size := utf8.DecodeRuneInString(word)
	return string(unicode.ToUpper(first)) + strings.ToLower(word[size:])
}

func isCapitals(word string) bool {
	return word == strings.ToUpper(word) && word != strings.ToLower(word)
}

// pluralise adds its ending in lower case, so that ID becomes IDs.
func pluralise(word string) string {
	endsWith := func(endings ...string) bool {
		for _, ending := range endings {
			if strings.HasSuffix(strings.ToLower(word), ending) {
				return true
			}
		}
		return false
	}
	switch {
	case endsWith("s", "x", "sh", "ch"):
		return word + "es"
	case endsWith("y") && !endsWith("ay", "ey", "oy"):
		return word[:len(word)-1] + "ies"
	}
	return word + "s"
}

// style is a way to join words.
type style struct {
	label, separator string
	first, rest      func(string) string
}

func kebab() style { return style{"kebab", "-", strings.ToLower, strings.ToLower} }
func snake() style { return style{"snake_case", "_", strings.ToLower, strings.ToLower} }
func camel() style { return style{"camelCase", "", strings.ToLower, capitalise} }

func mainStyles() []style {
	return []style{
		kebab(), snake(),
		{"UPPER_SNAKE", "_", strings.ToUpper, strings.ToUpper},
		{"PascalCase", "", capitalise, capitalise},
		camel(),
		{"Display Name", " ", capitalise, capitalise},
	}
}

func extraStyles() []style {
	return []style{{"Pascal_Snake", "_", capitalise, capitalise}, {"Train-Case", "-", capitalise, capitalise}}
}

// join spells words. Those in acronyms are all capitals wherever the style would capitalise them.
func (s style) join(words []string, plural bool, acronyms map[string]bool) string {
	spelled := make([]string, len(words))
	for index, word := range words {
		spell := s.rest
		if index == 0 {
			spell = s.first
		}
		if acronyms[strings.ToLower(word)] && spell("ab") == "Ab" {
			word, spell = strings.ToUpper(word), func(word string) string { return word }
		}
		if plural && index == len(words)-1 {
			word = pluralise(word)
		}
		spelled[index] = spell(word)
	}
	return strings.Join(spelled, s.separator)
}
