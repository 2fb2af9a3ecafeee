package deadcode_test

import (
	"testing"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

func TestScriptFingerprints(t *testing.T) {
	marked := func(f *corpus.File) {
		f.DeadCodeMarkers = []ports.DeadCodeMarker{{Item: "old", Line: 3, Type: "allow"}}
	}
	check(t, map[string]scenario{
		"each kind": {
			files: files(
				file("a.toy", public("total"), public("forgotten"), private("helper"), private("stale"), calls("helper"), marked),
				file("b.toy", public("main", "flags"), calls("total", "stale")),
			),
			want: "unused_parameter flags, dead_code_marker old, unreferenced_export forgotten, orphaned_internal stale",
		},
		"an imported type": {files: files(file("a.toy", class("Cart", ""), public("total")), file("b.toy", imports(ports.Import{Path: "shop::{Till, Cart}"})))},
	})
}

func TestUncalledFunctions(t *testing.T) {
	builds := func(prefix string) fact { return func(f *corpus.File) { f.DynamicPrefixes = []string{prefix} } }
	bodiless := which(func(f *ports.Function) { f.Body = ports.LineRange{} })
	broken := func(f *corpus.File) { f.SyntaxErrors = []ports.LineRange{{Start: 9, End: 9}} }
	check(t, map[string]scenario{
		"a longer name is no use": {files: files(file("a.php", public("load"), public("loadAll"), calls("loadAll"))), want: "unreferenced_export load"},
		"PHP has no case":         {files: files(file("a.php", public("loadAll"), private("A.tidyUp"), calls("loadall", "tidyup")))},
		"named in a string":       {files: files(file("a.php", public("shop_boot")), file("b.php", mentions("shop_boot")))},
		"named in a template":     {files: files(file("a.php", public("price"), public("cost"))), texts: texts{"a.twig": "{{ item.price }} costs"}, want: "unreferenced_export cost"},
		"a built name":            {files: files(file("a.php", public("A.column_title"), builds("column_")))},
		"a short start elsewhere": {files: files(file("a.php", public("get_title")), file("b.php", builds("get_"))), want: "unreferenced_export get_title"},
		"entry points":            {files: files(file("a.php", public("A.activate"), private("A.__clone")))},
		"a parent out of sight":   {files: files(file("a.php", class("A", "WP_Widget"), public("A.form"), private("A.old"))), want: "orphaned_internal old"},
		"a syntax error":          {files: files(file("a.php", public("load"), private("A.tidy"), broken))},
		"private to its file":     {files: files(file("a.php", private("A.tidy")), file("b.php", calls("tidy"))), want: "orphaned_internal tidy"},
		"private to its package": {
			files: files(file("a/a.go", private("near"), private("far")), file("a/b.go", calls("near")), file("b/b.go", calls("far"))),
			want:  "orphaned_internal far",
		},
		"Go's interfaces": {
			files: files(file("a.go", inPackage("main"), private("shape.area"), bodiless, private("box.area", "scale"), public("box.String"), public("box.Spin"))),
			want:  "unreferenced_export Spin",
		},
	})
}

func TestUnusedParameters(t *testing.T) {
	check(t, map[string]scenario{
		"plain":                  {files: files(file("a.php", public("f", "flags", "deprecated"), calls("f"))), want: "unused_parameter flags"},
		"a callback":             {files: files(file("a.php", public("f", "flags"), calls("f")), file("b.php", mentions("f")))},
		"a parent's method":      {files: files(file("a.php", class("A", ""), public("A.f", "x"), class("B", `Shop\A`), public("B.f", "y"), calls("f")))},
		"not the parent's":       {files: files(file("a.php", class("A", ""), class("B", "A"), public("B.f", "y"), calls("f"))), want: "unused_parameter y"},
		"an unknown ancestor":    {files: files(file("a.php", class("A", "Far"), class("B", "A"), public("B.f", "y"), calls("f")))},
		"a cycle of parents":     {files: files(file("a.php", class("A", "B"), class("B", "A"), public("B.f", "y"), calls("f"))), want: "unused_parameter y"},
		"a constructor":          {files: files(file("a.php", class("A", ""), public("A.__construct", "db"))), want: "unused_parameter db"},
		"a family's constructor": {files: files(file("a.php", class("A", "Far"), public("A.__construct", "db")))},
		"one for each system":    {files: files(file("a_unix.go", private("lock", "mode"), calls("lock")), file("a_windows.go", private("lock")))},
	})
}

func TestALibrarysAPIIsNotDead(t *testing.T) {
	const dead = "unreferenced_export spare"
	spare := public("spare")
	php := files(file("src/a.php", spare))
	module := func(name string, visibility ports.Visibility) fact {
		return func(f *corpus.File) {
			f.Items = append(f.Items, ports.Item{Name: name, Kind: ports.ItemModule, Visibility: visibility})
		}
	}
	check(t, map[string]scenario{
		"a Composer library": {files: php, texts: texts{"composer.json": `{"name": "a/b"}`}},
		"a Composer project": {files: php, texts: texts{"composer.json": `{"name": "a/b", "type": "project"}`}, want: dead},
		"a plugin":           {files: php, texts: texts{"composer.json": `{"name": "a/b"}`, "shop.php": "/* Plugin Name: Shop */"}, want: dead},
		"a site":             {files: files(file("src/a.php", spare), file("index.php", calls("run"))), texts: texts{"autoload.php": ""}, want: dead},
		"a system's library": {files: php, texts: texts{"autoload.php": ""}},
		"template tags":      {files: files(file("a.php", public("a", "old"), public("b"), public("c"), public("d"), public("e"), public("f"), public("g"), public("h"), public("i"), calls("i")))},
		"WordPress":          {files: files(file("wp-includes/a.php", public("Feed.title"), spare)), texts: texts{"wp-includes/version.php": ""}, want: dead},
		"documented":         {files: files(file("a.php", spare, which(func(f *ports.Function) { f.Published = true })))},
		"internal":           {files: files(file("a.php", spare, which(func(f *ports.Function) { f.Internal = true }))), texts: texts{"autoload.php": ""}, want: dead},
		"Go":                 {files: files(file("a/a.go", public("Open")), file("internal/b/b.go", spare)), want: dead},
		"a Rust library": {
			files: files(
				file("src/lib.rs", module("open", ports.Public), module("shut", ports.Private), module("all", ports.Private), imports(ports.Import{Path: "all::*", Exported: true})),
				file("src/open.rs", public("offered")), file("src/all.rs", public("reexported")), file("src/shut/mod.rs", spare),
			),
			want: dead,
		},
		"a Rust program": {files: files(file("src/main.rs", spare)), want: dead},
		"an npm package": {
			files: files(file("src/cart.js", public("offered"), imports(ports.Import{Path: "./all", Exported: true})), file("src/all.js", public("reexported")), file("src/b.js", spare)),
			texts: texts{"package.json": `{"main": "dist/cart.cjs"}`}, want: dead,
		},
		"a Python package": {files: files(file("p/__init__.py"), file("p/a.py", public("offered")), file("p/_b.py", spare)), want: dead},
		"a Python script":  {files: files(file("a.py", spare)), want: dead},
	})
}
