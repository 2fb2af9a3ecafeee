package deadcode

import (
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
)

// isAsset reports whether a file that no parser reads can call code by name, as
// templates, routes, service definitions and assembly do.
func isAsset(file string) bool {
	switch path.Ext(file) {
	case ".html", ".htm", ".phtml", ".inc", ".twig", ".tpl", ".tmpl", ".gohtml", ".jinja", ".j2", ".hbs", ".ejs", ".vue", ".svelte", ".astro", ".mdx",
		".yml", ".yaml", ".xml", ".neon", ".toml", ".cfg", ".ini", ".storyboard", ".xib", ".s", ".c", ".m", ".pyx", ".pyi",
		".example", ".sample", ".dist":
		return true
	}
	return isOneOf(path.Base(file), "composer.json package.json")
}

// namedInAssets gives a test of whether an asset names the function of one of some findings.
// Only a Go function can be private and still be called from one.
func namedInAssets(code *corpus.Corpus, findings []finding.Finding) func(finding.Finding) bool {
	reachable := func(found finding.Finding) bool {
		return found.Kind == finding.UnreferencedExport || path.Ext(found.File) == ".go"
	}
	named, inPages := map[string]bool{}, map[string]bool{}
	for _, found := range findings {
		if reachable(found) {
			named[found.Subject] = false
		}
		if reachable(found) && path.Ext(found.File) == ".js" && !isImporter(code.File(found.File)) {
			inPages[found.Subject] = false
		}
	}
	for _, file := range code.Tree.Files {
		if len(named) > 0 && isAsset(file) && code.File(file) == nil {
			markNamed(code, file, named)
		}
		// PHP calls a script's functions from its markup and strings, which its parser takes for text.
		if len(inPages) > 0 && path.Ext(file) == ".php" {
			markNamed(code, file, inPages)
		}
	}
	return func(found finding.Finding) bool {
		return reachable(found) && (named[found.Subject] || inPages[found.Subject] && path.Ext(found.File) == ".js")
	}
}

func isImporter(file *corpus.File) bool { return file != nil && len(file.Imports) > 0 }

// withoutThoseCalledInText drops the findings whose function is called by code that is kept as
// text: a handler in markup, a string to evaluate or a doctest.
func withoutThoseCalledInText(code *corpus.Corpus, findings []finding.Finding) []finding.Finding {
	pieces := regexp.MustCompile(`(?s:/\*.*?\*/)|//.*|#.*|>>> .*|"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'`)
	callsIn := func(file, name string) bool {
		text, _ := code.Text(file) // What cannot be read holds no call.
		return slices.ContainsFunc(pieces.FindAllString(text, -1), func(piece string) bool {
			return !startsWithAny(piece, "/", "#") && strings.Contains(piece, name+"(")
		})
	}
	return slices.DeleteFunc(findings, func(found finding.Finding) bool {
		return isDuckTyped(code.File(found.File).Language) && callsIn(found.File, found.Subject)
	})
}

func markNamed(code *corpus.Corpus, asset string, named map[string]bool) {
	text, err := code.Text(asset)
	if err != nil {
		return // What is too large or no text holds no call.
	}
	for word := range strings.FieldsFuncSeq(text, func(letter rune) bool { return letter != '_' && !unicode.IsLetter(letter) && !unicode.IsDigit(letter) }) {
		if _, wanted := named[word]; wanted {
			named[word] = true
		}
	}
}
