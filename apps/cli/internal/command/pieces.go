package command

import (
	"bytes"
	"encoding/json"
	"reflect"
	"runtime"
	"strings"

	"homeboy/domain/parallel"
)

// runLength is how many items of a long list are encoded at a time.
const runLength = 500

// encodeInPieces gives the compact JSON of a value, in pieces that joined are what encode gives.
// A result's longest list is encoded in runs, on every core and with no buffer that holds it all.
func encodeInPieces(value any) ([][]byte, error) {
	rest, key, list := withoutLongList(value)
	frame, err := encode(rest)
	if err != nil || !list.IsValid() {
		return [][]byte{frame}, err
	}
	gap := []byte(`"` + key + `":[]`)
	if bytes.Count(frame, gap) != 1 {
		whole, err := encode(value)
		return [][]byte{whole}, err
	}
	var runs []any
	for start := 0; start < list.Len(); start += runLength {
		runs = append(runs, list.Slice(start, min(start+runLength, list.Len())).Interface())
	}
	type encoded struct {
		items []byte
		err   error
	}
	inside := bytes.Index(frame, gap) + len(gap) - len("]")
	pieces := [][]byte{frame[:inside]}
	for i, run := range parallel.Map(runs, runtime.GOMAXPROCS(0), func(run any) (done encoded) {
		done.items, done.err = encode(run)
		return done
	}) {
		if run.err != nil {
			return nil, run.err
		}
		if i > 0 {
			pieces = append(pieces, []byte(","))
		}
		pieces = append(pieces, run.items[len("["):len(run.items)-len("]")])
	}
	return append(pieces, frame[inside:]), nil
}

// withoutLongList empties, in a copy of a struct, the longest list of structs that is worth splitting.
func withoutLongList(value any) (rest any, key string, list reflect.Value) {
	whole := reflect.ValueOf(value)
	if _, encodesItself := value.(json.Marshaler); encodesItself || whole.Kind() != reflect.Struct {
		return value, "", list
	}
	longest, index := runLength, 0
	for field, held := range whole.Fields() {
		tag := field.Tag.Get("json")
		plain := field.IsExported() && tag != "" && tag != "-" && !strings.Contains(tag, ",") && field.Type.Name() == ""
		if plain && held.Kind() == reflect.Slice && field.Type.Elem().Kind() == reflect.Struct && held.Len() > longest {
			longest, index, key, list = held.Len(), field.Index[0], tag, held
		}
	}
	if !list.IsValid() {
		return value, "", list
	}
	emptied := reflect.New(whole.Type()).Elem()
	emptied.Set(whole)
	emptied.Field(index).Set(list.Slice(0, 0))
	return emptied.Interface(), key, list
}
