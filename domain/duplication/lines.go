package duplication

import (
	"iter"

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
type signs struct{ comma, semicolon, colon, arrow, array, label uint32 }

func newSigns() signs {
	return signs{
		comma: ports.TokenHash(",", ports.TokenSeparator), semicolon: ports.TokenHash(";", ports.TokenSeparator),
		colon: ports.TokenHash(":", ports.TokenOperator), arrow: ports.TokenHash("=>", ports.TokenOperator),
		array: ports.TokenHash("array", ports.TokenKeyword), label: ports.TokenHash("case", ports.TokenKeyword),
	}
}

// isLogic is false for a line that is an entry of a table, an argument, a case label or brackets alone.
func (s signs) isLogic(line []ports.Token) bool {
	first, last := line[0], line[len(line)-1]
	switch {
	case onlyPunctuation(line):
		return false
	case last.Hash == s.semicolon:
		return true
	case last.Hash == s.comma, first.Class() == ports.TokenLiteral, first.Hash == s.array:
		return false
	case first.Hash == s.label:
		return last.Hash != s.colon
	case len(line) == 1:
		return first.Class() == ports.TokenKeyword
	}
	keyed := first.Class() == ports.TokenName && (line[1].Hash == s.colon || line[1].Hash == s.arrow)
	return !keyed
}

func (s signs) logicLines(tokens []ports.Token) (count int) {
	for _, line := range linesOf(tokens) {
		if s.isLogic(line) {
			count++
		}
	}
	return count
}

// mix is the multiplier of the polynomial hashes of tokens and lines.
const mix = 0x9e3779b97f4a7c15

func hashOf(tokens []ports.Token) (hash uint64) {
	for _, token := range tokens {
		hash = (hash + uint64(token.Hash)) * mix
	}
	return hash
}
