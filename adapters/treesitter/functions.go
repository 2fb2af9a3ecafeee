package treesitter

import (
	"slices"
	"strings"

	"homeboy/ports"
)

const minHashedLines = 3

// openFunction is a function whose body is being walked.
type openFunction struct {
	ports.Function
	// readsAllArguments is set by a table on meeting the likes of func_get_args().
	readsAllArguments bool
	body              node
	// firstUse is where the body's uses start.
	firstUse int
}

func (w *walker) closure(n node) {
	inner := w.scope
	inner.inFunction, inner.owner, inner.typeIndex = true, "", 0
	w.walkWithin(n, inner)
}

func (w *walker) function(n node) {
	name, body := w.parts(n)
	if name.Text() == "" {
		w.closure(n)
		return
	}
	open := &openFunction{Function: w.describeFunction(n, name, body), body: body}
	var parameters []parameter
	if w.table.parameters != nil {
		parameters = w.table.parameters(w, n)
	}
	for _, p := range parameters {
		open.Parameters = append(open.Parameters, w.keep(strings.TrimPrefix(p.name, "$")))
	}
	w.addFunctionItem(n, &open.Function)
	// The place is taken now, so that nested functions follow this one.
	index, firstCall := len(w.out.Functions), len(w.calls)
	w.out.Functions = append(w.out.Functions, ports.Function{})

	outer := w.scope
	w.declared = name
	w.scope = scope{function: open, inFunction: true, inModule: outer.inModule, inTest: outer.inTest || open.Test}
	w.walkToBody(n, open)
	w.scope = outer

	open.Calls, w.calls = cloned(w.calls[firstCall:]), w.calls[:firstCall]
	if body.Exists() && !open.Broken {
		if w.innerLines(body) >= minHashedLines {
			open.Hash, open.StructuralHash = bodyHashes(w.tokens[open.TokenStart:open.TokenEnd])
		}
		open.UnusedParameters = w.unusedParameters(open, parameters)
	}
	w.out.Functions[index] = open.Function
}

// walkToBody walks n's children, and notes which tokens and uses are the body's.
func (w *walker) walkToBody(n node, open *openFunction) {
	for child := n.First(); child.Exists(); child = child.Next() {
		switch {
		case child == open.body:
			open.TokenStart, open.firstUse = len(w.tokens), len(w.uses)
			w.walk(child)
			open.TokenEnd = len(w.tokens)
		case child == open.body.Parent():
			w.walkToBody(child, open)
		default:
			w.walk(child)
		}
	}
}

func (w *walker) describeFunction(n, name, body node) ports.Function {
	start, preamble := w.signatureStart(n), w.preamble(n)
	f := ports.Function{
		Name: w.keep(name.Text()), Owner: w.scope.owner, Visibility: w.visibility(n, name.Text()),
		Lines: ports.LineRange{Start: start.Line(), End: n.EndLine()}, DocStart: preamble.Line(),
		Test: w.scope.inTest, Nested: w.scope.inFunction, Conditional: w.scope.conditional, Broken: n.Broken(),
		Deprecated: w.scope.deprecated || marksDeprecated(w.source[preamble.Start():start.Start()]),
	}
	comment := w.source[preamble.Start():start.Start()]
	f.Published, f.Internal = containsAny(comment, "@since", "@api"), containsAny(comment, "* @internal", "@access private")
	end := n.End()
	if body.Exists() {
		f.Body, end = linesOf(body), body.Start()
		for before := body.Previous(); w.roleOf(before) == roleComment; before = before.Previous() {
			end = before.Start()
		}
	}
	f.Signature = strings.Clone(strings.TrimRight(w.source[start.Start():max(end, start.Start())], " \t\n;"))
	f.Exported = f.Visibility == ports.Public && !f.Nested && f.Owner != ports.AnonymousOwner
	if w.table.function != nil {
		w.table.function(w, n, &f)
	}
	f.Owner = w.keep(f.Owner)
	w.keepAll(f.Modifiers)
	slices.Sort(f.Modifiers)
	return f
}

func marksDeprecated(preamble string) bool {
	return containsAny(preamble, "@deprecated", "Deprecated:", "[deprecated", `[\Deprecated`, "[Deprecated", ", deprecated")
}

func (w *walker) addFunctionItem(n node, f *ports.Function) {
	item := ports.Item{Name: f.Name, Kind: ports.ItemFunction, Visibility: f.Visibility, Owner: f.Owner, Test: f.Test}
	if f.Test {
		item.Kind = ports.ItemTest
	}
	w.addItem(n, item)
}

// innerLines counts a body's lines, but for those of its braces.
func (w *walker) innerLines(body node) int {
	lines := body.EndLine() - body.Line() + 1
	if strings.HasPrefix(body.Text(), "{") {
		lines -= 2
	}
	if first := w.firstNamed(body); w.table.docstring != nil && w.roleOf(first.First()) == roleString && w.table.docstring(first.First()) {
		lines = body.EndLine() - first.EndLine()
	}
	return lines
}

func (w *walker) unusedParameters(open *openFunction, parameters []parameter) []string {
	if open.readsAllArguments || open.Override || open.Decorated || w.isStub(open.body) {
		return nil
	}
	const manyParameters = 32
	uses := w.uses[open.firstUse:]
	used := func(name string) bool { return slices.Contains(uses, name) }
	if len(parameters) > manyParameters {
		sorted := slices.Sorted(slices.Values(uses))
		used = func(name string) bool { _, found := slices.BinarySearch(sorted, name); return found }
	}
	var unused []string
	for i, p := range parameters {
		if name := open.Parameters[i]; name != "" && name[0] != '_' && !p.excused && !used(p.name) {
			unused = append(unused, name)
		}
	}
	return unused
}

// isStub reports a body that is empty or only throws.
func (w *walker) isStub(body node) bool {
	statement := w.firstNamed(body)
	if body.Previous().Is("=>") && !body.Is("statement_block") {
		return false
	}
	if w.roleOf(statement) == roleStatements {
		statement = w.firstNamed(statement)
	}
	for ; statement.Exists(); statement = w.namedFrom(statement.Next()) {
		if w.table.throws == nil || !w.table.throws(statement) {
			return false
		}
	}
	return true
}
