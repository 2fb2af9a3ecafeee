package declared

import (
	"slices"
	"strings"
)

func oneOf(word, choices string) bool {
	for choice := range strings.FieldsSeq(choices) {
		if word == choice {
			return true
		}
	}
	return false
}

const (
	modifiers = "pub public private protected internal static readonly final abstract async export default unsafe override mut local"
	functions = "fn func function def"
	declarers = functions + " let const var val class struct enum trait interface type mod"
	// verbs come before a name that they only use.
	verbs = "return new echo print throw raise await yield go defer else case use import from goto delete del assert if while for switch match not impl extends implements"
)

func withoutModifiers(words []token) []token {
	for len(words) > 1 && oneOf(words[0].text, modifiers) {
		if len(words) > 2 && words[0].text == "pub" && words[1].text == "(" {
			words = words[1:]
		}
		words = words[1:]
	}
	return words
}

// opensNames reports whether a bracket starts a list of fields, constants or parameters.
func opensNames(statement []token, bracket string) bool {
	const longestHead = 12
	if len(statement) == 0 || len(statement) > longestHead {
		return false
	}
	words := withoutModifiers(statement)
	first, last := words[0].text, words[len(words)-1].text
	if bracket == "{" {
		return oneOf(last, "struct interface") || oneOf(first, "enum import")
	}
	isParameters := oneOf(first, functions) && (len(words) == 2 || len(words) == 3 && words[1].text == "(")
	return bracket == "(" && (isParameters || len(words) == 1 && oneOf(first, "const var"))
}

// declaredBy finds the name that a statement declares, if it declares one.
func declaredBy(statement []token, listsNames bool) (token, bool) {
	words := withoutModifiers(statement)
	if len(words) == 0 {
		return token{}, false
	}
	text := func(index int) string {
		if index < len(words) {
			return words[index].text
		}
		return ""
	}
	first := words[0]
	if oneOf(first.text, declarers) {
		if rest := withoutModifiers(words[1:]); len(rest) > 0 && isName(rest[0].text) {
			return rest[0], true
		}
	}
	if unquoted := strings.Trim(first.text, `"'`); unquoted != first.text {
		first.text = unquoted
		return first, oneOf(text(1), ": => =")
	}
	if oneOf(first.text, verbs) {
		return token{}, false
	}
	if variable, found := sigilled(words, listsNames || len(words) < len(statement)); found {
		return variable, true
	}
	switch {
	case !isName(first.text):
		return token{}, false
	case oneOf(text(1), ": := ="), text(1) == "?" && text(2) == ":", text(1) == "(" && oneOf(text(2), "{ :"):
		return first, true
	case listsNames:
		return first, !oneOf(text(1), "< > . ::") && text(1) != "as"
	case isName(text(1)) && (len(words) == 2 || oneOf(text(2), "= (")):
		return words[1], true
	}
	return token{}, false
}

// sigilled finds a PHP variable, after its type if it has one. With no value, it
// is declared only as a parameter or a property, where bare is true.
func sigilled(words []token, bare bool) (token, bool) {
	at := slices.IndexFunc(words, func(word token) bool {
		return word.text[0] == '$' || !isName(word.text) && !oneOf(word.text, `? | \ &`)
	})
	if at < 0 || words[at].text[0] != '$' {
		return token{}, false
	}
	if at == len(words)-1 {
		return words[at], bare
	}
	return words[at], words[at+1].text == "="
}
