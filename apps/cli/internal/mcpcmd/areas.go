package mcpcmd

import (
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/manual"
	"homeboy/domain/suggest"
)

const areasFlag = "tools"

// area is the first word of the command, so a new command needs no entry anywhere.
func (t tool) area() string { return t.words()[0] }

// inAreas keeps the tools of the named areas, and names the areas that only --allow-write would fill.
func inAreas(root manual.Command, offered []tool, areas []string) (kept []tool, withheld []string, err error) {
	var known []string
	for _, candidate := range toolsOf(root, true) {
		known = append(known, candidate.area())
	}
	known = slices.Compact(known)
	listing := "The areas are: " + strings.Join(known, ", ")
	if len(areas) == 0 {
		return nil, nil, fault.Invalid(areasFlag, "--tools names no area").Hint("%s", listing)
	}
	for _, area := range areas {
		if !slices.Contains(known, area) {
			refusal := fault.Invalid(areasFlag, "no area of tools is named %q", area)
			if near := suggest.Near(area, known); len(near) > 0 {
				refusal = refusal.Hint("Did you mean %s?", strings.Join(near, " or "))
			}
			return nil, nil, refusal.Hint("%s", listing)
		}
		if !slices.ContainsFunc(offered, func(t tool) bool { return t.area() == area }) {
			withheld = append(withheld, area)
		}
	}
	kept = slices.DeleteFunc(slices.Clone(offered), func(t tool) bool { return !slices.Contains(areas, t.area()) })
	if len(kept) == 0 {
		return nil, nil, fault.Invalid(areasFlag, "every tool of %s changes things or runs scripts", strings.Join(areas, ", ")).
			Hint("Add --allow-write, or name another area.")
	}
	return kept, withheld, nil
}
