package deadcode

import (
	"slices"

	"homeboy/ports"
)

// maxNamesakes bounds the functions of one name that are compared with each other.
const maxNamesakes = 64

// isDuckTyped reports a language in which functions can stand in for each other
// with no declaration to say so.
func isDuckTyped(language ports.Language) bool {
	return language == ports.LanguagePython || language == ports.LanguageJavaScript || language == ports.LanguageTypeScript
}

// neededByNamesake reports whether another function of the same name and
// parameters reads this parameter, so that callers may treat the two alike.
// In PHP, the two must both be methods, or else global functions, of which only one can be loaded.
func (a analysis) neededByNamesake(function declared, parameter string) bool {
	return (function.Visibility != ports.Private || canOverride(function)) && slices.ContainsFunc(a.uses.of(function).namesakes, func(other *ports.Function) bool {
		global := function.Owner == "" && other.Owner == "" && function.file.Namespace == ""
		alike := isDuckTyped(function.file.Language) || function.file.Language == ports.LanguagePHP && (global || function.Owner != "" && other.Owner != "")
		return alike && slices.Equal(other.Parameters, function.Parameters) && !slices.Contains(other.UnusedParameters, parameter)
	})
}

// followsProtocol reports a method that unrelated classes have too, so that something outside may call it on each.
func (a analysis) followsProtocol(function declared) bool {
	several := 2
	if function.file.Language == ports.LanguagePHP {
		several = 3
	}
	owners := map[string]bool{}
	for _, other := range a.uses.of(function).namesakes {
		if other.Owner != "" && other.Exported && (other.Hash == 0 || other.Hash != function.Hash || other == function.Function) {
			owners[other.Owner] = true
		}
	}
	return function.Owner != "" && len(owners) >= several
}

// isHandedOutWhole reports a method of a class that the code base makes objects of, and none
// of whose methods it calls. Such objects are made for other code to call.
func (a analysis) isHandedOutWhole(function declared) bool {
	if function.Owner == "" || !a.uses.makes(function.Owner) {
		return false
	}
	return !slices.ContainsFunc(function.file.Functions, func(other ports.Function) bool {
		sibling := declared{&other, function.file}
		return other.Owner == function.Owner && other.Exported && !sibling.IsConstructor() && a.uses.anywhere(sibling)
	})
}

// isTestDouble reports a method of a class that stands in for another, whose signatures it keeps.
func isTestDouble(function declared) bool {
	return containsAny(function.Owner, "Dummy", "Fake", "Mock", "Stub") || startsWithAny(function.Owner, "dummy", "fake", "mock", "stub")
}

// neededByFamily reports whether the function is one of several in its file that keep
// to one list of parameters, of which another reads this one. For an uncalled function, one other is enough.
func (a analysis) neededByFamily(function declared, parameter string) bool {
	several := 3
	if !a.uses.anywhere(function) && len(function.Parameters) > 2 {
		several = 2
	}
	members, read := 0, false
	for i := range function.file.Functions {
		if other := &function.file.Functions[i]; len(other.Parameters) > 1 && slices.Equal(other.Parameters, function.Parameters) {
			members++
			read = read || !slices.Contains(other.UnusedParameters, parameter)
		}
	}
	return members >= several && read
}
