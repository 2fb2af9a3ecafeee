package sourceedit

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/lineedit"
	"homeboy/ports"
)

// AddImport puts a statement below the last import, or else below the preamble.
func (f File) AddImport(statement string) lineedit.Edit {
	if last := f.lastImport(statement); last.End > 0 {
		return InsertBelow(last.End, Indent(statement, IndentOf(f.Line(last.Start))))
	}
	at := f.PreambleEnd()
	if strings.HasSuffix(strings.TrimSpace(f.Line(at)), "{") {
		statement = Indent(statement, f.IndentStep())
	} else if at > 0 {
		statement = "\n" + statement
	}
	if !f.IsBlank(at + 1) {
		statement += "\n"
	}
	return InsertBelow(at, statement)
}

// lastImport goes by the first word of each line where there is no parser.
func (f File) lastImport(statement string) (last ports.LineRange) {
	if f.Parsed {
		for _, imported := range f.Imports {
			if !imported.Nested && imported.Lines.End > last.End {
				last = imported.Lines
			}
		}
		return last
	}
	keyword, _, _ := strings.Cut(statement, " ")
	for i, line := range f.AllLines() {
		if hasAnyPrefix(line, keyword+" ", "import ", "use ", "using ", "require ", "#include ") {
			last = ports.LineRange{Start: i + 1, End: i + 1}
		}
	}
	return last
}

// IsScript reports whether the file is JavaScript or TypeScript.
func (f File) IsScript() bool {
	return f.Language == ports.LanguageJavaScript || f.Language == ports.LanguageTypeScript
}

// LocalName gives the name by which the file's code refers to an import.
func (f File) LocalName(imported ports.Import) string {
	if name := cmp.Or(imported.Alias, imported.Name); name != "" {
		return name
	}
	switch f.Language {
	case ports.LanguageGo:
		unversioned := regexp.MustCompile(`[/.]v\d+$`).ReplaceAllString(imported.Path, "")
		return strings.TrimSuffix(strings.TrimPrefix(path.Base(unversioned), "go-"), "-go")
	case ports.LanguagePython:
		first, _, _ := strings.Cut(imported.Path, ".")
		return first
	default:
		return LastSegment(strings.TrimSuffix(imported.Path, "::self"))
	}
}

// LastSegment gives what follows the last :: or backslash.
func LastSegment(name string) string { return name[strings.LastIndexAny(name, `:\`)+1:] }

// Binds reports whether the file imports or declares a name at its top level.
func (f File) Binds(name string) bool {
	return slices.ContainsFunc(f.Imports, func(imported ports.Import) bool { return !imported.Nested && f.LocalName(imported) == name }) ||
		f.Declares(name)
}

// Declares leaves out methods and impl blocks, which bind no name.
func (f File) Declares(name string) bool {
	return slices.ContainsFunc(f.Items, func(item ports.Item) bool {
		return item.Name == name && item.Owner == "" && item.Kind != ports.ItemImpl
	})
}

// Statement writes one of the file's imports as a statement of its own.
func (f File) Statement(imported ports.Import) string {
	written := strings.TrimSpace(f.Source(imported.Lines))
	alias := ""
	if imported.Alias != "" {
		alias = " as " + imported.Alias
	}
	switch f.Language {
	case ports.LanguagePHP:
		keywords := regexp.MustCompile(`\buse\s+(function\s+|const\s+)?`).FindString(written)
		return cmp.Or(keywords, "use ") + imported.Path + alias + ";"
	case ports.LanguageRust:
		return "use " + strings.TrimSuffix(imported.Path, "::self") + alias + ";"
	case ports.LanguageGo:
		return "import " + strings.TrimSpace(imported.Alias+` "`+imported.Path+`"`)
	case ports.LanguagePython:
		if imported.Name == "" {
			return "import " + imported.Path + alias
		}
		return "from " + imported.Path + " import " + imported.Name + alias
	default:
		for _, other := range f.Imports {
			if other.Lines == imported.Lines && other != imported {
				written = f.withoutMember(written, other)
			}
		}
		return written
	}
}

// DropImport takes one import out of its statement, or removes a statement that holds no other.
func (f File) DropImport(imported ports.Import) lineedit.Edit {
	alone := !slices.ContainsFunc(f.Imports, func(other ports.Import) bool { return other.Lines == imported.Lines && other != imported })
	if alone {
		return f.Remove(imported.Lines)
	}
	return Replace(imported.Lines, f.withoutMember(f.Source(imported.Lines), imported))
}

// Remove deletes lines, and the blank ones that would be left doubled or at an end.
func (f File) Remove(span ports.LineRange) lineedit.Edit {
	total := len(f.AllLines())
	for f.IsBlank(span.Start-1) && span.End < total && f.IsBlank(span.End+1) {
		span.End++
	}
	atEnd := span.End == total || strings.TrimSpace(f.Line(span.End+1)) == "}"
	for atEnd && span.Start > 1 && f.IsBlank(span.Start-1) {
		span.Start--
	}
	return lineedit.DeleteLines(span.Start, span.End)
}

// withoutMember returns the statement unchanged if the member is not found in it.
func (f File) withoutMember(statement string, imported ports.Import) string {
	if f.Language == ports.LanguageGo {
		return regexp.MustCompile(`(?m)^[ \t]*(\w+ +)?"`+regexp.QuoteMeta(imported.Path)+`".*\n`).ReplaceAllString(statement, "")
	}
	member := `(?:type\s+)?(?:\w+::)*` + regexp.QuoteMeta(cmp.Or(imported.Name, LastSegment(imported.Path)))
	if imported.Alias != "" {
		alias := regexp.QuoteMeta(imported.Alias)
		member = `(?:` + member + `(?:\s+as\s+|\s*:\s*))?` + alias
	}
	for _, pattern := range []string{`((?:[{(,]|\bimport)\s*)` + member + `\s*,\s*()`, `(),\s*` + member + `(\s*(?:[})]|\bfrom\b|#|$))`} {
		if found := regexp.MustCompile(pattern); found.MatchString(statement) {
			return found.ReplaceAllString(statement, "$1$2")
		}
	}
	return regexp.MustCompile(`,\s*\{\s*`+member+`\s*,?\s*\}`).ReplaceAllString(statement, "")
}
