package deadcode

import (
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/finding"
)

func (a analysis) unusedParameters(function declared) (findings []finding.Finding) {
	if len(function.UnusedParameters) == 0 || function.file.Parsed && a.signatureIsFixed(function) {
		return nil
	}
	for _, name := range function.UnusedParameters {
		if function.file.Parsed && (saysItIsUnused(name) || a.uses.neededByNamesake(function, name)) {
			continue
		}
		found := function.report(finding.UnusedParameter,
			fmt.Sprintf("Unused parameter `%s` in function `%s`", name, function.Name),
			"Remove it, or start its name with an underscore")
		found.Subject, found.EndLine = name, max(function.Body.Start, found.StartLine)
		findings = append(findings, found)
	}
	return findings
}

// signatureIsFixed reports whether something other than the function's body decides its parameters.
func (a analysis) signatureIsFixed(function declared) bool {
	if function.Test || function.Broken || function.Deprecated || function.Conditional || a.uses.hasVariants(function) || a.isPublishedMethod(function) {
		return true
	}
	if a.surface.isFacade(function) {
		return true
	}
	if isConstructor(function) {
		// The members of a family of types are often made by one factory, with one list of arguments.
		return a.types.hasParents(function) || isDuckTyped(function.file.Language) && a.types.isOverridden(function)
	}
	return calledByRuntime(function) || a.uses.asValue(function) || a.uses.byBuiltName(function) ||
		a.types.overrides(function) || a.types.satisfiesInterface(function) || a.types.isOverridden(function)
}

func saysItIsUnused(name string) bool {
	name = strings.ToLower(name)
	return slices.ContainsFunc([]string{"deprecated", "unused", "ignored", "dummy"}, func(word string) bool { return strings.Contains(name, word) })
}
