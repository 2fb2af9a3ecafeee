package catalog

import (
	"slices"
	"strings"

	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
)

// merging says which arrays of a patch replace the record's, and which add to them.
type merging struct {
	// replace holds dotted paths, whose fields may be in any spelling.
	replace []string
	growTop bool
}

func (m merging) rules(fields *shape.Shape) jsondoc.Rules {
	replaced := make([]string, len(m.replace))
	for i, path := range m.replace {
		replaced[i] = respellPath(fields, path) + "."
	}
	return jsondoc.Rules{
		Identity: identity(fields),
		Grows: func(path []string) bool {
			dotted := strings.Join(path, ".") + "."
			named := slices.ContainsFunc(replaced, func(prefix string) bool { return strings.HasPrefix(dotted, prefix) })
			return !named && (m.growTop || len(path) > 1)
		},
	}
}

func respellPath(fields *shape.Shape, path string) string {
	steps := strings.Split(path, ".")
	for i, step := range steps {
		if parent := fields.At(steps[:i]...); parent != nil && parent.Field(step) != nil {
			steps[i] = parent.Field(step).Name
		}
	}
	return strings.Join(steps, ".")
}

// identity compares items as output shows them, so that one copied from there
// matches one stored without its defaults.
func identity(fields *shape.Shape) func([]string, jsondoc.Value) jsondoc.Value {
	return func(path []string, item jsondoc.Value) jsondoc.Value {
		if list := fields.At(path...); list != nil && list.Kind == shape.List {
			return list.Item.Filled(item)
		}
		return item
	}
}
