package autofix_test

import (
	"testing"

	"homeboy/domain/autofix"
	"homeboy/domain/finding"
)

func TestHandlesKnowsEachWayOfFixing(t *testing.T) {
	for kind, want := range map[finding.Kind]bool{
		finding.MissingMethod: true, finding.StaleDocReference: true, finding.DuplicateFunction: true, finding.UnreferencedExport: false,
	} {
		if got := autofix.Handles(kind); got != want {
			t.Errorf("Handles(%s) = %t", kind, got)
		}
	}
}
