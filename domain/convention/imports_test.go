package convention

import (
	"testing"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

func TestAGoStringNeedsNoImport(t *testing.T) {
	for class, want := range map[ports.TokenClass]bool{ports.TokenLiteral: true, ports.TokenName: false} {
		facts := ports.Fingerprint{Language: ports.LanguageGo, Tokens: []ports.Token{{Hash: ports.TokenHash("fmt", class)}}}
		if got := onlyInGoStrings(&corpus.File{Fingerprint: facts}, "fmt"); got != want {
			t.Errorf("token class %v: got %v, want %v", class, got, want)
		}
	}
}
