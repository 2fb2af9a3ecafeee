package deadcode_test

import (
	"fmt"
	"testing"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

func TestCallersOutOfSight(t *testing.T) {
	documented := which(func(f *ports.Function) { f.DocStart, f.Lines.Start = 1, 2 })
	abstract := func(f *corpus.File) { f.Types = []ports.TypeDeclaration{{Name: "Auth", Abstract: true}} }
	listed := func(f *corpus.File) {
		f.Tokens = []ports.Token{
			{Hash: ports.TokenHash(":", ports.TokenOperator)},
			{Hash: ports.TokenHash("drop", ports.TokenName)},
			{Hash: ports.TokenHash(",", ports.TokenSeparator)},
		}
	}
	const notice = "<?php /* Copyright 2009 Ann Other. MIT License */"
	noticed := files(file("a.php", public("bind")), file("b.php"), file("c.php"), file("d.php"), file("e.php"), file("f.php"))
	pair := which(func(f *ports.Function) { f.Parameters = []string{"row", "key"} })
	check(t, map[string]scenario{
		"fixtures":            {files: files(file("a/testdata/b.go", private("sample")))},
		"lint rules":          {files: files(file("rules.go", inPackage("gorules"), private("badCall")))},
		"a sample":            {files: files(file("examples/a.go", private("show", "mode")))},
		"another's notice":    {files: noticed, texts: texts{"a.php": notice}},
		"the usual notice":    {files: noticed, texts: texts{"a.php": notice, "b.php": notice}, want: "unreferenced_export bind"},
		"the author's notice": {files: noticed, texts: texts{"a.php": notice, "b.php": "Plugin Name: Shop\nAuthor: Ann Other"}, want: "unreferenced_export bind"},
		"a computed name": {
			files: files(file("a.php", class("A", "")), file("b.php", class("B", "A"), public("B.edit", "id"), private("B.old"))),
			texts: texts{"a.php": "$this->$action();"}, want: "orphaned_internal old",
		},
		"a stub": {files: files(file("a.py", public("cover", "url"), calls("cover"), func(f *corpus.File) {
			f.Tokens, f.Functions[0].TokenEnd = []ports.Token{{Hash: ports.TokenHash("None", ports.TokenLiteral)}}, 1
		}))},
		"a client's methods": {files: files(file("a.php", public("C.a"), public("C.b"), public("C.c"), public("C.d"), public("C.e"), public("C.f"), calls("f")))},
		"an abstract class":  {files: files(file("a.php", abstract, public("Auth.__construct", "config")))},
		"a shelved script":   {files: files(file("libraries/ace/a.js", private("check")))},
		"a router": {
			files: files(file("a.php", calls("method_exists")), file("b.php", class("A", ""), class("B", "A"), public("B.edit"), public("A.old"))),
			texts: texts{"a.php": "$page = new $name;"}, want: "unreferenced_export old",
		},
		"a template's call":      {files: files(file("a.php", private("A.links")), file("b.php", calls("links"))), texts: texts{"a.php": "include $view;"}},
		"a family of signatures": {files: files(file("a.php", public("a", "key"), pair, public("b"), pair, public("c"), pair, calls("a", "b", "c")))},
		"a host of plugins": {
			files: files(file("inc/a.php", public("offered"), documented, public("bare"), abstract, public("Auth.add", "group"), calls("add")),
				file("plugins/a/a.php", public("own"), documented), file("plugins/b/b.php"), file("plugins/c/c.php")),
			want: "unreferenced_export bare, unreferenced_export own",
		},
		"a script that a page calls": {
			files: files(file("a.js", public("addHost", "button"), public("spare")), file("page.php")),
			texts: texts{"page.php": `<a onclick="addHost()">`}, want: "unreferenced_export spare",
		},
		"a library with its own licence": {
			files: files(file("lib/tpl/a.php", public("Tpl.fetch", "id")), file("lib/b.php", public("own"))),
			texts: texts{"lib/tpl/COPYING": "", "LICENSE": ""}, want: "unreferenced_export own",
		},
		"a licensed script": {
			files: files(file("a.js", public("Picker.setFormat"), public("spare"))),
			texts: texts{"a.js": "/* Copyright A. MIT License */"}, want: "unreferenced_export spare",
		},
		"an RPC server":    {files: files(file("a.php", public("Proxy.setAway"), calls("setClass"), mentions("Proxy")))},
		"sample settings":  {files: files(file("a.php", public("addServer"))), texts: texts{"config.php.example": "addServer();"}},
		"a spare callback": {files: files(file("a.php", public("sort_callback", "key"))), want: "unreferenced_export sort_callback"},
		"reached by __call": {
			files: files(file("a.php", class("A", ""), public("A.__call"), class("B", "A"), declares(ports.Protected, "B.drawText", []string{"i"}))),
		},
		"a sibling reads it": {
			files: files(file("a.php", class("Tag", ""), class("A", "Tag"), class("B", "Tag"), calls("emit"),
				public("A.emit", "args"), public("B.emit"), public("emit", "other"))),
			want: "unused_parameter other",
		},
		"an export inside a wrapper": {files: files(file("a.js", public("enroll"), which(func(f *ports.Function) { f.Nested = true })))},
		"called and listed":          {files: files(file("a.js", private("drop", "state"), calls("drop"), listed))},
	})
}

func TestManyClassesWithNoApplicationAreALibrary(t *testing.T) {
	classes := func(count int, more ...*corpus.File) []*corpus.File {
		for i := range count - 1 {
			more = append(more, file(fmt.Sprintf("c%d.php", i), class(fmt.Sprint("C", i), "")))
		}
		return append(more, file("a.php", class("A", ""), public("A.spare")))
	}
	check(t, map[string]scenario{
		"few":  {files: classes(29), want: "unreferenced_export spare"},
		"many": {files: classes(30)},
		"its scripts": {
			files: classes(30, file("a.js", public("bare"), public("told"), which(func(f *ports.Function) { f.DocStart, f.Lines.Start = 1, 2 }))),
			want:  "unreferenced_export bare",
		},
		"in a site": {files: classes(30, file("index.php", calls("run"))), want: "unreferenced_export spare"},
	})
}

func TestALibrarysDocumentedSignaturesAreFixed(t *testing.T) {
	library := func(size int, facts ...fact) []*corpus.File {
		list := files(file("a.go", append(facts, calls("Find"))...))
		for i := range size - 1 {
			list = append(list, file(fmt.Sprintf("f%d.go", i)))
		}
		return list
	}
	documented := which(func(f *ports.Function) { f.DocStart, f.Lines.Start = 1, 2 })
	const reported = "unused_parameter registry"
	check(t, map[string]scenario{
		"documented":   {files: library(15, public("Find", "registry"), documented)},
		"undocumented": {files: library(15, public("Find", "registry")), want: reported},
		"small":        {files: library(14, public("Find", "registry"), documented), want: reported},
		"a program":    {files: library(15, inPackage("main"), public("Find", "registry"), documented), want: reported},
	})
}

func TestHooksOfCodeOutOfSight(t *testing.T) {
	joined := func(f *corpus.File) {
		f.Types = append(f.Types, ports.TypeDeclaration{Name: "Session", Extends: "Logging", Implements: []string{"imaplib.IMAP4"}})
	}
	check(t, map[string]scenario{
		"a mixin beside an outside parent": {files: files(file("a.py", class("Logging", ""), private("Logging._mesg"), joined))},
		"a class alone":                    {files: files(file("a.py", class("Logging", ""), private("Logging._mesg"))), want: "orphaned_internal _mesg"},
		"a page's callback":                {files: files(file("a.js", public("table_sortCallback"), public("hide"))), want: "unreferenced_export hide"},
	})
}

func TestAParentFromOutsideIsNotItsNamesakeHere(t *testing.T) {
	python := func(from string) []*corpus.File {
		return files(
			file("shop/base.py", class("Pool", "")),
			file("shop/fast.py", imports(ports.Import{Path: from, Name: "base", Alias: "_base"}), class("Fast", "_base.Pool"), private("Fast._setup")),
		)
	}
	php := func(from string) []*corpus.File {
		return files(
			file("Pool.php", inPackage("Shop"), class("Pool", "")),
			file("Fast.php", inPackage(`Shop\Fast`), imports(ports.Import{Path: from}), class("Fast", "Pool"), public("Fast.drain")),
		)
	}
	check(t, map[string]scenario{
		"Python's own":     {files: python("shop"), want: "orphaned_internal _setup"},
		"Python's foreign": {files: python("billiard")},
		"PHP's own":        {files: php(`Shop\Pool`), want: "unreferenced_export drain"},
		"PHP's foreign":    {files: php(`Guzzle\Pool`)},
	})
}

func TestSeveralUncalledPythonMethodsArePickedByName(t *testing.T) {
	two := []fact{public("A.run"), calls("run"), private("A._send_NEW"), private("A._send_OPEN")}
	check(t, map[string]scenario{
		"two":   {files: files(file("a.py", two...)), want: "orphaned_internal _send_NEW, orphaned_internal _send_OPEN"},
		"three": {files: files(file("a.py", append(two, private("A._send_SHUT"))...))},
	})
}

func TestAnyFileMayHandAGoValueToAnotherModule(t *testing.T) {
	program := func(imported string) []*corpus.File {
		return files(file("main.go", inPackage("main"), imports(ports.Import{Path: imported})), file("version.go", inPackage("main"), public("Version.Execute")))
	}
	check(t, map[string]scenario{
		"the standard library": {files: program("flag"), want: "unreferenced_export Execute"},
		"another module":       {files: program("example.com/flags")},
	})
}
