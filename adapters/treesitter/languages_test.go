//go:build cgo

package treesitter_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"homeboy/adapters/treesitter"
	"homeboy/ports"
)

// outline is what a sample must yield, with one string for each declaration.
type outline struct {
	functions, types, items, imports []string
	referenced, unreferenced         string
}

func outlineFunction(f ports.Function) string {
	words := append([]string{strings.TrimPrefix(f.Owner+"."+f.Name, ".") + "(" + strings.Join(f.Parameters, ",") + ")", string(f.Visibility)}, f.Modifiers...)
	for i, set := range []bool{f.Exported, f.Override, f.Decorated, f.Test, f.Hash != 0} {
		if set {
			words = append(words, []string{"exported", "override", "decorated", "test", "hashed"}[i])
		}
	}
	for _, name := range f.UnusedParameters {
		words = append(words, "unused:"+name)
	}
	return strings.Join(words, " ")
}

func outlineEach[T any](values []T, describe func(T) string) []string {
	var lines []string
	for _, value := range values {
		lines = append(lines, strings.Join(strings.Fields(describe(value)), " "))
	}
	return lines
}

func checkOutline(t *testing.T, file, source string, want outline) ports.Fingerprint {
	t.Helper()
	got, err := treesitter.New().Fingerprint(t.Context(), file, []byte(source))
	if err != nil || len(got.SyntaxErrors) > 0 {
		t.Fatalf("error %v, syntax errors %v", err, got.SyntaxErrors)
	}
	compare := func(got, want []string) {
		t.Helper()
		if !slices.Equal(got, want) {
			t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	}
	compare(outlineEach(got.Functions, outlineFunction), want.functions)
	compare(outlineEach(got.Types, func(d ports.TypeDeclaration) string {
		return fmt.Sprintln(d.Kind, d.Name, d.Extends, d.Implements, d.Properties)
	}), want.types)
	compare(outlineEach(got.Items, func(i ports.Item) string {
		return fmt.Sprintf("%s %d-%d %s", i.Name, i.Lines.Start, i.Lines.End, map[bool]string{true: "test"}[i.Test])
	}), want.items)
	compare(outlineEach(got.Imports, func(i ports.Import) string {
		return fmt.Sprintln(i.Path, i.Name, i.Alias, map[bool]string{true: "exported"}[i.Exported])
	}), want.imports)
	for name := range strings.FieldsSeq(want.referenced) {
		if !slices.Contains(got.References, name) {
			t.Errorf("%s is not referenced", name)
		}
	}
	for name := range strings.FieldsSeq(want.unreferenced) {
		if slices.Contains(got.References, name) {
			t.Errorf("%s is referenced", name)
		}
	}
	return got
}

func TestRustOutline(t *testing.T) {
	got := checkOutline(t, "lib.rs", `pub use a::{b::{self, C as D}, e::*};
/// See dead.
struct S { #[serde(default = "mk")] a: u8 }
fn mk() -> u8 { 1 }
#[allow(dead_code)]
pub(crate) fn dead(a: u8, w: usize, b: u8, _c: u8) { println!("{a:w$} {{b}}", helper(x.b2)); }
trait T: U { fn m(&self, x: u8) -> u8 { 1 } }
impl<X> a::T<X> for &S<X> { fn m(&self, x: u8) -> u8 { 2 } }
impl S { pub async fn new(a: u8) -> S { S { a } } fn later(x: u8) { todo!() } }
#[get("/")] // Home.
fn route(r: R) { go() }
#[cfg(test)]
mod tests { fn fixture() {} #[tokio::test] fn works() {} }
`, outline{
		functions: []string{
			"mk() private", "dead(a,w,b,_c) protected unused:b", "T.m(x) private", "S.m(x) public override",
			"S.new(a) public async exported", "S.later(x) private", "route(r) private decorated", "fixture() private test", "works() private test",
		},
		types:      []string{"struct S [] [a]", "trait T [U] []", "impl S [a::T] []", "impl S [] []"},
		items:      []string{"S 2-3", "mk 4-4", "dead 5-6", "T 7-7", "S 8-8", "S 9-9", "route 10-11", "tests 12-13 test"},
		imports:    []string{"a::b exported", "a::b::C D exported", "a::e::* exported"},
		referenced: "mk helper", unreferenced: "dead later",
	})
	if want := []ports.DeadCodeMarker{{Item: "dead", Line: 5, Type: "allow_dead_code"}}; !slices.Equal(got.DeadCodeMarkers, want) {
		t.Errorf("markers are %v", got.DeadCodeMarkers)
	}
	if !slices.Contains(got.Calls, "helper") {
		t.Errorf("the call inside a macro is not among %v", got.Calls)
	}
}

func TestPythonOutline(t *testing.T) {
	checkOutline(t, "shop.py", `import os.path as p
from .a import b as c, d
__all__ = ["listed"]
def listed(a, b, c, *rest, **more):
    """dead

    More words.
    """
    return show(f"{a!r}", b=x.c)
@app.route("/")
def view(request): return 1
class A(B, C, metaclass=M):
    size: int = 1
    def __exit__(self, kind): close()
    def save(self, force): super().save(True)
    @staticmethod
    async def _make(x): return 1
    def dead(self, x):
        "Later."
        raise NotImplementedError
    def all(self, x): return t % locals()
    def has(self, x): return False
`, outline{
		functions: []string{
			"listed(a,b,c,rest,more) public exported unused:b unused:c", "view(request) public exported decorated",
			"A.__exit__(kind) public exported override", "A.save(force) public exported override",
			"A._make(x) private async static unused:x", "A.dead(x) public exported", "A.all(x) public exported", "A.has(x) public exported",
		},
		types:      []string{"class A B [C] [size]"},
		items:      []string{"listed 4-9", "view 10-11", "A 12-22"},
		imports:    []string{"os.path p", ".a b c", ".a d"},
		referenced: "listed show", unreferenced: "dead _make",
	})
}

func TestModuleOutline(t *testing.T) {
	checkOutline(t, "page.jsx", `import a, {b as c} from "x";
export * from "./all";
const Row = ({id}, spare) => <td>{id}</td>;
const pack = (a, b = a) => ({b}), limit = 3;
function listed() { return [arguments, <Row/>] }
export const same = x => 1;
export default function Page() {}
class K extends L { size = 1; #hide = () => {}; static async go(n) { super.go() } }
export {listed};
`, outline{
		functions: []string{
			"Row(,spare) private unused:spare", "pack(a,b) private", "listed() public exported", "same(x) public exported unused:x",
			"Page() public exported", "K.#hide() private", "K.go(n) public async static exported override",
		},
		types:      []string{"class K L [] [size]"},
		items:      []string{"Row 3-3", "pack 4-4", "limit 4-4", "listed 5-5", "same 6-6", "Page 7-7", "K 8-8"},
		imports:    []string{"x default a", "x b c", "./all * exported"},
		referenced: "Row Page", unreferenced: "pack listed same #hide",
	})
}

func TestCommonJSOutline(t *testing.T) {
	got := checkOutline(t, "lib.js", `const {a, b: c} = require("./x");
function short() {}
function renamed() {}
function hidden() { on({ event(e) { go() } }) }
T.prototype.walk = function (n) { go() };
exports.direct = () => {};
module.exports = { short, other: renamed, inline() {} };
`, outline{
		functions: []string{
			"short() public exported", "renamed() public exported", "hidden() private", "(anonymous).event(e) public",
			"T.walk(n) public exported unused:n", "direct() public exported", "inline() public exported",
		},
		items:      []string{"short 2-2", "renamed 3-3", "hidden 4-4", "walk 5-5", "direct 6-6"},
		imports:    []string{"./x a", "./x b c"},
		referenced: "renamed a", unreferenced: "short hidden direct inline walk",
	})
	if got.Tokens[0].Line != 2 {
		t.Errorf("a require gives tokens, from line %d", got.Tokens[0].Line)
	}
}

func TestTypeScriptOutline(t *testing.T) {
	for _, file := range []string{"a.ts", "a.tsx"} {
		checkOutline(t, file, `import q = require("q");
interface I extends J<K> { m(a: string): void; p: number }
export abstract class A extends B<T> implements I {
  constructor(private a: string, b?: number) { super() }
  @Get() protected list(x: X) { go() }
  override m(a: string) { go() }
  private spare = (this: A, n: number) => 1;
}
export function over(a: string): void;
export function over(a: any) { go(a) }
const handler: Handler = (event) => 1;
type T = { f(): void };
`, outline{
			functions: []string{
				"I.m(a) public exported", "A.constructor(a,b) public exported unused:b", "A.list(x) protected decorated",
				"A.m(a) public exported override", "A.spare(n) private unused:n", "over(a) public exported", "handler(event) private", "(anonymous).f() public",
			},
			types:        []string{"interface I [J] [p]", "class A B [I] []"},
			items:        []string{"I 2-2", "A 3-8", "over 10-10", "handler 11-11", "T 12-12"},
			imports:      []string{"q q"},
			unreferenced: "over spare handler",
		})
	}
}

func TestGoTemplatesCallMethods(t *testing.T) {
	checkOutline(t, "page.go", "package p\nconst page = `a.Text {{printf \"%q\" .Cart.Total}}`\nfunc check(t *testing.T) { run() }\n", outline{
		functions: []string{"check(t) private"}, items: []string{"page 2-2", "check 3-3"}, referenced: "Cart Total", unreferenced: "Text",
	})
}

func TestSwiftOutline(t *testing.T) {
	checkOutline(t, "View.swift", `import UIKit
public final class V: UIView, P {
  var size = 1
  override func draw(_ rect: CGRect) { go() }
  @objc private func tap(sender: Any) { go() }
  private static func label(for id: Int, size: Int) -> String { return text("a \(id)", size: self.size) }
}
protocol P { func m(a: Int) }
public extension V: Q {
  static func == (l: V, r: V) -> Bool { true }
  func later(x: Int) { fatalError("no") }
  func path(extension: String) { add(`+"`extension`"+`) }
}
`, outline{
		functions: []string{
			"V.draw(rect) protected override", "V.tap(sender) private decorated", "V.label(id,size) private static unused:size",
			"P.m(a) protected", "V.==(l,r) public static exported override", "V.later(x) public exported", "V.path(extension) public exported",
		},
		types:      []string{"class V UIView [UIView P] [size]", "interface P [] []", "impl V [Q] []"},
		items:      []string{"V 2-7", "P 8-8", "V 9-13"},
		imports:    []string{"UIKit"},
		referenced: "text", unreferenced: "label later",
	})
}

func TestASignThatStartsALineOfJSXIsOnThatLine(t *testing.T) {
	got, err := treesitter.New().Fingerprint(t.Context(), "a.jsx", []byte("const a = <p>\n  {b}\n\n</p>;\n"))
	if err != nil {
		t.Fatal(err)
	}
	at := slices.IndexFunc(got.Tokens, func(token ports.Token) bool { return token.Hash == ports.TokenHash("</", ports.TokenOperator) })
	if at < 0 || got.Tokens[at].Line != 4 {
		t.Errorf("the closing tag is token %d of %v", at, got.Tokens)
	}
}

func TestSyntaxNewerThanTheGrammarsIsRead(t *testing.T) {
	for file, source := range map[string]string{
		"a.go":    "package a\nfunc f(size int) *int { return new(size + 1) }\nfunc last() {}\n",
		"a.ts":    "export type * from './a';\ntype Fee = import('./b').Order['fees'][number];\nfunction last() {}\n",
		"a.swift": "protocol P: ~Copyable {}\nfunc f(job: sending Job) { nonisolated(unsafe) let a = job; resume(returning: ()) }\nfunc last() {}\n",
	} {
		got, err := treesitter.New().Fingerprint(t.Context(), file, []byte(source))
		if err != nil || len(got.SyntaxErrors) > 0 {
			t.Fatalf("%s: error %v, syntax errors %v", file, err, got.SyntaxErrors)
		}
		if last := got.Functions[len(got.Functions)-1]; last.Name != "last" || last.Lines.Start != 3 || len(got.Functions[0].UnusedParameters) > 0 {
			t.Errorf("%s: got %+v", file, got.Functions)
		}
	}
}
