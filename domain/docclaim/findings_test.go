package docclaim

import "testing"

func TestAFileHasNotMovedIntoFixtures(t *testing.T) {
	if !onlyFixtures([]string{"testdata/ci.yml", "tests/fixtures/ci.yml"}) || onlyFixtures([]string{"testdata/ci.yml", "examples/ci.yml"}) {
		t.Error("a name must count as a fixture's only if no other file has it")
	}
}
