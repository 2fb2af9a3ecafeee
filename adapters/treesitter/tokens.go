package treesitter

import (
	"strings"

	"homeboy/ports"
)

// FNV-1a, which unlike the runtime's hashes is the same in every process.
const (
	hashBasis = 14695981039346656037
	hashPrime = 1099511628211
)

// classOf sorts a leaf that the table gives no role.
func classOf(text string) ports.TokenClass {
	switch {
	case text == "," || text == ";":
		return ports.TokenSeparator
	case len(text) == 1 && strings.ContainsAny(text, "()[]{}"):
		return ports.TokenBracket
	case text != "" && isWordByte(text[0]):
		return ports.TokenKeyword
	}
	return ports.TokenOperator
}

func (w *walker) token(n node, class ports.TokenClass) {
	if w.muted == 0 {
		w.emit(n, ports.TokenHash(n.Text(), class))
	}
}

// plainToken takes a leaf without a role; known is its hash, if its text is fixed.
func (w *walker) plainToken(n node, known uint32) {
	text := n.Text()
	if w.muted > 0 || text == "" || text[0] <= ' ' && strings.TrimSpace(text) == "" {
		return
	}
	if known == 0 {
		known = ports.TokenHash(text, classOf(text))
	}
	if (text == "<" || text == ">") && n.Parent().Is("type_arguments", "type_parameters") {
		known = ports.TokenHash(text, ports.TokenBracket)
	}
	w.emit(n, known)
	// The grammar counts the blanks before the start of a JSX tag to that sign.
	if text[0] <= ' ' {
		w.tokens[len(w.tokens)-1].Line += uint32(strings.Count(text, "\n"))
	}
}

func (w *walker) emit(n node, hash uint32) {
	if w.untargeted > 0 {
		w.targetIgnores(n)
	}
	w.tokens = append(w.tokens, ports.Token{Hash: hash, Line: uint32(n.Line())})
}

// bodyHashes hashes tokens as they are, and with names and literals blanked.
func bodyHashes(tokens []ports.Token) (exact, structural uint64) {
	exact, structural = hashBasis, hashBasis
	for _, token := range tokens {
		exact = mix(exact, token.Hash)
		if class := token.Class(); class == ports.TokenName || class == ports.TokenLiteral {
			token.Hash = uint32(class)
		}
		structural = mix(structural, token.Hash)
	}
	return exact | 1, structural | 1
}

func mix(hash uint64, value uint32) uint64 {
	hash = (hash ^ uint64(value)) * hashPrime
	return hash ^ hash>>29
}
