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
func (u *uses) neededByNamesake(function declared, parameter string) bool {
	return isDuckTyped(function.file.Language) && function.Visibility != ports.Private &&
		slices.ContainsFunc(u.of(function).namesakes, func(other *ports.Function) bool {
			return slices.Equal(other.Parameters, function.Parameters) && !slices.Contains(other.UnusedParameters, parameter)
		})
}

// isDocumentedDefault reports a Python method that is little but a docstring,
// which is how a library offers a hook to its users' subclasses.
func (a analysis) isDocumentedDefault(function declared) bool {
	return function.file.Language == ports.LanguagePython && function.Owner != "" && function.Exported &&
		function.Hash == 0 && len(function.Calls) == 0 &&
		int(function.file.Tokens[function.TokenStart].Line) > function.Body.Start && a.surface.offers(function)
}
