package itemmove

import (
	"cmp"
	"context"
	"path"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/lineedit"
	"homeboy/domain/sourceedit"
	"homeboy/ports"
)

// connect lets the two files go on using each other's items.
func (m *move) connect(ctx context.Context) {
	leftBehind := m.shared(ctx, m.target, m.source)
	stillUsed := m.shared(ctx, m.source, m.target)
	switch {
	case m.source.IsScript() && !regexp.MustCompile(`(?m)^(import|export)\b`).MatchString(m.original.Text):
		m.warn("%s is not an ES module: export the moved items from %s, and load it where they are used", m.source.Path, m.target.Path)
	case m.hasModules():
		m.provide(ctx, leftBehind, &m.source, &m.target)
		m.provide(ctx, stillUsed, &m.target, &m.source)
		m.warnOfAssignments(leftBehind, m.target, m.source)
		m.warnOfAssignments(stillUsed, m.source, m.target)
		if len(leftBehind) > 0 && len(stillUsed) > 0 && m.source.Language != ports.LanguageRust {
			m.warn("%s and %s now import each other: move %s as well", m.source.Path, m.target.Path, strings.Join(leftBehind, ", "))
		}
	case m.source.Language == ports.LanguageSwift:
		m.provide(ctx, leftBehind, &m.source, nil)
		m.provide(ctx, stillUsed, &m.target, nil)
	case m.changesNamespace():
		for _, name := range leftBehind {
			m.warn("%s uses %s, which stays in %s: qualify it", m.target.Path, name, m.source.Path)
		}
		for _, name := range stillUsed {
			m.warn("%s uses %s, which is now in %s: qualify it", m.source.Path, name, m.target.Path)
		}
	}
	m.warnOfOwnPlace()
	if m.source.Language == ports.LanguagePHP {
		m.warn("Make sure that %s is loaded, by require or an autoloader, wherever %s was", m.target.Path, m.source.Path)
	}
}

// warnOfAssignments finds a script that sets a variable which it now imports.
func (m *move) warnOfAssignments(names []string, user, owner sourceedit.File) {
	for _, name := range names {
		word := regexp.QuoteMeta(name)
		if user.IsScript() && regexp.MustCompile(`(^|[^\w$.])`+word+`\s*(\+\+|--|(\*\*|<<|>>>?|&&|\|\||\?\?|[-+*/%&|^])?=[^=>])|(\+\+|--)\s*`+word+`\b`).MatchString(user.Text) {
			m.warn("%s assigns to %s, which it cannot do through an import from %s: keep the two together", user.Path, name, owner.Path)
		}
	}
}

// warnOfOwnPlace finds moved code that goes by where its file lies.
func (m *move) warnOfOwnPlace() {
	if path.Dir(m.source.Path) == path.Dir(m.target.Path) {
		return
	}
	place := regexp.MustCompile(`__DIR__|__FILE__|__file__|__dirname|__filename|import\.meta\b|include_(str|bytes)!|go:embed|\b(import|require)\(\s*['"]\.`)
	for _, moved := range m.items {
		if sign := place.FindString(moved.Source); sign != "" {
			m.warn("%s uses %s, which now starts from the folder of %s: check its paths", moved.Name, strings.TrimRight(sign, "('\". "), m.target.Path)
		}
	}
}

func (m *move) changesNamespace() bool {
	return m.source.Namespace != m.target.Namespace || m.source.Language == ports.LanguageGo && path.Dir(m.source.Path) != path.Dir(m.target.Path)
}

// shared lists the items of the old source that one file uses and the other now declares.
func (m *move) shared(ctx context.Context, user, owner sourceedit.File) (names []string) {
	uses := m.usage(ctx, user)
	for _, declared := range m.original.Items {
		name := declared.Name
		if owner.Declares(name) && uses(name) && !user.Binds(name) && !slices.Contains(names, name) && !declared.Test {
			names = append(names, name)
		}
	}
	if owner.Language == ports.LanguagePython && owner.Path == m.source.Path {
		names = append(names, m.sharedVariables(user, owner, uses)...)
	}
	return names
}

// sharedVariables does the same for Python's module variables, which are not items.
func (m *move) sharedVariables(user, owner sourceedit.File, uses func(string) bool) (names []string) {
	own := moduleVariables(user)
	for _, name := range moduleVariables(owner) {
		if !uses(name) || user.Binds(name) || owner.Declares(name) || slices.Contains(own, name) {
			continue
		}
		names = append(names, name)
		if regexp.MustCompile(`(?m)^\s*global\s.*\b` + name + `\b`).MatchString(m.original.Text) {
			m.warn("%s is assigned through global, so %s and %s will each have their own", name, owner.Path, user.Path)
		}
	}
	return names
}

