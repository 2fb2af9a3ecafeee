package duplication

import (
	"sort"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

// trim drops what a match takes by chance from its neighbours: part of the line at
// either end, the brackets that end the code before it, and scraps of other functions.
func (s *signs) trim(file *corpus.File, run span) span {
	run = s.withoutScraps(file, wholeLines(file, run))
	for at, line := range linesOf(file.Tokens[run.start:run.end]) {
		if !onlyPunctuation(line) {
			return span{run.start + at, run.end}
		}
	}
	return run
}

// wholeLines keeps the rest of a line that declares a function, since a copy may have another name.
func wholeLines(file *corpus.File, run span) span {
	tokens := file.Tokens
	if run.end < len(tokens) {
		run.end = max(run.start, firstOnLine(tokens, int(tokens[run.end].Line)))
	}
	if first := int(tokens[run.start].Line); startsInsideLine(tokens, run.start) && functionStartingAt(file, first) == nil {
		run.start = min(run.end, firstOnLine(tokens, first+1))
	}
	return run
}

func startsInsideLine(tokens []ports.Token, at int) bool {
	return at > 0 && tokens[at-1].Line == tokens[at].Line
}

func firstOnLine(tokens []ports.Token, line int) int {
	return sort.Search(len(tokens), func(i int) bool { return int(tokens[i].Line) >= line })
}

func functionStartingAt(file *corpus.File, line int) *ports.Function {
	at := sort.Search(len(file.Functions), func(i int) bool { return file.Functions[i].Lines.Start >= line })
	if at == len(file.Functions) || file.Functions[at].Lines.Start != line {
		return nil
	}
	return &file.Functions[at]
}

// outerFunctionAt gives the function that holds a line and lies in no other, or nil.
func outerFunctionAt(file *corpus.File, line int) *ports.Function {
	before := sort.Search(len(file.Functions), func(i int) bool { return file.Functions[i].Lines.Start > line })
	for before > 0 && file.Functions[before-1].Nested {
		before--
	}
	if before == 0 || file.Functions[before-1].Lines.End < line {
		return nil
	}
	return &file.Functions[before-1]
}

// withoutScraps cuts off the end of the function in which a run starts, and the start of the one
// in which it ends, unless that part would be a block by itself. Functions often end and start alike.
func (s *signs) withoutScraps(file *corpus.File, run span) span {
	if run.length() < minTokens {
		return run
	}
	tokens := file.Tokens
	headEnd, tailStart := s.callbackEdges(tokens, run)
	first, last := int(tokens[run.start].Line), int(tokens[run.end-1].Line)
	if head := outerFunctionAt(file, first); head != nil && head.Lines.Start < first && head.TokenEnd > run.start && head.TokenEnd < run.end {
		headEnd = head.TokenEnd
	}
	tailBody := tailStart
	if tail := outerFunctionAt(file, last); tail != nil && tail.Lines.Start >= first && tail.TokenEnd > run.end {
		// Its signature says little: an interface may dictate it.
		tailStart, tailBody = firstOnLine(tokens, tail.Lines.Start), min(run.end, max(run.start, tail.TokenStart))
	}
	isScrap := func(part span) bool {
		return part.length() < minTokens || !s.measure(tokens[part.start:part.end]).standsAlone()
	}
	kept := run
	if isScrap(span{run.start, headEnd}) {
		kept.start = headEnd
	}
	if isScrap(span{tailBody, run.end}) {
		kept.end = max(kept.start, tailStart)
	}
	return kept
}

// callbackEdges finds the same parts in a run that leaves a nameless function, as
// one does that goes from one test case into the next. Either part may be empty.
func (s *signs) callbackEdges(tokens []ports.Token, run span) (headEnd, tailStart int) {
	headEnd, tailStart = run.start, run.end
	depth, lowest, lastEnd := 0, 0, 0
	for at, line := range linesOf(tokens[run.start:run.end]) {
		depth += s.nesting(line)
		endsCallback := len(line) > 1 && line[0].Hash == s.endBrace && line[1].Hash == s.endCall && onlyPunctuation(line)
		if endsCallback && (depth < lowest || depth == lowest && lastEnd > 0) {
			if lastEnd = run.start + at + len(line); headEnd == run.start {
				headEnd = lastEnd
			}
		}
		lowest = min(lowest, depth)
	}
	if lastEnd > 0 && depth > lowest {
		tailStart = lastEnd
	}
	return headEnd, tailStart
}

// nesting is how many more brackets a line opens than it closes.
func (s *signs) nesting(line []ports.Token) (change int) {
	for _, token := range line {
		switch token.Hash {
		case s.call, s.startBrace, s.startIndex:
			change++
		case s.endCall, s.endBrace, s.endIndex:
			change--
		}
	}
	return change
}
