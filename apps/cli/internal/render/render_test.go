package render_test

import (
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/clipperhouse/displaywidth"
	"pgregory.net/rapid"

	"homeboy/apps/cli/internal/render"
)

func TestTableAlignsByWidthOnScreen(t *testing.T) {
	page := render.NewPage(false)
	page.Table([]string{"id", "state"}, []render.Row{{render.Plain("商店"), render.Good("ok")}, render.Cells("café", "a\nb"), render.Cells("x")})
	if want := "ID    STATE\n商店  ok\ncafé  a\\nb\nx\n"; page.String() != want {
		t.Errorf("got\n%s\nwant\n%s", page, want)
	}
}

func TestColourDoesNotShiftColumns(t *testing.T) {
	page := render.NewPage(true)
	page.Fields(render.Field{Name: "a", Value: render.Bad("no")}, render.Field{Name: "unset"}, render.Field{Name: "bcd", Value: render.Plain("x")})
	if want := "\x1b[2ma\x1b[0m    \x1b[31mno\x1b[0m\n\x1b[2mbcd\x1b[0m  x\n"; page.String() != want {
		t.Errorf("got %q, want %q", page, want)
	}
}

func TestDocument(t *testing.T) {
	page := render.NewPage(false)
	page.Document([]byte(`{"command": "x", "id": "shop", "unset": null, "rows": [{"a": 1}, {"b": true, "a": 22}],
		"tags": ["p", "q"], "empty": [], "log": "one\r\ntwo\n", "deep": [{"in": {"k": "v"}}]}`), "command")
	want := `id     shop
tags   p, q
empty  none
rows
  A   B
  1
  22  true
log
  one
  two
deep
  in
    k  v
`
	if page.String() != want {
		t.Errorf("got\n%s\nwant\n%s", page, want)
	}
}

func TestHarmlessSpellsOutControls(t *testing.T) {
	if got, want := render.Harmless("é\x1b[0m\r\u009b\u202e\xff"), `é\x1b[0m\r\u009b\u202e\xff`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNoTextControlsTheTerminal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.String().Draw(t, "text") + string(rapid.SliceOf(rapid.Byte()).Draw(t, "bytes"))
		page := render.NewPage(false)
		page.Heading(text)
		page.Labelled(render.Bad(text), text)
		page.Table([]string{text}, []render.Row{render.Cells(text)})
		shown := strings.ReplaceAll(page.String(), "\n", "")
		if !utf8.ValidString(shown) || strings.ContainsFunc(shown, unicode.IsControl) {
			t.Fatalf("%q is shown as %q", text, shown)
		}
	})
}

func TestTablesWrapTheirWidestColumns(t *testing.T) {
	page := render.NewPage(false)
	page.FitTables(20)
	page.Table([]string{"id", "path"}, []render.Row{render.Cells("shop", "wp-content/plugins/shop"), render.Cells("x", "short")})
	if want := "ID    PATH\nshop  wp-content/\n      plugins/shop\nx     short\n"; page.String() != want {
		t.Errorf("got\n%s\nwant\n%s", page, want)
	}
}

func TestAFittedTableIsNarrowEnoughAndLosesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cells := rapid.SliceOfN(rapid.StringOfN(rapid.RuneFrom([]rune("ab商é /")), 0, 90, -1), 3, 3).Draw(t, "cells")
		width := rapid.IntRange(24, 100).Draw(t, "width")
		page := render.NewPage(false)
		page.FitTables(width)
		page.Indent(func() { page.Table([]string{"x", "y", "z"}, []render.Row{render.Cells(cells...)}) })
		for _, line := range render.Lines(page.String()) {
			if displaywidth.String(line) > width {
				t.Fatalf("too wide: %q", line)
			}
		}
		for _, char := range []string{"a", "b", "商", "é", "/"} {
			if strings.Count(page.String(), char) != strings.Count(strings.Join(cells, ""), char) {
				t.Fatalf("%s was lost:\n%s", char, page)
			}
		}
	})
}
