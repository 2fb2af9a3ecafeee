package flat

import (
	"iter"
	"slices"
)

// record has the layout of the C type FlatNode. A node's descendants follow it
// directly, and end before the index after.
type record struct {
	start, end, line, endLine, parent, after uint32
	symbol                                   uint16
	field, flags                             uint8
}

const (
	flagBroken = 1 << iota
	flagMissing
)

type tree struct {
	records    []record
	source     string
	vocabulary *Vocabulary
	// owner keeps the memory of records alive.
	owner *Parser
}

// Node is a place in a syntax tree. The zero Node stands for none: it has no
// kind, text or relatives, so that look-ups can be chained without checks.
type Node struct {
	tree  *tree
	index uint32
}

// Exists is false for the zero Node.
func (n Node) Exists() bool { return n.tree != nil }

func (n Node) record() *record {
	if n.tree == nil {
		return &record{}
	}
	return &n.tree.records[n.index]
}

// Symbol indexes the Vocabulary. The node must exist.
func (n Node) Symbol() int {
	return min(int(n.tree.records[n.index].symbol), len(n.tree.vocabulary.Kinds)-1)
}

// Kind is the grammar's name for the node, or the text of a keyword or sign.
func (n Node) Kind() string {
	if n.tree == nil {
		return ""
	}
	return n.tree.vocabulary.Kinds[n.Symbol()]
}

// Is reports whether the node is of one of the kinds.
func (n Node) Is(kinds ...string) bool { return slices.Contains(kinds, n.Kind()) }

// Named is false for keywords and signs.
func (n Node) Named() bool { return n.tree != nil && n.tree.vocabulary.Named[n.Symbol()] }

// FieldName is the field of its parent that the node fills, if any.
func (n Node) FieldName() string {
	if n.tree == nil {
		return ""
	}
	return n.tree.vocabulary.fields[n.record().field]
}

// Text is the node's source.
func (n Node) Text() string {
	if n.tree == nil {
		return ""
	}
	r := &n.tree.records[n.index]
	return n.tree.source[r.start:r.end]
}

// Start is the offset of the first byte.
func (n Node) Start() int { return int(n.record().start) }

// End is the offset after the last byte.
func (n Node) End() int { return int(n.record().end) }

// Line is the first line, counted from 1.
func (n Node) Line() int { return int(n.record().line) }

// EndLine is the line of the last byte.
func (n Node) EndLine() int {
	r := n.record()
	if r.end > r.start && n.tree.source[r.end-1] == '\n' {
		return int(r.endLine) - 1
	}
	return int(r.endLine)
}

// Broken reports a syntax error in the node or below it.
func (n Node) Broken() bool { return n.record().flags&flagBroken != 0 }

// Missing reports a token that the parser made up to get past an error.
func (n Node) Missing() bool { return n.record().flags&flagMissing != 0 }

// Parent is the enclosing node.
func (n Node) Parent() Node {
	if n.index == 0 {
		return Node{}
	}
	return Node{n.tree, n.tree.records[n.index].parent}
}

// First is the first child.
func (n Node) First() Node {
	if n.tree == nil || n.tree.records[n.index].after == n.index+1 {
		return Node{}
	}
	return Node{n.tree, n.index + 1}
}

// Last is the last child.
func (n Node) Last() Node {
	if !n.First().Exists() {
		return Node{}
	}
	return n.childAbove(n.record().after - 1)
}

// Next is the following sibling.
func (n Node) Next() Node {
	if n.index == 0 {
		return Node{}
	}
	r := &n.tree.records[n.index]
	if r.after == n.tree.records[r.parent].after {
		return Node{}
	}
	return Node{n.tree, r.after}
}

// Previous is the preceding sibling.
func (n Node) Previous() Node {
	parent := n.Parent()
	if !parent.Exists() || parent.index == n.index-1 {
		return Node{}
	}
	return parent.childAbove(n.index - 1)
}

func (n Node) childAbove(descendant uint32) Node {
	for n.tree.records[descendant].parent != n.index {
		descendant = n.tree.records[descendant].parent
	}
	return Node{n.tree, descendant}
}

// Field is the first child that fills the field.
func (n Node) Field(name string) Node {
	child := n.First()
	for child.Exists() && child.FieldName() != name {
		child = child.Next()
	}
	return child
}

// Child is the first child of one of the kinds.
func (n Node) Child(kinds ...string) Node {
	child := n.First()
	for child.Exists() && !child.Is(kinds...) {
		child = child.Next()
	}
	return child
}

// Children yields the children of the kinds, or all when none is given.
func (n Node) Children(kinds ...string) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for child := n.First(); child.Exists(); child = child.Next() {
			if (len(kinds) == 0 || child.Is(kinds...)) && !yield(child) {
				return
			}
		}
	}
}

// Descendants yields the nodes below n that are of the kinds, in source order.
func (n Node) Descendants(kinds ...string) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for i := n.index + 1; i < n.record().after; i++ {
			if below := (Node{n.tree, i}); below.Is(kinds...) && !yield(below) {
				return
			}
		}
	}
}
