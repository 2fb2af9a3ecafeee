package jsondoc

import (
	"slices"
	"strings"
)

// Rules says how arrays take part in a merge or a subtraction. A path is the
// keys that lead to an array. The zero Rules replaces every array, as RFC 7386 does.
type Rules struct {
	// Grows reports whether an array gains the items it lacks, and is not replaced.
	Grows func(path []string) bool
	// Identity gives the form in which an array's items are compared. If nil,
	// they are compared as they are.
	Identity func(path []string, item Value) Value
}

// Merge lays patch over base: objects merge key by key, null deletes a key,
// and anything else replaces what was there.
func Merge(base, patch Value, rules Rules) Value { return rules.merge(base, patch, nil) }

func (r Rules) merge(base, patch Value, path []string) Value {
	switch {
	case patch.kind == Object:
		return r.mergeObjects(base, patch, path)
	case patch.kind == Array && r.Grows != nil && r.Grows(path):
		held := r.fingerprints(base, path)
		return base.Append(patch.Filter(func(item Value) bool {
			key := r.fingerprint(item, path)
			lacking := !held[key]
			held[key] = true
			return lacking
		}).items...)
	}
	return patch
}

func (r Rules) mergeObjects(base, patch Value, path []string) Value {
	members, baseAt := slices.Clone(base.members), positions(base.members)
	deleted := map[string]bool{}
	for _, change := range patch.members {
		below := append(slices.Clip(path), change.Key)
		at, present := baseAt[change.Key]
		switch {
		case change.Value.IsNull():
			deleted[change.Key] = true
		case present:
			members[at].Value = r.merge(members[at].Value, change.Value, below)
		default:
			members = append(members, Member{change.Key, r.merge(Value{}, change.Value, below)})
		}
	}
	return NewObject(slices.DeleteFunc(members, func(member Member) bool { return deleted[member.Key] })...)
}

// Subtract follows the objects of spec through base, and takes the items that
// spec lists out of the arrays there. It also returns the dotted paths of the
// arrays that shrank.
func Subtract(base, spec Value, rules Rules) (rest Value, shrank []string) {
	shrank = []string{}
	rest = rules.subtract(base, spec, nil, &shrank)
	return rest, shrank
}

func (r Rules) subtract(base, spec Value, path []string, shrank *[]string) Value {
	if base.kind == Array {
		unwanted := r.fingerprints(spec, path)
		rest := base.Filter(func(item Value) bool { return !unwanted[r.fingerprint(item, path)] })
		if len(rest.items) < len(base.items) {
			*shrank = append(*shrank, strings.Join(path, "."))
		}
		return rest
	}
	if base.kind != Object {
		return base
	}
	members, baseAt := slices.Clone(base.members), positions(base.members)
	for _, part := range spec.members {
		if at, present := baseAt[part.Key]; present {
			members[at].Value = r.subtract(members[at].Value, part.Value, append(slices.Clip(path), part.Key), shrank)
		}
	}
	return NewObject(members...)
}

func (r Rules) fingerprints(array Value, path []string) map[string]bool {
	set := make(map[string]bool, len(array.items))
	for _, item := range array.items {
		set[r.fingerprint(item, path)] = true
	}
	return set
}

func (r Rules) fingerprint(item Value, path []string) string {
	if r.Identity != nil {
		item = r.Identity(path, item)
	}
	return item.sorted().String()
}
