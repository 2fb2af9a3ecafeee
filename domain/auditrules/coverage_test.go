package auditrules_test

import (
	"testing"

	"homeboy/domain/auditrules"
	"homeboy/domain/corpus"
	"homeboy/domain/extension"
	"homeboy/domain/testmap"
	"homeboy/ports"
)

func TestAGoMappingFollowsGoCustom(t *testing.T) {
	code := &corpus.Corpus{}
	add := func(name string, language ports.Language, functions ...ports.Function) {
		facts := ports.Fingerprint{Language: language, Parsed: true, Functions: functions}
		code.Files, code.Tree.Files = append(code.Files, &corpus.File{Path: name, Fingerprint: facts}), append(code.Tree.Files, name)
	}
	body := ports.LineRange{Start: 1, End: 1}
	add("a.js", ports.LanguageJavaScript)
	add("cart.go", ports.LanguageGo, ports.Function{Owner: "Cart", Name: "Total", Body: body}, ports.Function{Owner: "Cart", Name: "Clear", Body: body})
	add("cart_test.go", ports.LanguageGo, ports.Function{Name: "TestCart_TotalIsZero"})
	add("example_test.go", ports.LanguageGo)
	add("kinds.go", ports.LanguageGo)
	add("lint/headers_test.go", ports.LanguageGo)
	code.Files[len(code.Files)-1].References = []string{"WalkDir"}
	add("testdata/a.go", ports.LanguageGo, ports.Function{Name: "Sample"})
	mapping := extension.TestMapping{
		SourceDirs: []string{"."}, TestDirs: []string{"."}, TestFilePattern: "{dir}/{name}_test.{ext}", MethodPrefix: "Test",
	}
	if got := auditrules.Coverage(code, testmap.Mapping{TestMapping: mapping}); len(got) != 1 || got[0].Subject != "Clear" {
		t.Errorf("got %v, want one finding, for Clear", got)
	}
}
