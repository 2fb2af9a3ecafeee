package treesitter

import (
	"slices"
	"strings"

	"homeboy/adapters/treesitter/internal/flat"
	"homeboy/ports"
)

// walker turns syntax trees into fingerprints, one file at a time.
type walker struct {
	parser *flat.Parser
	names  nameTable
	// tokens, uses and calls are buffers that every file reuses.
	tokens []ports.Token
	// uses are the names that could mean a parameter, in source order.
	uses []string
	// calls are those of the functions being walked, innermost last.
	calls []string
	fileState
}

// fileState starts afresh with each file.
type fileState struct {
	table        *language
	rules        []rule
	path, source string
	out          ports.Fingerprint
	scope        scope
	// declared is the name of the declaration being entered, which is no reference.
	declared node
	// muted is above zero inside something that is one token, or none.
	muted int
	// untargeted counts the last Ignores, which wait for the next line of code.
	untargeted int
	// exports holds the names that a list of exports makes public, and listings
	// their places in such lists, which are no references.
	exports  map[string]bool
	listings map[node]bool
}

// scope is what encloses the node being walked.
type scope struct {
	// deprecated says that an enclosing type is.
	deprecated bool

	// owner is the type whose body this is; typeIndex is its place in Types, plus one.
	owner     string
	typeIndex int
	// function is the innermost named function, if any.
	function *openFunction
	// inFunction is also true in a closure.
	inFunction, inModule, inTest, conditional bool
}

func (s scope) topLevel() bool { return !s.inFunction && !s.inModule && s.owner == "" }

func (w *walker) fingerprint(table *language, path, source string) (ports.Fingerprint, error) {
	compiled := table.compiled()
	root, err := w.parser.Parse(table.grammar, compiled.vocabulary, source)
	if root.Broken() && table.respell != nil {
		if older := table.respell(source); older != source {
			source = older
			root, err = w.parser.Parse(table.grammar, compiled.vocabulary, source)
		}
	}
	if err != nil {
		return ports.Fingerprint{}, err
	}
	w.fileState = fileState{table: table, rules: compiled.bySymbol, path: path, source: source}
	w.out = ports.Fingerprint{Language: table.name, Parsed: true, Lines: countLines(source)}
	w.tokens, w.uses, w.calls = w.tokens[:0], w.uses[:0], w.calls[:0]
	w.names.startFile()

	w.walk(root)

	w.out.Tokens = cloned(w.tokens)
	w.out.Calls, w.out.References = w.names.sorted(asCall), w.names.sorted(asReference)
	w.out.HookCallbacks, w.out.DynamicPrefixes = w.names.sorted(asCallback), w.names.sorted(asPrefix)
	w.nameMarkedItems()
	return w.out, nil
}

func (w *walker) roleOf(n node) role {
	if !n.Exists() {
		return roleNone
	}
	return w.rules[n.Symbol()].role
}

func (w *walker) walk(n node) {
	r := &w.rules[n.Symbol()]
	if n.Broken() {
		w.noteError(n, r.role)
	}
	if r.on != nil {
		r.on(w, n)
	}
	switch r.role {
	case roleWrapper:
		w.wrapper(n)
	case roleNone, roleAttribute, roleStatements, roleError:
		if n.First().Exists() {
			w.walkChildren(n)
		} else {
			w.plainToken(n, r.token)
		}
	case roleName, roleMember, roleVariable:
		w.identifier(n, r.role)
	case roleLiteral:
		w.token(n, ports.TokenLiteral)
	case roleString:
		w.stringLiteral(n)
	case roleComment:
		w.comment(n)
	case roleImport:
		w.importStatement(n)
	case roleNamespace:
		w.namespace(n)
	case roleFunction:
		w.function(n)
	case roleClosure:
		w.closure(n)
	case roleConditional:
		inner := w.scope
		inner.conditional = true
		w.walkWithin(n, inner)
	case roleType:
		w.typeDeclaration(n, r.kind)
	case roleModule:
		w.module(n)
	case roleItem:
		w.otherItem(n, r.kind)
	case roleCall:
		w.call(n, r.callee)
	}
}

func (w *walker) wrapper(n node) {
	if w.table.tokenless != nil && w.table.tokenless(n) {
		w.targetIgnores(n)
		w.walkMuted(n)
		return
	}
	w.walkChildren(n)
}

func (w *walker) walkChildren(n node) {
	for child := n.First(); child.Exists(); child = child.Next() {
		w.walk(child)
	}
}

func (w *walker) walkWithin(n node, inner scope) {
	outer := w.scope
	w.scope = inner
	w.walkChildren(n)
	w.scope = outer
}

// walkMuted finds what n refers to, but takes no tokens from it.
func (w *walker) walkMuted(n node) {
	w.muted++
	w.walkChildren(n)
	w.muted--
}

// noteError records the broken node if the error is its own, not a child's.
func (w *walker) noteError(n node, r role) {
	if r != roleError {
		for child := range n.Children() {
			if child.Broken() {
				return
			}
		}
	}
	lines := linesOf(n)
	if last := len(w.out.SyntaxErrors) - 1; last >= 0 && w.out.SyntaxErrors[last].End >= lines.Start {
		w.out.SyntaxErrors[last].End = max(w.out.SyntaxErrors[last].End, lines.End)
		return
	}
	w.out.SyntaxErrors = append(w.out.SyntaxErrors, lines)
}

func (w *walker) importStatement(n node) {
	w.targetIgnores(n)
	if w.table.imports != nil {
		w.addImports(n, w.table.imports(n))
	}
	w.walkMuted(n)
}

// addImports records the imports that the statement makes.
func (w *walker) addImports(statement node, imports []ports.Import) {
	for _, found := range imports {
		found.Path, found.Name, found.Alias = w.keep(found.Path), w.keep(found.Name), w.keep(found.Alias)
		found.Lines, found.Nested = linesOf(statement), !w.scope.topLevel()
		w.out.Imports = append(w.out.Imports, found)
	}
}

func (w *walker) namespace(n node) {
	w.targetIgnores(n)
	name, body := w.parts(n)
	if w.out.Namespace == "" && name.Exists() {
		w.out.Namespace = strings.Clone(name.Text())
		w.out.NamespaceLines = ports.LineRange{Start: n.Line(), End: name.EndLine()}
	}
	if body.Exists() {
		w.walk(body)
	}
}

func linesOf(n node) ports.LineRange { return ports.LineRange{Start: n.Line(), End: n.EndLine()} }

// cloned copies a buffer, giving nil for an empty one.
func cloned[T any](buffer []T) []T {
	if len(buffer) == 0 {
		return nil
	}
	return slices.Clone(buffer)
}
