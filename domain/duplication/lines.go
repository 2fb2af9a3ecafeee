package duplication

import (
	"iter"
	"slices"
	"strings"

	"homeboy/ports"
)

// linesOf yields the tokens of each line that has any, with the index of the first.
func linesOf(tokens []ports.Token) iter.Seq2[int, []ports.Token] {
	return func(yield func(int, []ports.Token) bool) {
		start := 0
		for end := 1; end <= len(tokens); end++ {
			if end == len(tokens) || tokens[end].Line != tokens[start].Line {
				if !yield(start, tokens[start:end]) {
					return
				}
				start = end
			}
		}
	}
}

func countLines(tokens []ports.Token) (count int) {
	for range linesOf(tokens) {
		count++
	}
	return count
}

func isPunctuation(token ports.Token) bool {
	return token.Class() == ports.TokenBracket || token.Class() == ports.TokenSeparator
}

func onlyPunctuation(line []ports.Token) bool {
	for _, token := range line {
		if !isPunctuation(token) {
			return false
		}
	}
	return true
}

// signs holds the hashes of the tokens that tell data from logic.
type signs struct {
	comma, semicolon, colon, arrow, array, label, assign, bar, exit, declare uint32
	call, endCall, startBrace, endBrace, startIndex, endIndex                uint32

	leading, trailing, tags, deciding, computing, checks, loops, acting, cases, wrappers []uint32
	// errorCheck is the hash of Go's `if err != nil {`.
	errorCheck uint64
	// assertions is nil outside a file that holds tests.
	assertions map[uint32]bool
}

func newSigns() *signs {
	all := func(class ports.TokenClass, texts string) (hashes []uint32) {
		for text := range strings.FieldsSeq(texts) {
			hashes = append(hashes, ports.TokenHash(text, class))
		}
		return hashes
	}
	operator := func(text string) uint32 { return ports.TokenHash(text, ports.TokenOperator) }
	keyword := func(text string) uint32 { return ports.TokenHash(text, ports.TokenKeyword) }
	bracket := func(text string) uint32 { return ports.TokenHash(text, ports.TokenBracket) }
	var errorCheck []ports.Token
	for _, hash := range slices.Concat(all(ports.TokenKeyword, "if"), all(ports.TokenName, "err"), all(ports.TokenOperator, "!="),
		all(ports.TokenLiteral, "nil"), all(ports.TokenBracket, "{")) {
		errorCheck = append(errorCheck, ports.Token{Hash: hash})
	}
	return &signs{
		comma: ports.TokenHash(",", ports.TokenSeparator), semicolon: ports.TokenHash(";", ports.TokenSeparator),
		colon: operator(":"), arrow: operator("=>"), assign: operator("="), declare: operator(":="), bar: operator("|"),
		array: keyword("array"), label: keyword("case"), exit: keyword("return"),
		call: bracket("("), endCall: bracket(")"), startBrace: bracket("{"), endBrace: bracket("}"), startIndex: bracket("["), endIndex: bracket("]"),

		errorCheck: hashOf(errorCheck),

		wrappers:  all(ports.TokenName, "Ok Err Some"),
		cases:     all(ports.TokenName, "it test describe"),
		leading:   all(ports.TokenOperator, "-> ?-> . ?. ? : && || ?? +"),
		trailing:  all(ports.TokenOperator, ". && || ?? + = =>"),
		tags:      all(ports.TokenOperator, "< </ > />"),
		deciding:  all(ports.TokenOperator, "? ?? && || == === != !== <= >="),
		computing: all(ports.TokenOperator, "< > + - * / % ** // ^ | << >> ++ -- += -= *= /= %= .= |= &= ^= ??= <-"),
		checks:    all(ports.TokenKeyword, "if elseif elif guard"),
		loops:     all(ports.TokenKeyword, "for foreach while loop"),
		acting:    all(ports.TokenKeyword, "switch match and or instanceof unset delete del"),
	}
}

// isData reports a line that is an entry of a table, an argument, markup, a case label or brackets alone.
func (s *signs) isData(line []ports.Token) bool {
	first, last := line[0], line[len(line)-1]
	switch {
	case onlyPunctuation(line), s.setsEntry(line), s.isMarkup(line):
		return true
	case last.Hash == s.semicolon:
		return false
	case last.Hash == s.comma, first.Class() == ports.TokenLiteral, first.Hash == s.array, first.Hash == s.bar:
		return true
	case first.Hash == s.label:
		return last.Hash == s.colon
	case len(line) == 1:
		return first.Class() != ports.TokenKeyword
	}
	keyed := first.Class() == ports.TokenName && (line[1].Hash == s.colon || line[1].Hash == s.arrow)
	return keyed || s.isAttribute(line) || s.opensValue(line)
}

// isMarkup reports a line that starts or ends with part of a tag.
func (s *signs) isMarkup(line []ports.Token) bool {
	return slices.Contains(s.tags, line[0].Hash) || slices.Contains(s.tags, line[len(line)-1].Hash)
}

// continues reports a line that starts in the middle of an expression.
func (s *signs) continues(line []ports.Token) bool { return slices.Contains(s.leading, line[0].Hash) }

// runsOn reports a line that ends in the middle of an expression.
func (s *signs) runsOn(line []ports.Token) bool {
	last := line[len(line)-1].Hash
	return last == s.call || last == s.comma || last == s.startIndex || slices.Contains(s.trailing, last)
}

func (s *signs) assigns(line []ports.Token) bool {
	return slices.ContainsFunc(line, func(token ports.Token) bool { return token.Hash == s.assign || token.Hash == s.declare })
}

// setsEntry reports a table's entry that is written as a statement: `table['key'] = 'value';`.
func (s *signs) setsEntry(line []ports.Token) bool {
	const tail = 6 // [ key ] = value ;
	if len(line) <= tail {
		return false
	}
	end := line[len(line)-tail:]
	return end[0].Hash == s.startIndex && end[1].Class() == ports.TokenLiteral && end[3].Hash == s.assign &&
		end[4].Class() == ports.TokenLiteral && end[5].Hash == s.semicolon && line[0].Class() != ports.TokenKeyword
}

// opensValue reports a line that only starts a literal, such as `Point {` or `vec![`.
func (s *signs) opensValue(line []ports.Token) bool {
	last := line[len(line)-1].Hash
	return (last == s.startBrace || last == s.startIndex) && !slices.ContainsFunc(line, func(token ports.Token) bool {
		return token.Class() == ports.TokenKeyword || token.Hash == s.assign || token.Hash == s.arrow || token.Hash == s.call
	})
}

// isAttribute reports name="text", name={value} or {...rest}, as in JSX.
func (s *signs) isAttribute(line []ports.Token) bool {
	braced := line[len(line)-1].Hash == s.endBrace
	if len(line) < 3 || line[1].Hash != s.assign {
		return braced && line[0].Class() == ports.TokenBracket && line[1].Class() == ports.TokenOperator
	}
	return braced && line[2].Class() == ports.TokenBracket || len(line) == 3 && line[2].Class() == ports.TokenLiteral
}

// mix is the multiplier of the polynomial hashes of tokens and lines.
const mix = 0x9e3779b97f4a7c15

func hashOf(tokens []ports.Token) (hash uint64) {
	for _, token := range tokens {
		hash = (hash + uint64(token.Hash)) * mix
	}
	return hash
}
