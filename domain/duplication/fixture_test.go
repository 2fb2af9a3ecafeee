package duplication_test

import (
	"fmt"
	"hash/fnv"
	"slices"
	"strings"
	"testing"

	"homeboy/domain/corpus"
	"homeboy/domain/duplication"
	"homeboy/domain/finding"
	"homeboy/ports"
)

func classOf(word string) ports.TokenClass {
	switch {
	case strings.ContainsAny(word[:1], "()[]{}"):
		return ports.TokenBracket
	case word == "," || word == ";":
		return ports.TokenSeparator
	case slices.Contains([]string{"function", "if", "foreach", "as", "return", "array"}, strings.ToLower(word)):
		return ports.TokenKeyword
	case strings.ContainsAny(word[:1], "'0123456789"):
		return ports.TokenLiteral
	case strings.ContainsAny(word[:1], "=+-*.<>|"):
		return ports.TokenOperator
	}
	return ports.TokenName
}

// source fingerprints text whose tokens stand apart. A function runs from a line
// that starts with "function" to one that starts with "}".
func source(path string, parts ...string) *corpus.File {
	file := &corpus.File{Path: path, Fingerprint: ports.Fingerprint{Language: ports.LanguagePHP, Parsed: true}}
	var open ports.Function
	for i, line := range strings.Split(strings.Join(parts, "\n"), "\n") {
		words := strings.Fields(line)
		for at, word := range words {
			file.Tokens = append(file.Tokens, ports.Token{Hash: ports.TokenHash(word, classOf(word)), Line: uint32(i + 1)})
			if word == "(" && at > 0 && classOf(words[at-1]) == ports.TokenName {
				open.Calls = append(open.Calls, words[at-1])
			}
		}
		if strings.HasPrefix(line, "function") {
			open = ports.Function{Name: words[1], Lines: ports.LineRange{Start: i + 1}, TokenStart: len(file.Tokens) - 1}
		} else if strings.HasPrefix(line, "}") {
			open.Lines.End, open.TokenEnd = i+1, len(file.Tokens)
			open.Body = open.Lines
			if open.Lines.End-open.Lines.Start > 3 {
				open.Hash, open.StructuralHash = hashes(file.Tokens[open.TokenStart:])
			}
			file.Functions = append(file.Functions, open)
		}
	}
	return file
}

func hashes(body []ports.Token) (exact, structural uint64) {
	whole, blanked := fnv.New64(), fnv.New64()
	for _, token := range body {
		_, _ = fmt.Fprintln(whole, token.Hash)
		if token.Class() == ports.TokenName || token.Class() == ports.TokenLiteral {
			token.Hash = uint32(token.Class())
		}
		_, _ = fmt.Fprintln(blanked, token.Hash)
	}
	return whole.Sum64(), blanked.Sum64()
}

func function(name string, body ...string) string {
	return "function " + name + " ( ) {\n" + strings.Join(body, "\n") + "\n}"
}

// numbered repeats a line, with each # replaced by the line's number.
func numbered(line string, count int) string {
	lines := make([]string, count)
	for i := range lines {
		lines[i] = " " + strings.ReplaceAll(line, "#", fmt.Sprint(i))
	}
	return strings.Join(lines, "\n")
}

// steps gives lines of ten tokens each, like no others with another label.
func steps(label string, count int) string {
	return numbered(strings.ReplaceAll("@# = @call# ( @a , @b ) ++ ;", "@", label), count)
}

func describe(place finding.Place) string {
	return fmt.Sprintf("%s:%d-%d", place.File, place.StartLine, place.EndLine)
}

func find(files ...*corpus.File) []finding.Finding {
	findings, _ := duplication.Find(&corpus.Corpus{Files: files})
	return findings
}

func expect(t *testing.T, findings []finding.Finding, want ...string) {
	t.Helper()
	var got []string
	for _, found := range findings {
		line := string(found.Kind) + " " + describe(found.Place())
		for _, other := range found.Related {
			line += " " + describe(other)
		}
		got = append(got, line)
	}
	if !slices.Equal(got, want) {
		t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}
