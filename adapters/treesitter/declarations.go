package treesitter

import "homeboy/ports"

func (w *walker) parts(n node) (name, body node) {
	if w.table.parts != nil {
		return w.table.parts(n)
	}
	return fieldParts(n)
}

// fieldParts finds a declaration's parts where most grammars keep them.
func fieldParts(n node) (name, body node) { return n.Field("name"), n.Field("body") }

func (w *walker) visibility(n node, name string) ports.Visibility {
	if w.table.visibility == nil {
		return ports.Public
	}
	return w.table.visibility(n, name)
}

func (w *walker) typeDeclaration(n node, kind ports.ItemKind) {
	name, body := w.parts(n)
	inner := w.scope
	if name.Text() == "" {
		if body.Exists() {
			inner.owner, inner.typeIndex = ports.AnonymousOwner, 0
		}
		w.walkWithin(n, inner)
		return
	}
	declared := ports.TypeDeclaration{
		Name: name.Text(), Kind: kind, Visibility: w.visibility(n, name.Text()),
		Lines: ports.LineRange{Start: w.signatureStart(n).Line(), End: n.EndLine()},
	}
	if w.table.declaration != nil {
		w.table.declaration(w, n, &declared)
	}
	declared.Name, declared.Extends = w.keep(declared.Name), w.keep(declared.Extends)
	w.keepAll(declared.Implements)
	w.keepAll(declared.Traits)
	w.keepAll(declared.Properties)
	w.out.Types = append(w.out.Types, declared)
	item := w.addItem(n, ports.Item{Name: declared.Name, Kind: declared.Kind, Visibility: declared.Visibility})

	w.declared = name
	inner.owner, inner.typeIndex, inner.inTest = declared.Name, len(w.out.Types), item.Test
	inner.deprecated = inner.deprecated || marksDeprecated(w.preambleText(n))
	w.walkWithin(n, inner)
}

// enclosingType is the type whose body is being walked, or the zero value.
func (w *walker) enclosingType() ports.TypeDeclaration {
	if w.scope.typeIndex == 0 {
		return ports.TypeDeclaration{}
	}
	return w.out.Types[w.scope.typeIndex-1]
}

func (w *walker) module(n node) {
	inner := w.scope
	inner.inModule, inner.inTest = true, w.addNamedItem(n, ports.ItemModule).Test
	w.walkWithin(n, inner)
}

func (w *walker) otherItem(n node, kind ports.ItemKind) {
	if w.scope.topLevel() {
		w.addNamedItem(n, kind)
	}
	w.walkChildren(n)
}

func (w *walker) addNamedItem(n node, kind ports.ItemKind) ports.Item {
	name, _ := w.parts(n)
	return w.addItem(n, ports.Item{Name: name.Text(), Kind: kind, Visibility: w.visibility(n, name.Text())})
}

// addItem completes the item, and records it if it is at the top level and has a name.
func (w *walker) addItem(n node, item ports.Item) ports.Item {
	item.Test, item.Conditional = item.Test || w.scope.inTest, w.scope.conditional
	if w.table.item != nil {
		w.table.item(w, n, &item)
	}
	if w.scope.topLevel() && item.Name != "" {
		item.Name = w.keep(item.Name)
		item.Lines = ports.LineRange{Start: w.preamble(n).Line(), End: w.outermost(n).EndLine()}
		w.out.Items = append(w.out.Items, item)
	}
	return item
}

// outermost is the declaration with the wrappers that hold it alone.
func (w *walker) outermost(n node) node {
	for w.roleOf(n.Parent()) == roleWrapper {
		if after := w.namedFrom(n.Next()); after.Kind() == n.Kind() || n.Parent().Last().Is(")") {
			break
		}
		before := n.Previous()
		if before.Is(",") {
			break
		}
		n = n.Parent()
	}
	return n
}

// signatureStart is the first piece of a declaration after its attributes.
func (w *walker) signatureStart(n node) node {
	start := w.outermost(n).First()
	for r := w.roleOf(start); r == roleAttribute || r == roleComment; r = w.roleOf(start) {
		start = start.Next()
	}
	if !start.Exists() {
		return n
	}
	return start
}

// preamble is the first of the comments and attributes directly above a
// declaration, or else the declaration itself.
func (w *walker) preamble(n node) node {
	first := w.outermost(n)
	for {
		before := first.Previous()
		attached := w.roleOf(before) == roleComment && before.EndLine() >= first.Line()-1 &&
			(w.startsLine(before) || w.roleOf(before.Previous()) == roleAttribute)
		if !attached && w.roleOf(before) != roleAttribute {
			return first
		}
		first = before
	}
}

// attributes lists those that precede a declaration, and those at its start.
func (w *walker) attributes(n node) []node {
	var found []node
	outermost := w.outermost(n)
	for before := w.preamble(n); before != outermost; before = before.Next() {
		if w.roleOf(before) == roleAttribute {
			found = append(found, before)
		}
	}
	for child := range outermost.Children() {
		if w.roleOf(child) == roleAttribute {
			found = append(found, child)
		}
	}
	return found
}

// preambleText is the source of the comments and attributes of a declaration.
func (w *walker) preambleText(n node) string {
	return w.source[w.preamble(n).Start():w.signatureStart(n).Start()]
}

func (w *walker) startsLine(n node) bool {
	at := n.Start()
	for at > 0 && (w.source[at-1] == ' ' || w.source[at-1] == '\t') {
		at--
	}
	return at == 0 || w.source[at-1] == '\n'
}
