package testmap

import (
	"strings"

	"homeboy/ports"
)

// Assertions gives the hashes of the tokens by which a file's tests state what they expect.
func Assertions(file *ports.Fingerprint) map[uint32]bool {
	hashes := map[uint32]bool{ports.TokenHash("assert", ports.TokenKeyword): true}
	for _, name := range file.References {
		if isAssertion(name, file.Language) {
			hashes[ports.TokenHash(name, ports.TokenName)] = true
		}
	}
	return hashes
}

func isAssertion(name string, language ports.Language) bool {
	switch name {
	case "Fatal", "Fatalf", "Errorf", "require":
		return language == ports.LanguageGo
	case "expect":
		// Rust's takes a value out of a result.
		return language != ports.LanguageRust
	}
	return strings.HasPrefix(name, "assert") || strings.HasPrefix(name, "XCTAssert") || name == "should"
}
