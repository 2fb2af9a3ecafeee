package template

import (
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// quoting is the set of rules by which the shell reads a position.
type quoting int

const (
	// inComment is also the answer for a position where no word can stand.
	inComment quoting = iota
	bare
	inSingleQuotes
	inDollarQuotes
	inDoubleQuotes
	inHereDocument
	inLiteralHereDocument
	inArithmetic
)

// position describes where in a command a placeholder stands.
type position struct {
	quoting quoting
	// rescanned is true where escapes cannot be relied on: inside backquotes or
	// a parameter expansion, which shells unescape in ways of their own, and
	// anywhere in a here-document, which one line of a value could end.
	rescanned bool
	// commandWord is true where a word could be a keyword or an assignment.
	commandWord bool
	// delimiter ends the literal here-document that holds the position.
	delimiter string
}

// locate finds the position of the byte at offset.
func locate(script *syntax.File, offset uint) position {
	var found position
	holds := func(node syntax.Node) bool {
		return node.Pos().Offset() <= offset && offset < node.End().Offset()
	}
	var path []syntax.Node
	syntax.Walk(script, func(node syntax.Node) bool {
		switch node.(type) {
		case nil:
			path = path[:len(path)-1]
			return true
		case *syntax.Lit, *syntax.SglQuoted:
			if holds(node) {
				found = describe(append(slices.Clone(path), node))
			}
		}
		path = append(path, node)
		return true
	})
	return found
}

// describe follows the nodes from the root of a script down to a piece of text.
func describe(path []syntax.Node) position {
	at := position{quoting: bare}
	for i, node := range path {
		switch node := node.(type) {
		case *syntax.CallExpr:
			at.commandWord = len(node.Args) > 0 && path[i+1] == node.Args[0]
		case *syntax.CmdSubst:
			at.quoting, at.rescanned = bare, at.rescanned || node.Backquotes
		case *syntax.ParamExp:
			at.rescanned = true
		case *syntax.ArithmExp, *syntax.ArithmCmd:
			at.quoting = inArithmetic
		case *syntax.DblQuoted:
			at.enter(inDoubleQuotes)
		case *syntax.SglQuoted:
			if node.Dollar {
				at.enter(inDollarQuotes)
			} else if at.quoting == bare {
				at.enter(inSingleQuotes)
			}
		case *syntax.Redirect:
			if node.Hdoc != nil && path[i+1] == node.Hdoc {
				at.enterHereDocument(node.Word)
			}
		}
	}
	return at
}

func (p *position) enter(inner quoting) {
	if p.quoting != inArithmetic {
		p.quoting = inner
	}
}

func (p *position) enterHereDocument(delimiter *syntax.Word) {
	p.quoting, p.rescanned = inHereDocument, true
	var written strings.Builder
	_ = syntax.NewPrinter().Print(&written, delimiter) // a strings.Builder takes every write
	plain := strings.NewReplacer(`'`, "", `"`, "", `\`, "").Replace(written.String())
	if plain != written.String() {
		p.quoting, p.delimiter = inLiteralHereDocument, plain
	}
}
