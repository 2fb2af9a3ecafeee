package convention

import (
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/ports"
)

func (g *group) missingImports(file *corpus.File) (findings []finding.Finding) {
	for _, imported := range g.ExpectedImports {
		name := lastSegment(imported)
		if hasImport(file, name) || file.Parsed && !needsImport(file, imported) {
			continue
		}
		if line := g.firstUse(file, name); line > 0 {
			findings = append(findings, finding.New(finding.MissingImport, file.At(ports.LineRange{Start: line, End: line}), imported,
				"Missing import: "+imported, fmt.Sprintf("Import %s, as the other files in %s do", imported, g.Name)))
		}
	}
	return findings
}

func lastSegment(imported string) string {
	if at := strings.LastIndex(imported, "::"); at >= 0 {
		imported = imported[at+len("::"):]
	}
	return imported[strings.LastIndexByte(imported, '\\')+1:]
}

// ImportedNames lists the names that an import ends in. A script may give a
// group, such as a::{B, C as D}, as one import.
func ImportedNames(imported ports.Import) []string {
	names := []string{imported.Name, imported.Alias}
	for member := range strings.FieldsFuncSeq(imported.Path, func(letter rune) bool { return strings.ContainsRune("{},; \t\n", letter) }) {
		names = append(names, lastSegment(member), member[strings.LastIndexAny(member, "./")+1:])
	}
	return names
}

func hasImport(file *corpus.File, name string) bool {
	return slices.ContainsFunc(file.Imports, func(imported ports.Import) bool {
		// In Python, importing os.path brings os with it.
		return slices.Contains(ImportedNames(imported), name) || strings.HasPrefix(imported.Path, name+".")
	})
}

// firstUse gives the first line outside imports and the namespace that holds a name as a word, or zero.
func (g *group) firstUse(file *corpus.File, name string) (first int) {
	for i, line := range g.code.Lines(file.Path) {
		switch {
		case !hasWord(line, name), i+1 == file.NamespaceLines.Start:
		case isImportLine(file, i+1, line):
			if len(file.SyntaxErrors) > 0 {
				return 0
			}
		case first == 0:
			first = i + 1
		}
	}
	return first
}

func isImportLine(file *corpus.File, number int, line string) bool {
	if file.Parsed && len(file.SyntaxErrors) == 0 {
		return slices.ContainsFunc(file.Imports, func(imported ports.Import) bool {
			return number >= imported.Lines.Start && number <= imported.Lines.End
		})
	}
	opener, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimSpace(line), "pub "), " ")
	return slices.Contains([]string{"use", "using", "import", "from", "require", "#include"}, opener)
}
