package corpus

import (
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/ports"
)

func TestEntriesSurviveTheCodec(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := entry{SkipReason: rapid.String().Draw(t, "reason"), Fingerprint: ports.Fingerprint{
			Lines:     rapid.Int().Draw(t, "lines"),
			Parsed:    true,
			Tokens:    rapid.SliceOfN(rapid.Make[ports.Token](), 1, 9).Draw(t, "tokens"),
			Imports:   rapid.SliceOfN(rapid.Make[ports.Import](), 1, 3).Draw(t, "imports"),
			Functions: []ports.Function{{Hash: rapid.Uint64().Draw(t, "hash"), Calls: []string{"", "a"}}},
		}}
		record := appendEntry(nil, want)
		if got, ok := decodeEntry(record); !ok || !reflect.DeepEqual(got, want) {
			t.Fatalf("decoded %+v, %v", got, ok)
		}
		if _, ok := decodeEntry(record[:rapid.IntRange(0, len(record)-1).Draw(t, "cut")]); ok {
			t.Fatal("a record that was cut short was accepted")
		}
	})
}

func TestScreen(t *testing.T) {
	for _, test := range []struct{ content, reason string }{
		{"<?php $a = [" + strings.Repeat("0,", 50000) + "];", ""},
		{"<?php // caf\xe9\n", ""},
		{"\xff\xfea\x00;\x00", ""},
		{strings.Repeat("function a(b){return b};", 100), reasonMinified},
		{"GIF89a\x00\x01", reasonBinary},
		{strings.Repeat("a\n", maxSourceSize), reasonOversized},
	} {
		if _, reason := screen([]byte(test.content), true); reason != test.reason {
			t.Errorf("%.30q: reason %q, want %q", test.content, reason, test.reason)
		}
	}
}
