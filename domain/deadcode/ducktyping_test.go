package deadcode_test

import (
	"testing"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

func TestSignaturesSharedWithoutADeclaration(t *testing.T) {
	takes := which(func(f *ports.Function) { f.Parameters = []string{"data"} })
	check(t, map[string]scenario{
		"a namesake reads it": {files: files(file("a.py", public("emit", "data"), takes, calls("emit")), file("b.py", public("emit"), takes))},
		"its namesake has other parameters": {
			files: files(file("a.py", public("emit", "data"), takes, calls("emit")), file("b.py", public("emit"))),
			want:  "unused_parameter data",
		},
		"a published method": {files: files(file("a.py", class("A", ""), public("A.make", "info"), mentions("__all__")))},
		"a library's hook":   {files: files(file("a.py", class("A", ""), public("A.resolve", "data"))), texts: texts{"__init__.py": ""}},
	})
}

func TestCallersOutsideTheCodeBase(t *testing.T) {
	method := func(imported string) *corpus.File {
		return file("internal/ld/a.go", public("writer.AddOffset"), imports(ports.Import{Path: imported}))
	}
	check(t, map[string]scenario{
		"a story":                   {files: files(file("Button.stories.js", public("Disabled")))},
		"a module with __all__":     {files: files(file("a.py", class("A", ""), public("A.names"), mentions("__all__")))},
		"a built private name":      {files: files(file("a.py", private("_get_id")), file("b.py", func(f *corpus.File) { f.DynamicPrefixes = []string{"_get_"} }))},
		"a package that is absent":  {files: files(method("example.com/m/internal/dwarf"))},
		"a package that is present": {files: files(method("example.com/m/sym"), file("sym/a.go")), want: "unreferenced_export AddOffset"},
	})
}
