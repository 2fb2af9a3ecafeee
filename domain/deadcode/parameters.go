package deadcode

import (
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/finding"
	"homeboy/ports"
)

func (a analysis) unusedParameters(function declared) (findings []finding.Finding) {
	if len(function.UnusedParameters) == 0 || function.file.Parsed && (a.signatureIsFixed(function) || a.surface.isBorrowed(function) || a.waivers.cover(function)) {
		return nil
	}
	for _, name := range function.UnusedParameters {
		if function.file.Parsed && (a.isPlaceholder(function, name) || a.neededByNamesake(function, name) || a.neededByFamily(function, name)) {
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
	if function.Test || function.Broken || function.Deprecated || function.Conditional || a.uses.hasVariants(function) {
		return true
	}
	if function.Exported && a.surface.isFacade(function) || a.isPickedByName(function) && !a.uses.anywhere(function) ||
		a.isPublishedAPI(function) || a.isOfferedForOverriding(function) ||
		isHandedOver(function) || isStub(function) || isTestDouble(function) || a.awaitsUnseenCaller(function) {
		return true
	}
	if function.IsConstructor() {
		// A factory makes the members of a family of types, or one whose name it is given, with one list of arguments.
		return a.types.hasParents(function) || isDuckTyped(function.file.Language) && a.types.isOverridden(function) || a.uses.quotes(function.Owner) ||
			a.surface.offers(function) && !a.uses.makes(function.Owner)
	}
	return calledByRuntime(function) || a.uses.asValue(function) || a.uses.byBuiltName(function) ||
		a.types.overrides(function) || a.types.satisfiesInterface(function) || a.types.isOverridden(function) || a.byComputedName(function)
}

// awaitsUnseenCaller reports a function that nothing names, and that is a callback
// by its name or its many spare parameters or, in PHP, is a method or documented and not known to be dead. What its caller passes cannot be told.
func (a analysis) awaitsUnseenCaller(function declared) bool {
	if a.uses.anywhere(function) {
		return false
	}
	if len(function.UnusedParameters) > 1 && len(function.Parameters) > 3 || isNamedAsCallback(function) {
		return true
	}
	return function.file.Language == ports.LanguagePHP && (function.Owner != "" || isDocumented(function)) &&
		!function.IsConstructor() && !a.orphaned(function) && !a.unreferenced(function)
}

func isNamedAsCallback(function declared) bool {
	name := strings.ToLower(function.Name)
	return strings.HasSuffix(name, "callback") || strings.HasSuffix(name, "_cb") || strings.HasSuffix(name, "handler")
}

// isPlaceholder reports a parameter that says it is unused, and that cannot go:
// others' calls pass it, or it keeps a later one in its place.
func (a analysis) isPlaceholder(function declared, name string) bool {
	if !saysItIsUnused(name) {
		return false
	}
	later := function.Parameters[slices.Index(function.Parameters, name)+1:]
	return strings.Contains(strings.ToLower(name), "deprecated") || function.Exported && a.surface.offers(function) ||
		slices.ContainsFunc(later, func(other string) bool { return !slices.Contains(function.UnusedParameters, other) })
}

func saysItIsUnused(name string) bool {
	name = strings.TrimRight(strings.ToLower(name), "0123456789")
	return name == "ignore" || containsAny(name, "deprecated", "unused", "not_used", "ignored", "dummy", "junk", "reserved")
}

// isPublishedAPI reports a documented function of a library, whose signature its users' calls hold fast.
func (a analysis) isPublishedAPI(function declared) bool {
	return function.Exported && isDocumented(function) && a.isInLibrary(function)
}

// isInLibrary needs a code base of some size, since a handful of files has no users yet.
func (a analysis) isInLibrary(function declared) bool {
	const leastFiles = 15
	return len(a.uses.files) >= leastFiles && a.surface.offers(function)
}

func isDocumented(function declared) bool {
	if function.file.Language == ports.LanguagePython && function.TokenEnd > function.TokenStart {
		// A docstring gives no token.
		return int(function.file.Tokens[function.TokenStart].Line) > function.Body.Start
	}
	return function.DocStart < function.Lines.Start
}

// isOfferedForOverriding reports whether classes outside the code base may replace
// a method, or outside protocols fix its signature, with nothing here to show either.
func (a analysis) isOfferedForOverriding(function declared) bool {
	language := function.file.Language
	if function.Owner == "" || function.Visibility == ports.Private || language != ports.LanguagePHP && !isDuckTyped(language) {
		return false
	}
	abstract := slices.ContainsFunc(function.file.Types, func(t ports.TypeDeclaration) bool { return t.Name == function.Owner && t.Abstract })
	if abstract || language == ports.LanguagePython && function.file.Refers("__all__") {
		return true
	}
	return !function.IsConstructor() && !slices.Contains(function.Modifiers, "final") && a.surface.offers(function)
}

// isHandedOver finds a function's name as a value in its own file. A fingerprint
// does not tell that use from a call, if the file has both.
func isHandedOver(function declared) bool {
	tokens := function.file.Tokens
	name := quotedHashes(function.Name)
	if function.file.Language != ports.LanguagePHP {
		name = append(name, ports.TokenHash(function.Name, ports.TokenName))
	}
	ends := []uint32{
		ports.TokenHash(",", ports.TokenSeparator), ports.TokenHash(";", ports.TokenSeparator),
		ports.TokenHash(")", ports.TokenBracket), ports.TokenHash("]", ports.TokenBracket), ports.TokenHash("}", ports.TokenBracket),
	}
	for i := 1; i < len(tokens); i++ {
		if slices.Contains(name, tokens[i-1].Hash) && (slices.Contains(ends, tokens[i].Hash) || tokens[i].Line > tokens[i-1].Line) {
			return true
		}
	}
	return false
}

// isStub reports a function open to other files that only returns nothing, yes
// or no. Its parameters are those of the real thing, which it stands in for.
func isStub(function declared) bool {
	const longest = 5 // { return null ; }
	if function.Visibility == ports.Private || function.TokenEnd-function.TokenStart > longest {
		return false
	}
	return slices.ContainsFunc(function.file.Tokens[function.TokenStart:function.TokenEnd], func(token ports.Token) bool {
		return slices.ContainsFunc(strings.Fields("null nil None true false True False"), func(word string) bool {
			return token.Hash == ports.TokenHash(word, token.Class())
		})
	})
}
