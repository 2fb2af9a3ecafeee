//go:build !cgo

package treesitter_test

import (
	"errors"
	"testing"

	"homeboy/adapters/treesitter"
	"homeboy/ports"
)

func TestABuildWithoutCgoSaysSo(t *testing.T) {
	fingerprinter := treesitter.New()
	_, err := fingerprinter.Fingerprint(t.Context(), "a.php", []byte("<?php"))
	if fingerprinter.Language("a.php") != ports.LanguagePHP || !errors.Is(err, ports.ErrNoParsers) {
		t.Errorf("got %v", err)
	}
}
