package duplication_test

import (
	"strings"
	"testing"
)

func TestABlockLeavesOutTheScrapsBesideACopiedFunction(t *testing.T) {
	file := func(label string) string {
		return strings.Join([]string{
			function("before", steps(label, 2), steps("end", 2)),
			function("copied", steps("s", 6)),
			function("after", steps("start", 2), steps(label, 2)),
		}, "\n")
	}
	a, b := source("a", file("a")), source("b", file("b"))
	for i := range a.Functions {
		a.Functions[i].Hash, a.Functions[i].StructuralHash = 0, 0
	}
	expect(t, find(a, b), "duplicate_block a:7-14 b:7-14", "duplicate_block b:7-14 a:7-14")
}

func TestABlockStartsWithAWholeLineAndCountsLinesOfCode(t *testing.T) {
	file := func(label string) string {
		return " " + label + " -> join ( ) ;\n" + steps("s", 3) + "\n\n\n" + steps("t", 3)
	}
	got := find(source("a", file("a")), source("b", file("b")))
	expect(t, got, "duplicate_block a:2-9 b:2-9", "duplicate_block b:2-9 a:2-9")
	if !strings.Contains(got[0].Description, "6 lines of code") {
		t.Errorf("got %q", got[0].Description)
	}
}

func TestATestMayRepeatAFewStepsButNotTen(t *testing.T) {
	for lines, want := range map[int]int{9: 0, 10: 1} {
		file := source("a", function("test", steps("s", lines), " wait ( ) ;", steps("s", lines)))
		file.Test = true
		if got := find(file); len(got) != want {
			t.Errorf("%d lines: got %v, want %d findings", lines, got, want)
		}
	}
}
