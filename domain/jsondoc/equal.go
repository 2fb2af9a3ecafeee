package jsondoc

import (
	"slices"
	"strings"
)

// Equal reports whether two values are the same, whatever the order of their keys.
func (v Value) Equal(other Value) bool {
	return identical(v, other) || identical(v.sorted(), other.sorted())
}

// identical reports whether two values are the same, with keys in the same order.
func identical(a, b Value) bool {
	return a.kind == b.kind && a.text == b.text &&
		slices.EqualFunc(a.items, b.items, identical) &&
		slices.EqualFunc(a.members, b.members, func(x, y Member) bool {
			return x.Key == y.Key && identical(x.Value, y.Value)
		})
}

func (v Value) sorted() Value {
	if v.kind == Array {
		return v.Map(Value.sorted)
	}
	if v.kind != Object {
		return v
	}
	members := make([]Member, len(v.members))
	for i, member := range v.members {
		members[i] = Member{member.Key, member.Value.sorted()}
	}
	slices.SortFunc(members, func(a, b Member) int { return strings.Compare(a.Key, b.Key) })
	return NewObject(members...)
}
