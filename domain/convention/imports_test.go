package convention

import (
	"testing"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

func TestAStringNeedsNoImport(t *testing.T) {
	for class, want := range map[ports.TokenClass]bool{ports.TokenLiteral: false, ports.TokenName: true} {
		tokens := []ports.Token{{Hash: ports.TokenHash("fmt", class)}, {Hash: ports.TokenHash(".", ports.TokenOperator)}}
		facts := ports.Fingerprint{Language: ports.LanguageGo, References: []string{"fmt"}, Tokens: tokens}
		if got := needsImport(&corpus.File{Fingerprint: facts}, "fmt"); got != want {
			t.Errorf("token class %v: got %v, want %v", class, got, want)
		}
	}
}
