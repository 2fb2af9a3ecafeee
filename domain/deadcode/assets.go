package deadcode

import (
	"path"
	"slices"
	"strings"
	"unicode"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/ports"
)

// isAsset reports whether a file that no parser reads may call code by name, as templates,
// routes, settings, other languages and commands without a suffix do. Prose and media do not.
func isAsset(file string) bool {
	name := strings.ToLower(path.Base(file))
	suffix := path.Ext(name)
	if name == "entry_points.txt" {
		return true
	}
	if suffix == "" {
		return !startsWithAny(name, "change", "news", "history", "readme", "license", "copying", "todo", "upgrad", "release", "tags")
	}
	return !containsAny(name, ".min.", "-min.", ".lock", "-lock.", "baseline") && !isOneOf(suffix, ".md .markdown .txt .rst .adoc .log .out .po .pot .mo .map .snap .golden .patch .diff .sum .csv .sarif "+
		".css .scss .sass .less .svg .png .jpg .jpeg .gif .webp .avif .ico .woff .woff2 .ttf .otf .eot .mp3 .mp4 .pdf .zip .gz .phar .pyc .orig .bak")
}

// confirmByText gives the suspects' findings, but for those that text outside the parsed code explains.
// Whatever names a function there calls it, and decides what it is passed.
func confirmByText(code *corpus.Corpus, suspects []suspect) (findings []finding.Finding) {
	isNamed := searchTexts(code, suspects)
	for _, found := range suspects {
		named := isNamed(found.declared)
		if found.uncalled != nil && !named {
			findings = append(findings, *found.uncalled)
		}
		// A plain word stands in an asset by chance too often to speak for a function that code calls.
		if !named || !found.file.Parsed || found.uncalled == nil && !found.isGlobalInScript() && !isCompound(found.Name) {
			findings = append(findings, found.parameters...)
		}
	}
	return findings
}

// callerText is a sort of file that can call some functions by name.
type callerText struct {
	includes func(file string) bool
	reaches  func(declared) bool
	// named holds the suspects' names, which are true once such a file has them.
	named map[string]bool
}

// searchTexts reads only the files that could call a suspect.
func searchTexts(code *corpus.Corpus, suspects []suspect) (isNamed func(declared) bool) {
	sorts := []*callerText{
		{
			includes: func(file string) bool {
				_, skipped := code.Skip(file)
				return isAsset(file) && code.File(file) == nil && !skipped
			},
			// Python's functions are private only by their names.
			reaches: func(d declared) bool { return d.Exported || d.file.Language == ports.LanguagePython },
		},
		{
			includes: func(file string) bool { return isOneOf(path.Ext(file), ".s .S .c") },
			reaches:  func(d declared) bool { return d.file.Language == ports.LanguageGo },
		},
		// PHP calls a script's functions from its markup and strings, which its parser takes for text.
		{includes: func(file string) bool { return path.Ext(file) == ".php" }, reaches: declared.isGlobalInScript},
	}
	for _, sort := range sorts {
		sort.named = map[string]bool{}
		for _, found := range suspects {
			if sort.reaches(found.declared) {
				sort.named[found.Name] = false
			}
		}
		for _, file := range code.Tree.Files {
			if len(sort.named) > 0 && sort.includes(file) {
				markNamed(code, file, sort.named)
			}
		}
	}
	return func(function declared) bool {
		return slices.ContainsFunc(sorts, func(sort *callerText) bool { return sort.reaches(function) && sort.named[function.Name] })
	}
}

func (d declared) isGlobalInScript() bool {
	return d.file.Parsed && d.file.Language == ports.LanguageJavaScript && d.Exported && !isImporter(d.file)
}

func isImporter(file *corpus.File) bool { return len(file.Imports) > 0 }

func isCompound(name string) bool {
	name = strings.Trim(name, "_")
	return name != "" && strings.ContainsFunc(name[1:], func(letter rune) bool { return letter == '_' || unicode.IsUpper(letter) })
}

func markNamed(code *corpus.Corpus, asset string, named map[string]bool) {
	text, err := code.Text(asset)
	if err != nil || corpus.IsBinary(text) && !containsAny(asset, ".cpython-", ".gresource") {
		return // What is too large or no text holds no call. A compiled Python module and a bundle of GTK forms spell their names.
	}
	for word := range strings.FieldsFuncSeq(text, func(letter rune) bool { return letter != '_' && !unicode.IsLetter(letter) && !unicode.IsDigit(letter) }) {
		if _, wanted := named[word]; wanted {
			named[word] = true
		}
	}
}
