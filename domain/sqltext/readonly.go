// Package sqltext inspects and quotes SQL in the dialect of MySQL and MariaDB.
package sqltext

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// CheckReadOnly says why text is not one statement that only reads, or returns nil.
func CheckReadOnly(text string) error {
	if strings.ContainsRune(text, 0) {
		return errors.New("it holds a NUL byte")
	}
	tokens, err := scan(text, `'"`)
	if err != nil {
		return err
	}
	if err := checkStatement(tokens); err != nil {
		return err
	}
	if err := checkEveryMode(text); err != nil {
		return fmt.Errorf("where a backslash does not escape a quote, %w; write a quote inside quotes by doubling it", err)
	}
	for _, paired := range doubleByteReadings(text) {
		if err := checkEveryMode(paired); err != nil {
			return fmt.Errorf("where a backslash or backtick is the end of a two-byte character, %w; use `homeboy db connect` for this query", err)
		}
	}
	return nil
}

// checkEveryMode allows for settings that cannot be seen from here, and move the end of
// a quote: ANSI_QUOTES, NO_BACKSLASH_ESCAPES, and the client's own reading of backticks.
func checkEveryMode(text string) error {
	for _, escaping := range []string{`'"`, `'`, ``, "'\"`"} {
		if err := checkOtherReading(text, escaping); err != nil {
			return err
		}
	}
	return nil
}

// doubleByteReadings gives the text as GBK, Big5 and Shift JIS see it, if one of
// their characters would take in a backslash or a backtick.
func doubleByteReadings(text string) (readings []string) {
	for _, leads := range []func(byte) bool{
		func(c byte) bool { return 0x81 <= c && c <= 0xfe },
		func(c byte) bool { return 0xa1 <= c && c <= 0xf9 },
		func(c byte) bool { return 0x81 <= c && c <= 0x9f || 0xe0 <= c && c <= 0xfc },
	} {
		read := []byte(text)
		for at := 1; at < len(read); at++ {
			if !leads(read[at-1]) || read[at] < '@' {
				continue
			}
			if read[at] == '\\' || read[at] == '`' {
				read[at] = read[at-1]
			}
			at++
		}
		if string(read) != text {
			readings = append(readings, string(read))
		}
	}
	return readings
}

func checkOtherReading(text, escaping string) error {
	tokens, err := scan(text, escaping)
	if errors.Is(err, errUnclosed) {
		// The unfinished statement is a syntax error, but those before it would run.
		for len(tokens) > 0 && !isEnd(tokens[len(tokens)-1]) {
			tokens = tokens[:len(tokens)-1]
		}
		if len(tokens) == 0 {
			return nil
		}
	} else if err != nil {
		return err
	}
	return checkStatement(tokens)
}

func isEnd(t token) bool { return t.text == ";" }

func checkStatement(tokens []token) error {
	for len(tokens) > 0 && isEnd(tokens[len(tokens)-1]) {
		tokens = tokens[:len(tokens)-1]
	}
	if len(tokens) == 0 {
		return errors.New("it holds no statement")
	}
	if slices.ContainsFunc(tokens, isEnd) {
		return errors.New("it holds more than one statement")
	}
	if !slices.ContainsFunc([]string{"SELECT", "SHOW", "DESCRIBE", "DESC", "EXPLAIN", "WITH"}, tokens[0].surely) {
		return errors.New("it does not start with SELECT, SHOW, DESCRIBE, DESC, EXPLAIN or WITH")
	}
	for at := 1; at < len(tokens); at++ {
		if writes(tokens, at) {
			return fmt.Errorf("it uses %s", tokens[at].text)
		}
	}
	return nil
}

// writes looks only for reserved words, which no bare name can be.
func writes(tokens []token, at int) bool {
	switch tokens[at].text {
	case "INTO", "DELETE", "DROP", "ALTER":
		return true
	case "CREATE":
		return !tokens[0].surely("SHOW")
	case "UPDATE":
		return !tokens[at-1].surely("FOR")
	case "INSERT", "REPLACE":
		isFunction := at+1 < len(tokens) && tokens[at+1].surely("(")
		return !isFunction
	}
	return false
}
