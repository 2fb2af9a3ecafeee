package component

import (
	"slices"
	"strings"
)

// AnswersTo reports whether a name is the component's id or one of its aliases.
func (c Component) AnswersTo(name string) bool {
	return c.ID == name || slices.ContainsFunc(c.Aliases, func(alias string) bool { return strings.EqualFold(alias, name) })
}
