//go:build cgo

package flat

import (
	"context"
	"fmt"
	"strings"
	"testing"

	sitter "github.com/smacker/go-tree-sitter"
	"pgregory.net/rapid"
)

func samples() map[Grammar]string {
	script := "import {a as b} from 'c';\n/** é\n */\nexport class A extends B { m(x, ...y) { return `a${x}` + /r/g.test(y) } } // end\n"
	return map[Grammar]string{
		PHP: "<p>é</p>\n<?php\nnamespace A;\nuse B\\{C, D as E};\n/**\n * Doc é * / **/\nfinal class F extends G {\n\t// note\n" +
			"\tpublic function m(int $a = 1, &...$b): ?int { /* x */ if ($a): ?> <b>/* x */</b> <?php endif;\n" +
			"\t\treturn \"a /* $a */ {$b[0]}\" . 'its' . <<<T\n  /* x */ $a\n  T; } # end\n}\n" + strings.Repeat(" ", 300) + "f(1 / 2);",
		Go:         "package a\n\nimport \"fmt\"\n\n/* é\n*/\n// F does.\nfunc (r *R[T]) F(a, b int) error {\n\tfmt.Println(`x\ny`, \"/* a */\", a/b)\n\treturn nil\n}\n",
		Rust:       "use a::{b, c};\n/// Doc\n#[test]\npub fn f<'a>(x: &'a str) -> u8 { /* a /* b */ */ m!(r#\"x\"#); 1 }\n",
		JavaScript: script + "const v = <a b=\"c\"> /* t */ {x}</a>\n",
		TypeScript: script + "interface I<T> { m(a?: T): void }\n",
		TSX:        script + "const v = <a b={1 as T}>t</a>\n",
		Python:     "import a.b\n@d\nclass A(B):\n    def m(self, *x):\n        # é\n        return f'{x}' + \"\"\"a\nb\"\"\"\n",
		Swift:      "import A\n/* é */\nstruct S: P {\n  func m(_ a: Int) -> String { return \"a\\(a)\" }\n}\n",
	}
}

const nodeFormat = "%d %s field=%s bytes=%d-%d line=%d named=%t missing=%t broken=%t\n"

func describePlain(out *strings.Builder, cursor *sitter.TreeCursor, depth int) {
	n := cursor.CurrentNode()
	fmt.Fprintf(out, nodeFormat, depth, n.Type(), cursor.CurrentFieldName(), n.StartByte(), n.EndByte(),
		n.StartPoint().Row+1, n.IsNamed(), n.IsMissing(), n.HasError())
	if cursor.GoToFirstChild() {
		for more := true; more; more = cursor.GoToNextSibling() {
			describePlain(out, cursor, depth+1)
		}
		cursor.GoToParent()
	}
}

func describeFlat(out *strings.Builder, n Node, depth int) {
	fmt.Fprintf(out, nodeFormat, depth, n.Kind(), n.FieldName(), n.Start(), n.End(), n.Line(), n.Named(), n.Missing(), n.Broken())
	var previous Node
	for child := range n.Children() {
		if child.Parent() != n || child.Previous() != previous {
			out.WriteString("wrong relatives\n")
		}
		describeFlat(out, child, depth+1)
		previous = child
	}
	if n.Last() != previous {
		out.WriteString("wrong last child\n")
	}
}

func newParser(t *testing.T) *Parser {
	t.Helper()
	parser, err := NewParser()
	if err != nil {
		t.Fatal(err)
	}
	return parser
}

func TestFlatTreeMatchesThePlainWalk(t *testing.T) {
	parser := newParser(t)
	for grammar, sample := range samples() {
		vocabulary := grammar.Vocabulary()
		rapid.Check(t, func(rt *rapid.T) {
			vocabulary := *vocabulary
			if rapid.Bool().Draw(rt, "without the shortcut") {
				vocabulary.table = nil
			}
			// Cutting a piece out breaks the syntax, or the UTF-8, in every way.
			from := rapid.IntRange(0, len(sample)).Draw(rt, "from")
			source := sample[:from] + sample[rapid.IntRange(from, len(sample)).Draw(rt, "to"):]

			var want, got strings.Builder
			plain, err := sitter.ParseCtx(context.WithoutCancel(rt.Context()), []byte(source), grammar.language())
			if err != nil {
				rt.Fatal(err)
			}
			describePlain(&want, sitter.NewTreeCursor(plain), 0)
			root, err := parser.Parse(grammar, &vocabulary, source)
			if err != nil {
				rt.Fatal(err)
			}
			describeFlat(&got, root, 0)
			if got.String() != want.String() {
				rt.Fatalf("%q gives\n%s\nwant\n%s", source, &got, &want)
			}
		})
	}
}

func TestShortcutParsesCleanSourceAlone(t *testing.T) {
	for grammar, sample := range samples() {
		if !grammar.takesShortcut() {
			continue
		}
		parser := newParser(t)
		root, err := parser.Parse(grammar, grammar.Vocabulary(), sample)
		if err != nil || root.Broken() || parser.runtimeParses != 0 {
			t.Errorf("grammar %d: error %v, %d parses by the runtime", grammar, err, parser.runtimeParses)
		}
	}
}

func TestAnErrorAfterManyChoicesEndsTheShortcut(t *testing.T) {
	// Each else could belong to either if, so there are 2^500 readings to reject.
	source := "<?php " + strings.Repeat("if ($a) if ($b) f(); else g();\n", 500) + "} function last() {}"
	root, err := newParser(t).Parse(PHP, PHP.Vocabulary(), source)
	if err != nil || !root.Broken() || root.Last().Field("name").Text() != "last" {
		t.Errorf("error %v, last node %q", err, root.Last().Text())
	}
}

func TestLimitsRefuseAndLeaveTheParserSound(t *testing.T) {
	parser, vocabulary := newParser(t), PHP.Vocabulary()
	for want, source := range map[string]string{
		"levels deep":   "<?php " + strings.Repeat("(", 2*maxDepth) + "1" + strings.Repeat(")", 2*maxDepth) + ";",
		"too much work": "<?php " + strings.Repeat("/* ", 100_000),
		"or memory":     "<?php " + strings.Repeat("$a;", 2<<20),
	} {
		if _, err := parser.Parse(PHP, vocabulary, source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		root, err := parser.Parse(PHP, vocabulary, "<?php function f() {}")
		if err != nil || root.Broken() || root.Last().Field("name").Text() != "f" {
			t.Errorf("the parse after %q is wrong: %v", want, err)
		}
	}
}
