package duplication_test

import (
	"strings"
	"testing"
)

func TestHowMuchLogicACopiedFunctionNeeds(t *testing.T) {
	for name, test := range map[string]struct {
		body string
		want int
	}{
		"two steps":            {" a = trim ( x ) ;\n b = lower ( a ) ;\n return b ;", 2},
		"an early exit":        {" if ( a == 0 ) {\n return 0 ;\n }\n return round ( a ) ;", 2},
		"a lazy getter":        {" if ( this -> a == 0 ) {\n this -> a = make ( ) ;\n }\n return this -> a ;", 0},
		"values being moved":   {numbered("this -> a# = b# ;", 4), 0},
		"one step, many lines": {" Log . make (\n config (\n 'log'\n )\n ) ;\n return this ;", 0},
	} {
		t.Run(name, func(t *testing.T) {
			text := function("slug", test.body)
			if got := find(source("a", text), source("b", text)); len(got) != test.want {
				t.Errorf("got %v, want %d findings", got, test.want)
			}
		})
	}
}

func TestAShortBodyIsNearOnlyByTheLogicItKeeps(t *testing.T) {
	for body, want := range map[string]int{
		" if ( ok ) {\n return say ( '@ saved' ) ;\n }\n return say ( '@ failed' ) ;": 0,
		" out = @Schema ( db ) ;\n out -> show ( ) ;\n return 1 ;":                    0,
		" help ( '@' ) ;\n headers ( ) ;\n title ( ) ;\n form ( ) ;":                  0,
		" s = trim ( t ) ;\n s = replace ( s , '@' ) ;\n return lower ( s ) ;":        2,
		" s = t * '@' ;\n s = s + '@' ;\n return round ( s , '@' ) ;":                 2,
	} {
		file := func(label string) string { return function("slug", strings.ReplaceAll(body, "@", label)) }
		if got := find(source("a", file("a")), source("b", file("b"))); len(got) != want {
			t.Errorf("%s: got %v, want %d findings", body, got, want)
		}
	}
}

func TestARunNeedsStepsOrDenseOperations(t *testing.T) {
	chain := " query\n" + numbered("-> set# ( 'a' , 'b' , 'c' )", 8) + " ;"
	expect(t, find(source("a", chain), source("b", chain)))
	condition := " return ok\n" + numbered("|| a# == find ( b , c# , d )", 5) + " ;"
	expect(t, find(source("a", condition), source("b", condition)), "duplicate_block a:1-6 b:1-6", "duplicate_block b:1-6 a:1-6")
}

func TestAPlainConstructorAddsNothingToABlock(t *testing.T) {
	text := function("__construct", " parent ( a , b ) ;\n"+numbered("this -> a# = a# ;", 9))
	expect(t, find(source("a", text), source("b", text)))
}

func TestScrapsOfTwoFunctionsAreNoBlock(t *testing.T) {
	file := func(label string) string {
		return function(label, steps(label, 2), steps("s", 2)) + "\n" + function("second", steps("t", 2), steps(label, len(label)))
	}
	expect(t, find(source("a", file("a")), source("b", file("bb"))))
}
