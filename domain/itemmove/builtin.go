package itemmove

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/sourceedit"
	"homeboy/ports"
)

func (m *move) planBuiltIn(ctx context.Context) error {
	if !m.isKin(m.target.Path) {
		return fault.Invalid("to", "%s is not a %s file, as %s is", m.target.Path, m.source.Language, m.source.Path)
	}
	if err := m.chooseBuiltIn(); err != nil {
		return err
	}
	m.takeTests(m.relatedTests())
	m.redirectImports(ctx, &m.target)
	m.carry(ctx)
	m.bringImports(ctx)
	m.dropUnusedImports(ctx)
	m.connect(ctx)
	callers, err := m.mentioning(ctx)
	m.mendCallers(ctx, callers)
	m.declareModule(ctx)
	return cmp.Or(err, m.err)
}

// chooseBuiltIn moves a type with its methods. A method alone is NAME or TYPE.NAME.
func (m *move) chooseBuiltIn() error {
	declared := m.source.Items
	all := make([]item, len(declared))
	for i, one := range declared {
		all[i] = item{Name: one.Name, Kind: string(one.Kind), StartLine: one.Lines.Start, EndLine: one.Lines.End, Source: m.source.Source(one.Lines)}
	}
	answersTo := func(i int, name string) bool {
		one := declared[i]
		return one.Owner == name || one.Owner+"."+one.Name == name || one.Name == name && (one.Owner == "" || !m.source.Declares(name))
	}
	for i, one := range declared {
		if slices.ContainsFunc(m.request.Items, func(name string) bool { return answersTo(i, name) }) {
			if err := m.checkMovable(one); err != nil {
				return err
			}
		}
	}
	return m.choose(all, answersTo)
}

func (m *move) checkMovable(one ports.Item) error {
	touches := func(lines ports.LineRange) bool { return overlap(lines, one.Lines) }
	repeatable := one.Kind == ports.ItemImpl || one.Name == "_" || one.Name == "init" && m.source.Language == ports.LanguageGo
	switch {
	case slices.ContainsFunc(m.source.SyntaxErrors, touches):
		return fault.Invalid("item", "%s has a syntax error, so its end is not certain", one.Name).Hint("Mend %s first.", m.source.Path)
	case one.Conditional:
		return fault.Invalid("item", "%s is declared under a condition, which would stay behind", one.Name).Hint("Move the whole block by hand.")
	case m.source.Language == ports.LanguagePHP && one.Lines.Start <= m.source.PreambleEnd():
		return fault.Invalid("item", "%s shares a line with the start of the file", one.Name).Hint("Put it on lines of its own.")
	case !repeatable && slices.ContainsFunc(m.target.Items, func(other ports.Item) bool {
		return other.Name == one.Name && other.Owner == one.Owner && other.Kind != ports.ItemImpl
	}):
		return fault.Invalid("item", "%s already declares %s", m.target.Path, one.Name).Hint("Rename one of them first: homeboy refactor rename")
	}
	return nil
}

// usage tells whether some code refers to a name, comments and imports aside.
func (m *move) usage(ctx context.Context, file sourceedit.File) func(name string) bool {
	lines := file.AllLines()
	for _, imported := range file.Imports {
		clear(lines[imported.Lines.Start-1 : imported.Lines.End])
	}
	probe, err := m.Sources.With(ctx, file, strings.Join(lines, "\n")+"\n")
	m.err = cmp.Or(m.err, err)
	return func(name string) bool {
		_, found := slices.BinarySearch(probe.References, name)
		if file.Language == ports.LanguagePHP { // Types in doc comments need their imports too.
			return sourceedit.Word(name).MatchString(probe.Text)
		}
		return found
	}
}

// isUsed allows for Go, in which a package is only ever named before a dot.
func isUsed(file sourceedit.File, uses func(string) bool, name string) bool {
	return uses(name) && (file.Language != ports.LanguageGo || regexp.MustCompile(`(?:^|[^\w.])`+regexp.QuoteMeta(name)+`\.\w`).MatchString(file.Text))
}

// bringImports gives the target those imports of the source that the moved code uses.
func (m *move) bringImports(ctx context.Context) {
	uses, usedBefore := m.usage(ctx, m.target), m.usage(ctx, m.original)
	for _, imported := range m.original.Imports {
		name := m.original.LocalName(imported)
		isBlanket := name == "*" || name == "." || imported.Path == "__future__" || m.original.Language == ports.LanguageSwift
		switch {
		case imported.Nested, imported.Exported && m.original.IsScript():
		case m.module(m.original, imported) == m.moduleOf(m.target.Path):
		case isBlanket, isUsed(m.target, uses, name) && !m.target.Binds(name):
			if statement := m.rebased(imported); !slices.Contains(m.target.AllLines(), statement) {
				m.edit(ctx, &m.target, m.target.AddImport(statement))
			}
		case name != "_" && !usedBefore(name) && (m.original.Language == ports.LanguageGo || m.original.Language == ports.LanguageRust && !imported.Exported):
			m.warn("Check whether %s needs %s: it is not used by name", m.target.Path, imported.Path)
		}
	}
}

// dropUnusedImports takes from the source the imports that only the moved code used.
func (m *move) dropUnusedImports(ctx context.Context) {
	usedBefore, uses := m.usage(ctx, m.original), m.usage(ctx, m.source)
	for i := range slices.Backward(m.source.Imports) {
		if i >= len(m.source.Imports) {
			continue
		}
		imported := m.source.Imports[i] // Each edit changes the lines of those that remain.
		name := m.source.LocalName(imported)
		if !imported.Nested && !imported.Exported && isUsed(m.original, usedBefore, name) && !isUsed(m.source, uses, name) {
			m.edit(ctx, &m.source, m.source.DropImport(imported))
		}
	}
}
