package duplication

import (
	"sort"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

const (
	// minTableValues is how many distinct literals make copied data a copied table.
	minTableValues = 25
	// accessorTokens is the longest body that counts as a getter's or a setter's.
	accessorTokens = 14
)

// worthSharing tells copied code from text that is alike because there is one
// way to write it: accessors, signatures, field lists and repetitive data.
func worthSharing(file *corpus.File, run span) bool {
	signs := newSigns()
	lines, logic, values := 0, map[uint64]bool{}, map[uint32]bool{}
	for at, line := range linesOf(file.Tokens[run.start:run.end]) {
		lines++
		switch {
		case at == 0 && run.start > 0 && file.Tokens[run.start-1].Line == line[0].Line:
			// The end of a line that starts differently is no copied step.
		case !signs.isLogic(line):
			addLiterals(values, line)
		case !declaresOnly(file, int(line[0].Line)):
			logic[hashOf(line)] = true
		}
		if lines >= minLines && (len(logic) >= minLogicLines || len(values) >= minTableValues) {
			return true
		}
	}
	return false
}

func addLiterals(values map[uint32]bool, line []ports.Token) {
	for _, token := range line {
		if token.Class() == ports.TokenLiteral {
			values[token.Hash] = true
		}
	}
}

// declaresOnly reports whether a line is part of a signature, an accessor, or of a type outside its methods.
func declaresOnly(file *corpus.File, line int) bool {
	functions := file.Functions
	before := sort.Search(len(functions), func(i int) bool { return functions[i].Lines.Start > line })
	for i := before - 1; i >= 0; i-- {
		function := &functions[i]
		if line <= function.Lines.End {
			inSignature := line < function.Body.Start || line == function.Lines.Start && line < function.Body.End
			return inSignature || function.Hash == 0 && function.TokenEnd-function.TokenStart <= accessorTokens
		}
		if !function.Nested {
			break
		}
	}
	types := file.Types
	before = sort.Search(len(types), func(i int) bool { return types[i].Lines.Start > line })
	return before > 0 && line <= types[before-1].Lines.End
}
