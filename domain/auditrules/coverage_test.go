package auditrules_test

import (
	"testing"

	"homeboy/domain/auditrules"
	"homeboy/domain/corpus"
	"homeboy/domain/extension"
	"homeboy/domain/testmap"
	"homeboy/ports"
)

func TestFixturesExamplesAndOtherLanguagesNeedNoCounterpart(t *testing.T) {
	facts := ports.Fingerprint{Language: ports.LanguageGo, Parsed: true}
	script := ports.Fingerprint{Language: ports.LanguageJavaScript, Parsed: true}
	code := &corpus.Corpus{Files: []*corpus.File{
		{Path: "a.js", Fingerprint: script}, {Path: "example_test.go", Fingerprint: facts}, {Path: "testdata/a.go", Fingerprint: facts},
	}}
	mapping := extension.TestMapping{SourceDirs: []string{"."}, TestDirs: []string{"."}, TestFilePattern: "{dir}/{name}_test.{ext}"}
	if got := auditrules.Coverage(code, testmap.Mapping{TestMapping: mapping}); len(got) > 0 {
		t.Errorf("got %v, want no findings", got)
	}
}
