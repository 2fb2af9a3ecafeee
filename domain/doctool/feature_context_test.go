package doctool

import (
	"fmt"
	"strings"
	"testing"
)

func TestCommentAbove(t *testing.T) {
	for text, want := range map[string]string{
		"/// Pays\n/// in full.\n#[derive(Debug)]\nHERE":    "Pays in full.",
		"x();\n/**\n * Pays.\n *\n * @since 1\n */\n  HERE": "Pays.",
		"# Pays.\r\n@decorated\r\nHERE":                     "Pays.",
		"// Far away.\n\nHERE":                              "",
		"x(); /* Its own. */\nHERE":                         "",
	} {
		if got := commentAbove(text, strings.Index(text, "HERE")); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestBlockFields(t *testing.T) {
	for text, want := range map[string]string{
		" {\n /// The id, {1}.\n #[serde(a, b)]\n pub(crate) id: u8,\n pub by: Map<A, B>,\n}\nfn x() {}": "[{id The id, {1}.} {by }]",
		" { Card(A, B), Cash { a: u8 }, Gift }":                                                          "[{Card } {Cash } {Gift }]",
		" {\n\t// Who.\n\tName string `json:\"a,b\"`\n}":                                                 "[{Name Who.}]",
		" {\n public int $n = 1;\n public function pay($a) {\n  $b = '}';\n }\n}":                        "[{n } {pay }]",
		`", {"a-b": 1, c: [1, 2]})`:                                                                      "[{a-b } {c }]",
		" no block":                                                                                      "[]",
	} {
		if got := fmt.Sprint(blockFields(text)); got != want {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}