func moduleVariables(file sourceedit.File) (names []string) {
	for _, match := range regexp.MustCompile(`(?m)^(\w+(?:, *\w+)*) *(?::[^=\n]+)?=[^=]`).FindAllStringSubmatch(file.Text, -1) {
		names = append(names, strings.Fields(strings.ReplaceAll(match[1], ",", " "))...)
	}
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

// provide widens the visibility of items, and imports them into a user that is not nil.
func (m *move) provide(ctx context.Context, names []string, owner, user *sourceedit.File) {
	for _, name := range names {
		m.widen(ctx, owner, name)
		if user != nil {
			m.edit(ctx, user, user.AddImport(m.importOf(name, *user, owner.Path)))
		}
	}
}

func (m *move) widen(ctx context.Context, file *sourceedit.File, name string) {
	keyword := `(?:\w+\*?\s+)+\*?` + regexp.QuoteMeta(name) + `\b`
	pattern, replacement, visible := `^(\s*)(`+keyword+`)`, "${1}export $2", "export "
	switch file.Language {
	case ports.LanguagePython:
		return
	case ports.LanguageRust:
		replacement, visible = "${1}pub(crate) $2", "pub"
	case ports.LanguageSwift:
		pattern, replacement, visible = `^(\s*)(?:file)?private\s+(`+keyword+`)`, "$1$2", "public "
	default:
		if regexp.MustCompile(`\bexport\s*\{[^}]*\b` + regexp.QuoteMeta(name) + `\b`).MatchString(file.Text) {
			return
		}
	}
	declaration := regexp.MustCompile(pattern)
	for _, declared := range file.Items {
		if declared.Name != name || declared.Kind == ports.ItemImpl {
			continue
		}
		lines := strings.Split(file.Source(declared.Lines), "\n")
		at := slices.IndexFunc(lines, declaration.MatchString)
		if at < 0 || strings.HasPrefix(strings.TrimSpace(lines[at]), visible) {
			continue
		}
		m.edit(ctx, file, lineedit.ReplaceLine(declared.Lines.Start+at, declaration.ReplaceAllString(lines[at], replacement)))
	}
	if file.Language == ports.LanguageRust && slices.ContainsFunc(file.Types, func(declared ports.TypeDeclaration) bool { return declared.Name == name }) {
		m.warn("The private fields and methods of %s cannot be used outside %s", name, file.Path)
	}
}

func (m *move) mendCallers(ctx context.Context, callers []sourceedit.File) {
	for _, caller := range callers {
		m.report.ImportsUpdated += m.redirectImports(ctx, &caller)
		if caller.Changed() {
			m.others = append(m.others, caller)
		}
		for _, name := range namesOf(m.items) {
			if m.looksStranded(caller, name) {
				m.warn("%s refers to %s in a way that was not updated: check it", caller.Path, name)
			}
		}
	}
	for _, name := range namesOf(m.items) {
		if m.source.IsScript() && regexp.MustCompile(`\bexport\s+default\s+(\w+\s+)*`+regexp.QuoteMeta(name)+`\b`).MatchString(m.target.Text) {
			m.warn("%s was the default export of %s: update the files that import it", name, m.source.Path)
		}
	}
}

func (m *move) looksStranded(caller sourceedit.File, name string) bool {
	if !m.target.Declares(name) || caller.Declares(name) || !slices.Contains(caller.References, name) {
		return false
	}
	if m.source.IsScript() && !m.wasExported(name) {
		return false // No other file could reach it, so the name there is another's.
	}
	if !m.hasModules() {
		return m.changesNamespace()
	}
	return !slices.ContainsFunc(caller.Imports, func(imported ports.Import) bool {
		return memberOf(imported) == name && m.module(caller, imported) == m.moduleOf(m.target.Path)
	})
}

func (m *move) wasExported(name string) bool {
	return slices.ContainsFunc(m.original.Items, func(declared ports.Item) bool { return declared.Name == name && declared.Visibility == ports.Public })
}

func memberOf(imported ports.Import) string {
	return cmp.Or(imported.Name, sourceedit.LastSegment(imported.Path))
}

// redirectImports points a file's imports of moved items at the target, and counts
// them. The target's own are dropped.
func (m *move) redirectImports(ctx context.Context, file *sourceedit.File) (count int) {
	for _, name := range namesOf(m.items) {
		at := slices.IndexFunc(file.Imports, func(imported ports.Import) bool {
			return memberOf(imported) == name && m.module(*file, imported) == m.moduleOf(m.source.Path)
		})
		if at < 0 || file.IsScript() && strings.Contains(file.Source(file.Imports[at].Lines), "require(") {
			continue
		}
		imported := file.Imports[at]
		if file.Path == m.target.Path {
			m.edit(ctx, file, file.DropImport(imported))
			continue
		}
		before := *file
		m.edit(ctx, file, sourceedit.InsertBelow(imported.Lines.End, m.redirected(*file, imported)))
		m.edit(ctx, file, file.DropImport(imported))
		if file.Broken() || len(file.Imports) != len(before.Imports) {
			*file = before
			continue
		}
		count++
	}
	return count
}

// redirected keeps the alias, the indentation, and the words that make an import a re-export.
func (m *move) redirected(file sourceedit.File, imported ports.Import) string {
	member, written := memberOf(imported), file.Line(imported.Lines.Start)
	if imported.Alias != "" && imported.Alias != member {
		member += " as " + imported.Alias
	}
	statement := m.importOf(member, file, m.target.Path)
	if file.IsScript() {
		statement = regexp.MustCompile(`(import|export)( type\b)?`).FindString(written) + strings.TrimPrefix(statement, "import")
	}
	return regexp.MustCompile(`^\s*(pub(\([^)]*\))?\s+)?`).FindString(written) + statement
}
