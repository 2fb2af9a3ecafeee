package changelog

import (
	"slices"
	"strings"

	"homeboy/domain/fault"
)

// Type is the kind of an entry, which decides its subsection. The zero Type has none.
type Type string

// The types.
const (
	Breaking   Type = "breaking"
	Added      Type = "added"
	Changed    Type = "changed"
	Deprecated Type = "deprecated"
	Removed    Type = "removed"
	Fixed      Type = "fixed"
	Security   Type = "security"
	Refactored Type = "refactored"
	Docs       Type = "docs"
	Chore      Type = "chore"
)

// TypeNames lists the types in the order of their subsections.
func TypeNames() []string {
	var names []string
	for _, kind := range []Type{Breaking, Added, Changed, Deprecated, Removed, Fixed, Security, Refactored, Docs, Chore} {
		names = append(names, string(kind))
	}
	return names
}

// ParseType reads a type or an alias of one, in any case.
func ParseType(text string) (Type, error) {
	if kind := typeOf(text); kind != "" {
		return kind, nil
	}
	return "", fault.Invalid("type", "unknown type of entry %q", text).Hint("Use one of: %s.", strings.Join(TypeNames(), ", "))
}

func typeOf(title string) Type {
	name := strings.ToLower(strings.TrimSpace(title))
	if slices.Contains(TypeNames(), name) {
		return Type(name)
	}
	return map[string]Type{"refactor": Refactored, "feature": Added, "fix": Fixed, "other": Changed}[name]
}

// kindOf reads the name that a changelog gives a type, such as "Bug fixes" or "Tweak".
func kindOf(name string) Type {
	const mostWords = 4
	words := strings.Fields(wordsOf(name))
	if len(words) > mostWords || slices.Contains(words, "contributors") || slices.Contains(words, "log") {
		return ""
	}
	for _, known := range typeWords() {
		if slices.ContainsFunc(words, func(word string) bool { return among(known.words, word) }) {
			return known.kind
		}
	}
	return ""
}

type naming struct {
	kind  Type
	words string
}

// typeWords lists the words that name each type. Of two in a name, the earlier type counts.
func typeWords() []naming {
	return []naming{
		{Breaking, "breaking incompatible"},
		{Security, "security"},
		{Deprecated, "deprecated deprecation deprecate"},
		{Removed, "removed removal remove"},
		{Docs, "doc documentation"},
		{Chore, "chore maintenance internal dev developer development dependency dependencies deps tooling build ci test"},
		{Fixed, "fix fixe fixed bug bugfix bugfixe hotfix patch"},
		{Added, "add added addition new feat feature"},
		{Refactored, "refactor refactored refactoring"},
		{Changed, "change changed enhancement enhanced improve improved improvement tweak tweaked update updated other misc miscellaneous"},
	}
}

func among(names, word string) bool {
	return slices.ContainsFunc(strings.Fields(names), func(name string) bool { return word == name || word == name+"s" })
}

// takes reports whether any entry of a type may go under a name. One that also
// names a topic, as "Translation updates" does, is only for entries on that topic.
func takes(name string, kind Type) bool {
	if kindOf(name) != kind {
		return false
	}
	if !slices.Contains([]Type{Added, Changed, Fixed, Removed, Deprecated}, kind) {
		return true
	}
	const filler = "and or what s is all the general notable minor small various further more issue problem error resolved functionality user facing"
	topic := func(word string) bool { return kindOf(word) == "" && !among(filler, word) }
	// A code such as :rocket: is an emoji.
	words := slices.DeleteFunc(strings.Fields(name), func(word string) bool { return word[0] == ':' && strings.HasSuffix(word, ":") })
	return !slices.ContainsFunc(strings.Fields(wordsOf(strings.Join(words, " "))), topic)
}

func (t Type) title() string { return strings.ToUpper(string(t[:1])) + string(t[1:]) }

// rank is -1 for the zero Type.
func (t Type) rank() int { return slices.Index(TypeNames(), string(t)) }
