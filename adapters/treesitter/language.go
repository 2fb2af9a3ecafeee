package treesitter

import (
	"homeboy/adapters/treesitter/internal/flat"
	"homeboy/ports"
)

type node = flat.Node

// language is the table that tells the walker how to read one grammar.
// Keys are the grammar's node kinds. Every function is optional.
type language struct {
	name     ports.Language
	grammar  flat.Grammar
	suffixes []string

	// roles lists the kinds that play each role.
	roles map[role][]string
	// types and items give the sort of each declaration. Types own functions.
	types, items map[string]ports.ItemKind
	// calls gives the field that holds the callee; empty means the first named child.
	calls map[string]string
	// on runs when the walker reaches a kind, before its role does.
	on map[string]func(*walker, node)
	// concatenation is the operator that joins strings.
	concatenation string
	// runsStrings says that code is often kept in strings, as handlers in markup and text to evaluate are.
	runsStrings bool

	// parts finds the pieces of a function, type, module or item, when they are not
	// the fields "name" and "body". A function without a name is a closure.
	parts func(node) (name, body node)
	// parameters lists a function's parameters, without the receiver.
	parameters func(*walker, node) []parameter
	// visibility judges any declaration; the default is public.
	visibility func(n node, name string) ports.Visibility
	// function, declaration and item complete what the walker found, before it
	// enters the node. For a module, item may set Test, which all within inherits.
	function    func(*walker, node, *ports.Function)
	declaration func(*walker, node, *ports.TypeDeclaration)
	item        func(*walker, node, *ports.Item)
	// imports reads a roleImport node; the walker adds Lines and Nested.
	imports func(node) []ports.Import
	// call sees each call, with the last segment of the callee.
	call func(w *walker, n node, name string)
	// throws reports whether a statement does nothing but throw.
	throws func(statement node) bool
	// documents reports a doc comment that does not look like one.
	documents func(comment node) bool
	// member reports a roleName node that names a field or a label, and so no parameter.
	member func(name node) bool
	// docstring reports a string that is documentation, not code.
	docstring func(literal node) bool
	// tokenless reports a roleWrapper node that does the work of an import, and so gives no tokens.
	tokenless func(n node) bool
	// respell rewrites syntax that is newer than the grammar, keeping every line in
	// its place. It is tried only on a file that does not parse.
	respell func(source string) string

	compiled func() *rules
}

// parameter is one of a function's parameters.
type parameter struct {
	// name is as uses spell it, with any sigil, and empty for a pattern.
	name string
	// excused ones are never unused.
	excused bool
}

// role is what the walker does with a kind of node.
type role uint8

const (
	// roleNone nodes are entered, and their leaves are keywords or signs.
	roleNone role = iota
	// roleName is an identifier: a reference, and a use of a parameter so named.
	roleName
	// roleMember is a reference that cannot mean a parameter.
	roleMember
	// roleVariable is a use of a parameter that cannot mean a function.
	roleVariable
	// roleLiteral is one token, whatever it holds.
	roleLiteral
	// roleString is one token that may name a function, or hold expressions.
	roleString
	roleComment
	roleImport
	// roleNamespace names the file's namespace, and may have a body.
	roleNamespace
	// roleModule is an item whose own declarations are not top-level.
	roleModule
	roleFunction
	// roleClosure is a function that never has a name.
	roleClosure
	// roleWrapper belongs to the declaration inside it, as `export` does.
	roleWrapper
	// roleAttribute belongs to the declaration that follows or holds it.
	roleAttribute
	// roleConditional makes the declarations inside it Conditional.
	roleConditional
	// roleStatements is a list of statements between a body and its content.
	roleStatements
	// The remaining roles come from the types, items and calls of a table.
	roleType
	roleItem
	roleCall
	roleError
)

// rule is a table's entry for one symbol of the grammar.
type rule struct {
	role role
	// token is the hash of a keyword or sign, whose text never varies.
	token  uint32
	kind   ports.ItemKind
	callee string
	on     func(*walker, node)
}

// rules is a table indexed by symbol, so that the walk compares no strings.
type rules struct {
	vocabulary *flat.Vocabulary
	bySymbol   []rule
}

func (l *language) compile() *rules {
	roles := map[string]role{"ERROR": roleError}
	for role, kinds := range l.roles {
		for _, kind := range kinds {
			roles[kind] = role
		}
	}
	vocabulary := l.grammar.Vocabulary()
	compiled := &rules{vocabulary: vocabulary, bySymbol: make([]rule, len(vocabulary.Kinds))}
	for symbol, kind := range vocabulary.Kinds {
		r := rule{role: roles[kind], on: l.on[kind]}
		if !vocabulary.Named[symbol] {
			r = rule{token: ports.TokenHash(kind, classOf(kind))}
		} else if sort, ok := l.types[kind]; ok {
			r.role, r.kind = roleType, sort
		} else if sort, ok := l.items[kind]; ok {
			r.role, r.kind = roleItem, sort
		} else if field, ok := l.calls[kind]; ok {
			r.role, r.callee = roleCall, field
		}
		compiled.bySymbol[symbol] = r
	}
	return compiled
}
