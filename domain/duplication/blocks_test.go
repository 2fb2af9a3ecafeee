package duplication_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

func TestACopyIsFoundWholeWhereverItLies(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		lines := rapid.IntRange(5, 60).Draw(r, "lines")
		file := func(label string) (*corpus.File, string) {
			before := rapid.IntRange(1, 40).Draw(r, "before "+label)
			return source(label, numbered(label+"#", before), steps("s", lines), steps(label, 2)), fmt.Sprintf("%s:%d-%d", label, before+1, before+lines)
		}
		a, inA := file("a")
		b, inB := file("b")
		got := find(a, b)
		if len(got) != 2 || describe(got[0].Place()) != inA || describe(got[0].Related[0]) != inB || describe(got[1].Place()) != inB {
			r.Fatalf("got %v, want %s and %s", got, inA, inB)
		}
	})
}

func TestThreeCopiesAreOneGroup(t *testing.T) {
	file := func(label string) *corpus.File { return source(label, function(label, steps("s", 8))) }
	expect(t, find(file("a"), file("b"), file("c")),
		"duplicate_block a:2-10 b:2-10 c:2-10", "duplicate_block b:2-10 a:2-10 c:2-10", "duplicate_block c:2-10 a:2-10 b:2-10")
}

func TestAShorterCopyDoesNotSplitALongerOne(t *testing.T) {
	long := steps("s", 9) + "\n" + steps("m", 6) + "\n" + steps("e", 9)
	expect(t, find(source("a", long), source("b", long), source("c", steps("m", 6))),
		"duplicate_block a:1-24 b:1-24", "duplicate_block b:1-24 a:1-24", "duplicate_block c:1-6 a:10-15 b:10-15")
}

func TestABlockIsNotRepeatedForADuplicateFunction(t *testing.T) {
	body := steps("s", 8)
	expect(t, find(source("a", function("slug", body)), source("b", function("slug", body)), source("c", function("renamed", body))),
		"duplicate_function a:1-10 b:1-10", "duplicate_function b:1-10 a:1-10", "duplicate_block c:2-10 a:2-10 b:2-10")
}

func TestWhatIsNoBlock(t *testing.T) {
	for name, text := range map[string]string{
		"49 tokens":    steps("s", 4) + "\n a = b + c + d ++ ;",
		"four lines":   numbered("a# = f ( b , c , d , e , g , h , i , j ) ;", 4),
		"getters":      numbered("\nfunction get# ( ) {\n return this -> field# ;\n}", 9),
		"50,000 zeros": numbered("0 , 0 , 0 , 0 , 0 ,", 10_000),
	} {
		t.Run(name, func(t *testing.T) { expect(t, find(source("a", text), source("b", text))) })
	}
}

func TestACopiedTableIsABlock(t *testing.T) {
	table := numbered("'code#' => 'country#' ,", 20)
	expect(t, find(source("a", table), source("b", table)), "duplicate_block a:1-20 b:1-20", "duplicate_block b:1-20 a:1-20")
}

func TestLanguagesDoNotShareBlocks(t *testing.T) {
	other := source("b", steps("s", 8))
	other.Language = ports.LanguageGo
	expect(t, find(source("a", steps("s", 8)), other))
}

func TestEachOfManyCopiesHasOneFindingOfBoundedSize(t *testing.T) {
	var files []*corpus.File
	for i := range 500 {
		files = append(files, source(fmt.Sprint(i), steps("s", 20)))
	}
	findings := find(files...)
	if len(findings) != len(files) {
		t.Fatalf("got %d findings", len(findings))
	}
	for _, found := range findings {
		if len(found.Related) != 20 {
			t.Fatalf("%s has %d other places", found.File, len(found.Related))
		}
	}
}
