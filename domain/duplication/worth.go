package duplication

import (
	"sort"

	"homeboy/domain/corpus"
)

// accessorTokens is the longest body that counts as a getter's or a setter's.
const accessorTokens = 14

// worthSharing tells copied code from text that is alike because there is one
// way to write it: accessors, signatures, field lists and repetitive data.
func (s *signs) worthSharing(file *corpus.File, run span) bool {
	// Part holds the lines since the last function began: the end of one function and
	// the start of the next are alike by chance more often than one body is.
	lines, enough, whole, part := 0, false, s.newMeter(), s.newMeter()
	for at, line := range linesOf(file.Tokens[run.start:run.end]) {
		lines++
		if function := functionStartingAt(file, int(line[0].Line)); function != nil && !function.Nested {
			part = s.newMeter()
		}
		// The end of a line that starts differently is no copied step.
		partial := at == 0 && startsInsideLine(file.Tokens, run.start)
		if partial || !s.isData(line) && s.declaresOnly(file, int(line[0].Line)) {
			whole.skip(line)
			part.skip(line)
		} else {
			whole.add(line)
			part.add(line)
		}
		enough = enough || part.standsAlone() || whole.steps >= minLines && whole.operations >= denseOperations || whole.isTable()
		if enough && lines >= minLines {
			return true
		}
	}
	return false
}

// keepsArguments reports a short constructor that does little but fill its fields and call its parent.
func (s *signs) keepsArguments(one instance) bool {
	const longest = 4 * minTokens
	return one.function.IsConstructor() && len(one.body()) <= longest && s.measure(one.body()).operations < minSteps
}

// declaresOnly reports whether a line is part of a signature, an accessor, a plain constructor, or of a type outside its methods.
func (s *signs) declaresOnly(file *corpus.File, line int) bool {
	functions := file.Functions
	before := sort.Search(len(functions), func(i int) bool { return functions[i].Lines.Start > line })
	for i := before - 1; i >= 0; i-- {
		function := &functions[i]
		if line <= function.Lines.End {
			inSignature := line < function.Body.Start || line == function.Lines.Start && line < function.Body.End
			return inSignature || s.keepsArguments(instance{file, function}) || function.Hash == 0 && function.TokenEnd-function.TokenStart <= accessorTokens
		}
		if !function.Nested {
			break
		}
	}
	types := file.Types
	before = sort.Search(len(types), func(i int) bool { return types[i].Lines.Start > line })
	return before > 0 && line <= types[before-1].Lines.End
}
