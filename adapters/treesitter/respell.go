package treesitter

import "regexp"

// respelling gives a respell that applies pairs of a pattern and its replacement, neither of which may span lines.
func respelling(pairs ...string) func(string) string {
	return func(source string) string {
		for i := 0; i < len(pairs); i += 2 {
			source = regexp.MustCompile(pairs[i]).ReplaceAllString(source, pairs[i+1])
		}
		return source
	}
}

// goRespell makes new an ordinary function, since from Go 1.26 it takes a value too.
func goRespell() func(string) string { return respelling(`\bnew\(`, "new_(") }

// typeScriptRespell drops the module from a type that is imported in place, and the word type from `export type *`.
func typeScriptRespell() func(string) string {
	return respelling(`\bimport\(["'][^"'\n]*["']\)\.([A-Z_])`, "$1", `\bexport[ \t]+type[ \t]+\*`, "export *")
}

// swiftRespell drops the marks of ownership and isolation that came with Swift 5.9 and 6, and gives the empty tuple a name.
func swiftRespell() func(string) string {
	return respelling(
		`~(Copyable|Escapable)\b`, "$1",
		`\bnonisolated\((?:unsafe|nonsending)\)`, "",
		`(:|->)[ \t]*sending[ \t]+`, "$1 ",
		`([(:,][ \t]*|\breturn[ \t]+)\(\)([ \t]*(?:[),\n]|as\b))`, "${1}Void()$2",
	)
}
