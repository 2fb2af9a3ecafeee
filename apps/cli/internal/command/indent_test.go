package command

import (
	"bytes"
	"encoding/json"
	"math"
	"testing"

	"pgregory.net/rapid"
)

func anyJSON(depth int) *rapid.Generator[any] {
	text := rapid.StringOfN(rapid.RuneFrom([]rune("a\"\\{}[],: \n<é")), 0, 6, -1)
	kinds := []*rapid.Generator[any]{text.AsAny(), rapid.Int().AsAny(), rapid.Bool().AsAny(), rapid.Just[any](nil)}
	if depth > 0 {
		kinds = append(kinds, rapid.SliceOfN(anyJSON(depth-1), 0, 3).AsAny(), rapid.MapOfN(text, anyJSON(depth-1), 0, 3).AsAny())
	}
	return rapid.OneOf(kinds...)
}

func expectStandardLayout(t rapid.TB, success bool, value any) {
	t.Helper()
	var got, want bytes.Buffer
	standard := json.NewEncoder(&want)
	standard.SetEscapeHTML(false)
	standard.SetIndent("", "  ")
	compact, err := encode(value)
	if err != nil || standard.Encode(envelope{Success: success, Data: compact}) != nil {
		t.Fatalf("cannot encode %v", value)
	}
	pieces, err := encodeInPieces(value)
	if err != nil || (answer{success: success, data: pieces}).writeTo(&got) != nil || got.String() != want.String() {
		t.Fatalf("got\n%.2000s\nwant\n%.2000s", &got, &want)
	}
}

func TestAnEnvelopeIsLaidOutAsTheStandardLibraryWould(t *testing.T) {
	values := anyJSON(3)
	rapid.Check(t, func(r *rapid.T) { expectStandardLayout(r, rapid.Bool().Draw(r, "success"), values.Draw(r, "data")) })
}

func TestALongListIsEncodedInRunsToTheSameBytes(t *testing.T) {
	type row struct {
		Share float64 `json:"share"`
	}
	type result struct {
		Before map[string][]row `json:"before"`
		Rows   []row            `json:"rows"`
		After  string           `json:"after"`
	}
	for _, count := range []int{runLength, runLength + 1, 2 * runLength, 20*runLength + 7} {
		rows := make([]row, count)
		for i := range rows {
			rows[i].Share = float64(i)
		}
		expectStandardLayout(t, true, result{Rows: rows, After: `"rows":[]`})
		expectStandardLayout(t, true, result{Before: map[string][]row{"rows": {}}, Rows: rows})
		if pieces, _ := encodeInPieces(result{Rows: rows}); len(pieces) > 1 != (count > runLength) {
			t.Errorf("%d rows are in %d pieces", count, len(pieces))
		}
		rows[count-1].Share = math.NaN()
		if _, err := encodeInPieces(result{Rows: rows}); err == nil {
			t.Errorf("the last of %d rows cannot be encoded, and no error says so", count)
		}
	}
}
