package convention

import (
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

// needsImport reports whether a parsed file uses an import's name, and has it from nowhere else.
func needsImport(file *corpus.File, imported string) bool {
	name := lastSegment(imported)
	if !file.Refers(name) || declares(file, name) || isInScope(file, imported) {
		return false
	}
	needed := false
	for i, token := range file.Tokens {
		if !spells(token, name) || spellsAt(file, i-1, ".", "?.", "->", "?->", "::", `\`, "$") {
			continue
		}
		if isBound(file, i) {
			return false
		}
		needed = needed || isUse(file, i)
	}
	return needed
}

func declares(file *corpus.File, name string) bool {
	return slices.ContainsFunc(file.Items, func(item ports.Item) bool {
		return item.Name == name && item.Kind != ports.ItemImpl && item.Owner == ""
	}) || file.Language != ports.LanguagePHP && slices.ContainsFunc(file.Functions, func(function ports.Function) bool {
		return slices.Contains(function.Parameters, name)
	})
}

// isInScope knows a PHP file's own namespace, and Rust's glob imports.
func isInScope(file *corpus.File, imported string) bool {
	if file.Language == ports.LanguagePHP {
		return strings.TrimPrefix(imported, `\`) == strings.TrimPrefix(file.Namespace+`\`+lastSegment(imported), `\`)
	}
	return file.Language == ports.LanguageRust && slices.ContainsFunc(imports(file), func(glob string) bool {
		module, isGlob := strings.CutSuffix(glob, "::*")
		return isGlob && (strings.HasPrefix(imported, module+"::") || module == "super" || lastSegment(module) == "prelude")
	})
}

// isBound reports whether the name at a token is being made a variable.
func isBound(file *corpus.File, at int) bool {
	return spellsAt(file, at+1, ":=") || spellsAt(file, at-1, "let", "var", "const", "mut", "for") && !spellsAt(file, at+1, "::", "{", "<") ||
		file.Language == ports.LanguagePython && spellsAt(file, at+1, "=") && !spellsAt(file, at-1, "(", ",")
}

// isUse tells a use from a key, a field or a label. Go and Python reach a module's members by a dot.
func isUse(file *corpus.File, at int) bool {
	if file.Language == ports.LanguageGo || file.Language == ports.LanguagePython {
		return spellsAt(file, at+1, ".", "(")
	}
	return !spellsAt(file, at+1, ":") && !spellsAt(file, at-1, "fn", "function") && !isVariant(file, at)
}

// isVariant reports a name that starts its line in an enum.
func isVariant(file *corpus.File, at int) bool {
	line := file.Tokens[at].Line
	return at > 0 && file.Tokens[at-1].Line < line && slices.ContainsFunc(file.Types, func(declared ports.TypeDeclaration) bool {
		return declared.Kind == ports.ItemEnum && file.Language == ports.LanguageRust && declared.Lines.Start < int(line) && int(line) < declared.Lines.End
	})
}

func spellsAt(file *corpus.File, at int, texts ...string) bool {
	return at >= 0 && at < len(file.Tokens) && slices.ContainsFunc(texts, func(text string) bool { return spells(file.Tokens[at], text) })
}

func spells(token ports.Token, text string) bool {
	return token.Class() != ports.TokenLiteral && token.Hash == ports.TokenHash(text, token.Class())
}
