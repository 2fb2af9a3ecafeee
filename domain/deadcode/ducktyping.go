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
// In PHP, the two must be methods of classes with one parent.
func (a analysis) neededByNamesake(function declared, parameter string) bool {
	return function.Visibility != ports.Private && slices.ContainsFunc(a.uses.of(function).namesakes, func(other *ports.Function) bool {
		alike := isDuckTyped(function.file.Language) || function.file.Language == ports.LanguagePHP && a.types.areSiblings(function.Owner, other.Owner)
		return alike && slices.Equal(other.Parameters, function.Parameters) && !slices.Contains(other.UnusedParameters, parameter)
	})
}

// isPublishedMethod reports a public method of a Python library. Users override
// it, and outside protocols fix its signature, with nothing here to show either.
func (a analysis) isPublishedMethod(function declared) bool {
	if function.file.Language != ports.LanguagePython || !function.Exported || function.Owner == "" {
		return false
	}
	return function.file.Refers("__all__") || !isConstructor(function) && a.surface.offers(function)
}
