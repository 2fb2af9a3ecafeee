package declared_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/declared"
)

func clashes(file, text string) []declared.Clash {
	return declared.Clashes(file, text, strings.ReplaceAll(text, "cart", "basket"))
}

func TestClashes(t *testing.T) {
	for _, test := range []struct {
		file, text string
		line       int
	}{
		{"a.rs", "struct A<'a> {\n pub(crate) cart: &'a u8,\n pub basket: u8,\n}", 3},
		{"a.rs", "fn f() {\n let mut cart = 1;\n let basket = 2;\n}", 3},
		{"a.rs", "struct A { cart: u8 }\nstruct B { basket: u8 }", 0},
		{"a.rs", "fn f() { let cart = 1; let cart = 2; }", 0},
		{"a.go", "type A struct {\n cart []int\n basket int\n}", 3},
		{"a.go", "func cart() {}\n\nfunc basket() {}", 3},
		{"a.go", "func (a *A) cart() {}\nfunc (b B) basket() {}", 0},
		{"a.go", "func (a *A) cart() {}\nfunc (a A) basket() {}", 2},
		{"a.go", "switch x {\ncase 1:\n cart := 1\ncase 2:\n basket := 1\n}", 0},
		{"a.php", "<?php\nclass A\n{\n private ?int $cart;\n public $basket = 1;\n}", 5},
		{"a.php", "<?php\nclass A {\n public function cart()\n {\n }\n static function basket() {}\n}", 6},
		{"a.php", "<?php\nclass A {\n private $cart;\n function basket() { f($cart, $basket); }\n}", 0},
		{"a.js", "function f(cart, basket) {}", 1},
		{"a.js", "class A {\n cart() {}\n async basket() {}\n}", 3},
		{"a.js", "cart();\nbasket();\nf(cart, basket);\nlet cart;\n// let basket;\n/*\nlet basket\n*/", 0},
		{"a.py", "class A:\n  def cart(self):\n    pass\n  def basket(self):\n    pass", 4},
		{"a.py", "def f():\n  cart = 1\ndef g():\n  basket = 1", 0},
		{"a.json", "{\"cart\": {},\r\n\"basket\": 2}", 2},
		{"a.yml", "a:\n  - cart: 1\n  - basket: 1\nb:\n  cart: 1\n  basket: 1", 6},
		{"a.toml", "[a]\ncart = 1\n[b]\nbasket = 1", 0},
		{"a.md", "cart: one\nbasket: two", 0},
	} {
		got := clashes(test.file, test.text)
		if len(got) != min(1, test.line) || len(got) == 1 && got[0].Second != test.line {
			t.Errorf("%s %q: got %v, want line %d", test.file, test.text, got, test.line)
		}
	}
}

func TestUnchangedTextNeverClashes(t *testing.T) {
	pieces := strings.Split("a|$a|func|pub|let|struct|-|:|=|(|)|{|}|[|,|\n| |\"|'|`|\\|/*|//|#|é", "|")
	rapid.Check(t, func(t *rapid.T) {
		file := rapid.SampledFrom([]string{"a.go", "a.php", "a.rs", "a.py", "a.yml"}).Draw(t, "file")
		text := strings.Join(rapid.SliceOf(rapid.SampledFrom(pieces)).Draw(t, "text"), "")
		if got := declared.Clashes(file, text, text); len(got) > 0 {
			t.Fatalf("got %v", got)
		}
	})
}
