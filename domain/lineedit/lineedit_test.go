package lineedit_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/fault"
	"homeboy/domain/lineedit"
)

func TestEditsReportEachLine(t *testing.T) {
	type changes = []lineedit.Change
	change := func(line int, original, modified, operation string) lineedit.Change {
		return lineedit.Change{Line: line, Original: original, Modified: modified, Operation: operation}
	}
	for _, c := range []struct {
		edit       lineedit.Edit
		text, want string
		changes    changes
	}{
		{lineedit.ReplaceLine(2, "x\ny"), "a\r\nb", "a\r\nx\r\ny", changes{change(2, "b", "x", "replace"), change(3, "", "y", "replace")}},
		{lineedit.Append("x"), "a\r\nb", "a\r\nb\r\nx\r\n", changes{change(3, "", "x", "append")}},
		{lineedit.Prepend(""), "", "\n", changes{change(1, "", "", "prepend")}},
		{lineedit.DeleteHolding("."), "a.\nb\n.", "b\n", changes{change(1, "a.", "", "delete"), change(3, ".", "", "delete")}},
		{lineedit.ReplaceAll("a", "aa"), "a a\nb\na", "aa aa\nb\naa", changes{change(1, "a a", "aa aa", "replace_all"), change(3, "a", "aa", "replace_all")}},
		{lineedit.ReplaceFirst("a\nb", "c"), "a\r\nb\r\n", "c\r\n", changes{change(1, "a", "c", "replace"), change(2, "b", "", "replace")}},
		{lineedit.ReplaceFirst("z", "c"), "a", "a", nil},
	} {
		got, err := c.edit(c.text)
		if err != nil || got.Text != c.want || !slices.Equal(got.Changes, c.changes) {
			t.Errorf("%q became %#v (%v), want %q and %v", c.text, got, err, c.want, c.changes)
		}
	}
}

func TestBadEditsAreRefused(t *testing.T) {
	for i, edit := range []lineedit.Edit{
		lineedit.InsertAfter(0, "x"), lineedit.InsertBefore(3, "x"), lineedit.DeleteLines(2, 1),
		lineedit.DeleteHolding(""), lineedit.ReplaceAll("", "x"),
	} {
		if _, err := edit("a\nb\n"); !fault.Is(err, fault.InvalidArgument) {
			t.Errorf("edit %d gave %v", i, err)
		}
	}
}

func textOf(least int, pieces ...string) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), least, least+12), func(parts []string) string { return strings.Join(parts, "") })
}

func TestEditsByNumberKeepAllOtherBytes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := textOf(1, "a", "\xff", "\x00", "\r", "\n", "\r\n").Draw(t, "text")
		all := slices.Collect(strings.Lines(text))
		n := rapid.IntRange(1, len(all)).Draw(t, "line")
		above, line, below := strings.Join(all[:n-1], ""), all[n-1], strings.Join(all[n:], "")
		keeps := func(edit lineedit.Edit, before, after, added string) {
			got, err := edit(text)
			middle, starts := strings.CutPrefix(got.Text, before)
			middle, ends := strings.CutSuffix(middle, after)
			if err != nil || !starts || !ends || strings.Trim(middle, "\r\n") != added || len(got.Changes) != 1 {
				t.Fatalf("got %#v, %v", got, err)
			}
		}
		keeps(lineedit.ReplaceLine(n, "X"), above, below, "X")
		keeps(lineedit.InsertBefore(n, "X"), above, line+below, "X")
		keeps(lineedit.InsertAfter(n, "X"), above+line, below, "X")
		keeps(lineedit.DeleteLines(n, n), above, below, "")
		keeps(lineedit.Append("X"), text, "", "X")
		keeps(lineedit.Prepend("X"), "", text, "X")
	})
}

func TestReplacingAgreesWithTheStandardLibrary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := textOf(8, "a", "b", "\xff", "\n").Draw(t, "text")
		pattern := rapid.StringMatching(`[ab\n]{1,3}`).Draw(t, "pattern")
		content := textOf(0, "a", "$1", "\n").Draw(t, "content")
		for count, edit := range map[int]lineedit.Edit{1: lineedit.ReplaceFirst(pattern, content), -1: lineedit.ReplaceAll(pattern, content)} {
			if got, err := edit(text); err != nil || got.Text != strings.Replace(text, pattern, content, count) {
				t.Fatalf("got %#v, %v", got, err)
			}
		}
	})
}
