package sourceedit_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/sourceedit"
)

func TestAddImportKeepsEveryLineAndItsEnding(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		pieces := []string{"", "<?php", "#!/bin/sh", "// note", "/* open", "*/", `"""`, "use a;", "code {", "}", "caf\xe9"}
		lines := rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 8).Draw(t, "lines")
		ending := rapid.SampledFrom([]string{"\n", "\r\n"}).Draw(t, "ending")
		file := sourceedit.File{Text: strings.Join(lines, ending) + ending}

		result, err := file.AddImport("use fresh;")(file.Text)
		if err != nil {
			t.Fatal(err)
		}
		after := strings.Split(result.Text, ending)
		isNew := func(line string) bool { return line == "" || line == "use fresh;" }
		if !slices.Contains(after, "use fresh;") || !slices.Equal(slices.DeleteFunc(after, isNew), slices.DeleteFunc(lines, isNew)) {
			t.Fatalf("%q became %q", file.Text, result.Text)
		}
	})
}

func TestPreambleEnd(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]int{
		"<?php\n/** Plugin. */\n\ndeclare(strict_types=1);\n/** A. */\nclass A {}\n": 4,
		"#!/usr/bin/env python\n\"\"\"Doc.\n\nMore.\n\"\"\"\nx = 1\n":                5,
		"//! Crate.\n/// Item.\n#[inline]\n\nfn a() {}\n":                            1,
		"// Licence.\n\n// Item.\nlet a;\n":                                          1,
		"let a;\n":                                                                   0,
	} {
		if got := (sourceedit.File{Text: text}).PreambleEnd(); got != want {
			t.Errorf("%q: line %d, want %d", text, got, want)
		}
	}
}
