package jsondoc

import (
	"errors"
	"testing"
)

func TestOnlyValuesCountTowardsTheLimit(t *testing.T) {
	for text, refused := range map[string]bool{
		`[1,2,3]`:                false,
		`[1,2,3,4]`:              true,
		`{"a":[1,2],"b":3}`:      true,
		`["a,\",[{,,,\\", ",,"]`: false,
	} {
		if _, err := parse([]byte(text), 3); errors.Is(err, ErrTooManyValues) != refused {
			t.Errorf("%s: %v", text, err)
		}
	}
}
