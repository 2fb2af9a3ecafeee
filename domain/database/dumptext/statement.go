package dumptext

import (
	"fmt"
	"slices"
	"strings"
)

// token is a word, a quoted text or one sign.
type token struct {
	text string
	// lead is the space and the marks of versioned comments that come before.
	lead string
	// comment numbers the versioned comment that holds the token, or is 0.
	comment int
}

// name is what the token would name, or "".
func (t token) name() string {
	switch {
	case t.text == "":
	case t.text[0] == '`':
		return strings.ReplaceAll(t.text[1:len(t.text)-1], "``", "`")
	case isWord(t.text[0]):
		return t.text
	}
	return ""
}

type statement struct {
	tokens []token
	tail   string
	// hasRows marks an INSERT, whose rows are still to be read.
	hasRows bool
}

// at returns a token, or an empty one beyond either end.
func (s *statement) at(i int) token {
	if i < 0 || i >= len(s.tokens) {
		return token{}
	}
	return s.tokens[i]
}

// is reports whether these words stand in a row from i on.
func (s *statement) is(i int, words ...string) bool {
	for n, word := range words {
		if !strings.EqualFold(s.at(i+n).text, word) {
			return false
		}
	}
	return true
}

func (s *statement) isAny(i int, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return s.is(i, word) })
}

// past returns the place after these words if they stand at i, and else i.
func (s *statement) past(i int, words ...string) int {
	if s.is(i, words...) {
		return i + len(words)
	}
	return i
}

// itemEnd finds the comma or bracket that ends the list item that holds i.
func (s *statement) itemEnd(i int) int {
	for depth := 0; i < len(s.tokens); i++ {
		switch {
		case depth == 0 && s.isAny(i, ",", ")"):
			return i
		case s.is(i, "("):
			depth++
		case s.is(i, ")"):
			depth--
		}
	}
	return i
}

// created says what a CREATE makes, and where that word stands.
func (s *statement) created() (kind string, at int) {
	for i := 1; s.is(0, "CREATE") && i < len(s.tokens); i++ {
		if s.isAny(i, "TABLE", "VIEW", "TRIGGER", "DATABASE", "SCHEMA", "PROCEDURE", "FUNCTION", "EVENT") {
			return strings.ToUpper(s.tokens[i].text), i
		}
	}
	return "", 0
}

// isOne reports whether every server would see this one statement, or none. A
// server skips the comments of later versions, and what is left could be another.
func (s *statement) isOne() bool {
	first := s.tokens[0].comment
	return !slices.ContainsFunc(s.tokens, func(t token) bool {
		return t.text == ";" || first != 0 && t.comment != first ||
			t.comment != 0 && strings.Contains(t.text, "*/")
	})
}

// tunesRocksDB knows the statements that Percona's mysqldump puts around every dump.
func (s *statement) tunesRocksDB() bool {
	words := s.words()
	return s.at(0).comment != 0 && (s.isAny(0, "SELECT", "SET", "PREPARE") && strings.Contains(words, "@ROCKSDB_") ||
		words == "EXECUTE S" || words == "DEALLOCATE PREPARE S")
}

func (s *statement) words() string { return strings.ToUpper(bare(s.tokens)) }

func (s *statement) String() string {
	var text strings.Builder
	for _, t := range s.tokens {
		text.WriteString(t.lead)
		text.WriteString(t.text)
	}
	return strings.TrimSpace(text.String() + s.tail)
}

// bare spells tokens without versioned comments around them.
func bare(tokens []token) string {
	var text strings.Builder
	for _, t := range tokens {
		if strings.Contains(t.lead, "/") {
			t.lead = " "
		}
		text.WriteString(t.lead)
		text.WriteString(t.text)
	}
	return strings.TrimSpace(text.String())
}

func (s *statement) refuse() error { return refusal(bare(s.tokens)) }

// refusal quotes a statement only up to its first text, which may be a password.
func refusal(text string) error {
	if end := strings.IndexAny(text, `'"`); end > 0 {
		text = text[:end]
	}
	return fmt.Errorf("%.60q is not something that makes or fills the dump's own tables; "+
		"if this file is an SQL dump, remove that statement", strings.Join(strings.Fields(text), " "))
}
