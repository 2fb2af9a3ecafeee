//go:build cgo

package treesitter_test

import (
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"homeboy/adapters/treesitter"
	"homeboy/ports"
)

func TestHowAFileIsSavedChangesNothing(t *testing.T) {
	const source = "<?php\n// TODO café\nfunction café($a) {\n\treturn 'é\n';\n}\n"
	want := mustFingerprint(t, "a.php", source)
	same(t, "name", want.Functions[0].Name, "café")
	for form, saved := range map[string]string{
		"Latin-1": strings.ReplaceAll(source, "é", "\xe9"), "BOM": "\ufeff" + source,
		"CRLF": strings.ReplaceAll(source, "\n", "\r\n"), "CR": strings.ReplaceAll(source, "\n", "\r"),
	} {
		same(t, form, mustFingerprint(t, "a.PHP", saved), want)
	}
}

func TestASyntaxErrorSparesTheRest(t *testing.T) {
	got := mustFingerprint(t, "a.php", "<?php\nfunction bad($a) {\n\t$b = = 1;\n}\nfunction good($a) { return 1; }\n")
	same(t, "errors", got.SyntaxErrors, []ports.LineRange{{Start: 3, End: 3}})
	same(t, "broken", got.Functions[0].Broken, true)
	same(t, "unused in the broken one", got.Functions[0].UnusedParameters, nil)
	same(t, "unused in the other", got.Functions[1].UnusedParameters, []string{"a"})
}

func TestRefusalsNameTheirCause(t *testing.T) {
	for cause, file := range map[string][2]string{
		"larger than 4 MiB":  {"a.php", strings.Repeat(" ", 5<<20)},
		"binary":             {"a.php", "\x00\x01\x00\x02"},
		"levels deep":        {"a.php", "<?php " + strings.Repeat("{", 9000) + strings.Repeat("}", 9000)},
		"no built-in parser": {"a.rb", ""},
	} {
		_, err := treesitter.New().Fingerprint(t.Context(), file[0], []byte(file[1]))
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestALargeArrayIsParsed(t *testing.T) {
	got := mustFingerprint(t, "a.php", "<?php return ["+strings.Repeat("0,", 50_000)+"];")
	same(t, "tokens", len(got.Tokens), 100_005)
}

func TestGoroutinesShareAFingerprinter(t *testing.T) {
	shared, want := treesitter.New(), mustFingerprint(t, "a.php", cartClass)
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			for range 20 {
				got, err := shared.Fingerprint(t.Context(), "a.php", []byte(cartClass))
				if err != nil || !reflect.DeepEqual(got, want) {
					t.Errorf("got another fingerprint, and error %v", err)
				}
			}
		})
	}
	group.Wait()
}

func TestDamagedSourceGivesAConsistentFingerprint(t *testing.T) {
	fingerprinter := treesitter.New()
	for path, sample := range map[string]string{"a.php": cartClass, "a.go": goSource} {
		rapid.Check(t, func(rt *rapid.T) {
			place := rapid.IntRange(0, len(sample))
			source := sample[:place.Draw(rt, "cut")] + rapid.StringN(0, 3, -1).Filter(func(s string) bool {
				return !strings.Contains(s, "\x00")
			}).Draw(rt, "noise") + sample[place.Draw(rt, "resume"):]
			got, err := fingerprinter.Fingerprint(rt.Context(), path, []byte(source))
			if err != nil || !slices.IsSorted(got.References) {
				rt.Fatalf("error %v, references %v", err, got.References)
			}
			for _, f := range got.Functions {
				if f.DocStart > f.Lines.Start || f.Lines.End > got.Lines || f.TokenStart > f.TokenEnd || f.TokenEnd > len(got.Tokens) {
					rt.Fatalf("%q gives %+v", source, f)
				}
			}
		})
	}
}
