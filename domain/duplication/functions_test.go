package duplication_test

import (
	"reflect"
	"strings"
	"testing"

	"homeboy/domain/corpus"
	"homeboy/domain/duplication"
	"homeboy/domain/finding"
	"homeboy/ports"
)

func TestScriptHashesMakeAGroupThatKeepsUtils(t *testing.T) {
	file := func(path string, hash uint64) *corpus.File {
		return &corpus.File{Path: path, Fingerprint: ports.Fingerprint{Functions: []ports.Function{{Name: "slug", Hash: hash, StructuralHash: 9}}}}
	}
	findings, groups := duplication.Find(&corpus.Corpus{Files: []*corpus.File{file("a.toy", 1), file("b.toy", 2), file("utils/text.toy", 1)}})
	expect(t, findings, "duplicate_function a.toy:0-0 utils/text.toy:0-0", "duplicate_function utils/text.toy:0-0 a.toy:0-0")
	want := []finding.DuplicateGroup{{FunctionName: "slug", CanonicalFile: "utils/text.toy", RemoveFrom: []string{"a.toy"}}}
	if !reflect.DeepEqual(groups, want) {
		t.Errorf("groups = %v", groups)
	}
}

func TestCopiesInOneFileOrInGeneratedFilesAreNoDuplicates(t *testing.T) {
	slug := function("slug", steps("s", 8))
	generated := source("b", slug)
	generated.Generated = true
	expect(t, find(source("a", slug, slug), generated))
}

func TestBodiesWithNothingToShareAreNoDuplicates(t *testing.T) {
	text := function("__construct", numbered("this -> a# = a# ;", 4)) + "\n" + function("kinds", " return [", " ONE ,", " TWO ,", " ] ;")
	expect(t, find(source("a", text), source("b", text)))
}

func TestNearDuplicates(t *testing.T) {
	loop := " @sum = 0 ;\n foreach ( @list as @item ) {\n @sum += @price ( @item , 2 ) ;\n }\n return @round ( @sum ) ;"
	for name, test := range map[string]struct {
		function, body string
		want           int
	}{
		"adapted logic":         {"total", loop, 2},
		"the same calls":        {"total", " @a = trim ( @in ) ;\n @b = lower ( @a ) ;\n return @b ;", 2},
		"a generic name":        {"run", loop, 0},
		"a constructor":         {"__construct", loop, 0},
		"a table":               {"labels", " return array (\n" + numbered("'@#' => __ ( '@' ) ,", 9) + "\n ) ;", 0},
		"a table with a branch": {"labels", " if ( fresh ) {\n" + numbered("msg [ '#' ] = '@' ;", 6) + "\n }\n return msg ;", 0},
		"fields being set":      {"fill", numbered("this -> @# = @# ;", 9), 0},
		"one chain of calls":    {"configure", " this\n" + numbered("-> set# ( '@' )", 5) + " ;", 0},
		"unrelated calls":       {"prepare", steps("@", 4), 0},
	} {
		t.Run(name, func(t *testing.T) {
			file := func(label string) *corpus.File {
				return source(label, function(test.function, strings.ReplaceAll(test.body, "@", label)))
			}
			if got := find(file("a"), file("b")); len(got) != test.want {
				t.Errorf("got %v, want %d findings", got, test.want)
			}
		})
	}
}

func TestRepeatWithinAFunctionIgnoresCaseBlanksAndBrackets(t *testing.T) {
	again := strings.Replace(strings.ToUpper(steps("s", 5)), "\n", "\n\n }\n", 1)
	expect(t, find(source("a", function("save", steps("s", 5), steps("x", 1), again, steps("y", 1), steps("s", 5)))),
		"intra_method_duplicate a:2-6 a:8-14")
}

func TestWhatIsNoRepeatWithinAFunction(t *testing.T) {
	entries := numbered("'key#' => 'value' ,", 8)
	expect(t, find(source("a",
		function("short", steps("s", 4), steps("x", 3), steps("s", 4)),
		function("table", entries, steps("y", 1), entries),
		function("monotone", numbered("next ( ) ;", 40)),
		function("first", steps("z", 6)), function("second", steps("z", 6)),
	)))
}

func TestWhatRepeatsByDesignIsNoDuplicate(t *testing.T) {
	slug := function("slug", steps("s", 8))
	expect(t, find(source("a", slug), source("tests/fixtures/a", slug)))
	expect(t, find(source("lang/en", steps("s", 12)), source("lang/de", steps("s", 12))))
	messages := numbered("'key#' => 'text#' ,", 40) + "\n" + slug
	expect(t, find(source("lang/en", messages), source("lang/de", messages)))
	traced := function("title", " if ( DEBUG )\n debug_log ( 'in' , 1 , 2 , 3 ) ;\n return this -> title ;")
	expect(t, find(source("a", traced), source("b", traced)))
}
