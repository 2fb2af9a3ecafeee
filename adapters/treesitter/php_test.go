//go:build cgo

package treesitter_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"homeboy/adapters/treesitter"
	"homeboy/ports"
)

func mustFingerprint(t *testing.T, path, source string) ports.Fingerprint {
	t.Helper()
	got, err := treesitter.New().Fingerprint(t.Context(), path, []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func same[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func each[T any](list []T, describe func(T) string) []string {
	var described []string
	for _, element := range list {
		described = append(described, describe(element))
	}
	return described
}

const cartClass = `<?php
    namespace Shop\Cart;
use Shop\{Item, Tax\Rate as R};
use function \Shop\total;
/** A cart. */
abstract class Cart extends \Shop\Base implements Countable, Shop\Saves {
	use Logs, Shop\Caches;
	private $items = [], $total;
	public function __construct(private int $id, $spare) { $this->items = []; }
	/** @deprecated */
	#[Pure]
	final public static function make(int $a, &...$rest): self
	{
		return new self($a, new class { function inner() {} });
	}
	abstract protected function save($to);
	PRIVATE function reset($how) { parent::reset(); }
}
trait Logs { function log($_level, $text) { throw new Exception(); } }
if (!function_exists('shop')) {
	function shop() {}
}
const LIMIT = 3;
`

func TestPHPDeclarations(t *testing.T) {
	got := mustFingerprint(t, "Cart.php", cartClass)
	same(t, "namespace", got.Namespace, `Shop\Cart`)
	same(t, "errors", got.SyntaxErrors, nil)
	same(t, "imports", each(got.Imports, func(i ports.Import) string { return fmt.Sprint(i.Path, " ", i.Alias, i.Lines) }),
		[]string{`Shop\Item {3 3}`, `Shop\Tax\Rate R{3 3}`, `Shop\total {4 4}`})
	same(t, "class", got.Types[0], ports.TypeDeclaration{
		Name: "Cart", Kind: ports.ItemClass, Visibility: ports.Public, Extends: `\Shop\Base`, Abstract: true,
		Implements: []string{"Countable", `Shop\Saves`, "Logs", `Shop\Caches`}, Traits: []string{"Logs", `Shop\Caches`},
		Properties: []string{"items", "total", "id"}, Lines: ports.LineRange{Start: 6, End: 18},
	})
	same(t, "functions", each(got.Functions, func(f ports.Function) string {
		return fmt.Sprintf("%s.%s %s %v %v unused%v", f.Owner, f.Name, f.Visibility, f.Modifiers, f.Parameters, f.UnusedParameters)
	}), []string{
		"Cart.__construct public [] [id spare] unused[spare]", "Cart.make public [final static] [a rest] unused[rest]",
		"(anonymous).inner public [] [] unused[]", "Cart.save protected [abstract] [to] unused[]",
		"Cart.reset private [] [how] unused[]", "Logs.log public [] [_level text] unused[]", ".shop public [] [] unused[]",
	})
	maker := got.Functions[1]
	same(t, "signature", maker.Signature, "final public static function make(int $a, &...$rest): self")
	same(t, "place", fmt.Sprint(maker.DocStart, maker.Lines, maker.Body, maker.Deprecated), "10 {12 15} {13 15} true")
	same(t, "items", each(got.Items, func(i ports.Item) string { return fmt.Sprintf("%s %s %v %t", i.Kind, i.Name, i.Lines, i.Conditional) }),
		[]string{"class Cart {5 18} false", "trait Logs {19 19} false", "function shop {21 21} true", "const LIMIT {23 23} false"})
}

func TestPHPCallbacksInEveryForm(t *testing.T) {
	for _, call := range []string{
		`add_action('init', 'run')`, `\add_filter("init", "run", 10, 2)`, `add_action('init', [$this, 'run'])`,
		`add_action('init', array(&$this, 'run'))`, `add_action('init', array(__CLASS__, 'run'))`,
		`add_action('init', 'Shop\Cart::run')`, `add_action('init', [Cart::class, /* why */ 'run',])`,
		`add_action('init', __NAMESPACE__ . '\\run')`, `add_action('init', $this->run(...))`,
		`$loader->add_action('init', $admin, 'run')`, `register_activation_hook(__FILE__, 'run')`,
		`register_block_type('a/b', ['render_callback' => 'run'])`, `add_menu_page('a', 'b', 'c', 'd', 'run')`,
	} {
		got := mustFingerprint(t, "a.php", "<?php "+call+";")
		same(t, call, got.HookCallbacks, []string{"run"})
		same(t, call+" refers", slices.Contains(got.References, "run"), true)
	}
}

func TestPHPHooksAndNames(t *testing.T) {
	got := mustFingerprint(t, "a.php", `<?php
add_action('init', 'boot'); register_post_type('book'); add_action($any, 'boot');
do_action('saved', 1); apply_filters("price_{$kind}", 2);
// load();
function load() { Shop\loadAll(); $a?->go(); call_user_func([$a, 'column_' . $b]); }`)
	same(t, "registrations", got.Registrations,
		[]ports.Registration{{Function: "add_action", Name: "init", Line: 2}, {Function: "register_post_type", Name: "book", Line: 2}})
	same(t, "hooks", got.Hooks, []ports.Hook{{Type: "action", Name: "saved", Line: 3}, {Type: "filter", Name: "price_{$kind}", Line: 3}})
	same(t, "calls", got.Functions[0].Calls, []string{"loadAll", "go", "call_user_func"})
	same(t, "prefixes", got.DynamicPrefixes, []string{"column_", "price_"})
	same(t, "load is referred to", slices.Contains(got.References, "load"), false)
}

func TestPHPUnusedParameters(t *testing.T) {
	for body, unused := range map[string]bool{
		`return $a;`: false, `return compact('a');`: false, `return compact(['b', "a"]);`: false, `return func_get_args();`: false,
		`echo "x $a";`: false, `echo "${a}";`: false, "echo <<<T\n{$a->b}\nT;": false, `return fn() => $a;`: false,
		`include 'view.php';`: false, `return $$name;`: false, `?><b><?= $a ?></b><?php `: false, `/* later */`: false,
		`return 1; // $a`: true, `return '$a';`: true, `return $ab->a;`: true, `return compact('b');`: true, `?> $a <?php `: true,
	} {
		got := mustFingerprint(t, "a.php", "<?php function f($a) {\n"+body+"\n}")
		same(t, body, len(got.Functions[0].UnusedParameters) == 1, unused)
	}
}

func TestPHPBodyHashes(t *testing.T) {
	const source = "<?php function f() {\n$a = g(1);\n?><b>one</b><?php\nreturn $a;\n}"
	function := func(from, to string) ports.Function {
		return mustFingerprint(t, "a.php", strings.ReplaceAll(source, from, to)).Functions[0]
	}
	original := function("", "")
	same(t, "spacing and comments", function("return", "\n// why\n  return").Hash, original.Hash)
	same(t, "other HTML", function("one", "two").Hash == original.Hash, false)
	same(t, "other names", function("$a", "$b").Hash == original.Hash, false)
	same(t, "other names, by structure", function("$a", "$b").StructuralHash, original.StructuralHash)
	same(t, "other structure", function("return", "echo").StructuralHash == original.StructuralHash, false)
	same(t, "a short body", function(";\n", ";").Hash, 0)
}

func TestPHPComments(t *testing.T) {
	got := mustFingerprint(t, "a.php", `<?php
// TODO: split
$a = 1; // FIXME not a whole line
/** TODO in a doc comment */
/*
 * Workaround for a bug
 */
# homeboy:ignore unused_parameter, god_file -- on purpose

/** @codeCoverageIgnore */
function f($a) { g(); } // homeboy:ignore todo_marker
echo '// TODO in a string';`)
	same(t, "comments", got.Comments, []ports.Comment{{Text: "TODO: split", Line: 2}, {Text: "Workaround for a bug", Line: 6}})
	same(t, "ignores", got.Ignores, []ports.Ignore{
		{Kinds: []string{"unused_parameter", "god_file"}, Line: 8, Target: 11}, {Kinds: []string{"todo_marker"}, Line: 11, Target: 11},
	})
	same(t, "markers", got.DeadCodeMarkers, []ports.DeadCodeMarker{{Item: "f", Line: 10, Type: "coverage_ignore"}})
}

func TestPHPNewerThanTheGrammar(t *testing.T) {
	got := mustFingerprint(t, "a.php", `<?php
enum Size: string {
	case Small = 's';
	public const USUAL =
		self::Small;
	public function label() {}
}
class Box {
	public private(set) string $id;
	protected(set) int $count;
	public string $name = 'box' {
		get => $this->format(shop_name());
		set(string $value) { if ($value) { $this->name = $value; } }
	}
	public function __construct(public private(set) int $size, public int $depth { get => 1; }) {}
	private function format() {}
}`)
	same(t, "errors", got.SyntaxErrors, nil)
	same(t, "functions", each(got.Functions, func(f ports.Function) string { return fmt.Sprint(f.Owner, ".", f.Name, f.Lines) }),
		[]string{"Size.label{6 6}", "Box.__construct{15 15}", "Box.format{16 16}"})
	same(t, "properties", got.Types[1].Properties, []string{"id", "count", "name", "size", "depth"})
	same(t, "a hook's calls", got.Calls, []string{"format"})
	same(t, "a hook's references", slices.Contains(got.References, "shop_name"), true)
}

func TestMethodsOfADeprecatedClassAreDeprecated(t *testing.T) {
	got := mustFingerprint(t, "a.php", "<?php\n/** @deprecated */\nclass Old { function a() {} }\nclass Fresh { function b() {} }")
	same(t, "deprecated", []bool{got.Functions[0].Deprecated, got.Functions[1].Deprecated}, []bool{true, false})
}

func TestAParserGeneratorsOutputIsGenerated(t *testing.T) {
	for comment, want := range map[string]bool{
		`// line 11 "../lexer/parser.y"`:          true,
		"/* It is generated from lexer.plex. */":  true,
		"/* A slug is generated from a title. */": false,
	} {
		if got := mustFingerprint(t, "a.php", "<?php\n"+comment+"\nfunction a() {}\n").Generated; got != want {
			t.Errorf("%s: generated = %v", comment, got)
		}
	}
}
