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

// isAsset reports whether a file that no parser reads may call code by name, as templates,
// routes, settings, other languages and commands without a suffix do. Prose and media do not.
func isAsset(file string) bool {
	name := strings.ToLower(path.Base(file))
	suffix := path.Ext(name)
	if suffix == "" {
		return !startsWithAny(name, "change", "news", "history", "readme", "license", "copying", "todo", "upgrad", "release", "tags")
	}
	return !containsAny(name, ".min.", "-min.", ".lock", "-lock.", "baseline") && !isOneOf(suffix, ".md .markdown .txt .rst .adoc .log .out .po .pot .mo .map .snap .golden .patch .diff .sum .csv .sarif "+
		".css .scss .sass .less .svg .png .jpg .jpeg .gif .webp .avif .ico .woff .woff2 .ttf .otf .eot .mp3 .mp4 .pdf .zip .gz .phar .pyc .orig .bak")
}

// namedInAssets gives a test of whether an asset names the function of one of some findings.
// Only in Go and Python can a function be private and still be called from one, as from assembly or Cython.
func namedInAssets(code *corpus.Corpus, findings []finding.Finding) func(finding.Finding) bool {
	reachable := func(found finding.Finding) bool {
		return found.Kind == finding.UnreferencedExport || isOneOf(path.Ext(found.File), ".go .py")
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
		if _, skipped := code.Skip(file); len(named) > 0 && isAsset(file) && code.File(file) == nil && !skipped {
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
	if err != nil || corpus.IsBinary(text) && !strings.Contains(asset, ".cpython-") {
		return // What is too large or no text holds no call. A compiled Python module spells the names that it imports.
	}
	for word := range strings.FieldsFuncSeq(text, func(letter rune) bool { return letter != '_' && !unicode.IsLetter(letter) && !unicode.IsDigit(letter) }) {
		if _, wanted := named[word]; wanted {
			named[word] = true
		}
	}
}
