package duplication

import (
	"slices"

	"homeboy/ports"
)

const (
	// minSteps is how many distinct statements of a copied run must do something.
	minSteps = 3
	// denseOperations make logic however few statements hold them.
	denseOperations = 8
	// minTableValues is how many distinct literals make copied data a copied table.
	minTableValues = 25
)

// logic measures how much a run of lines does. Equal lines count once.
type logic struct {
	// steps are the statements that assign or hold an operation, on however many lines.
	steps int
	// operations are calls, branches, loops and operators that compute. Moving a value is none.
	operations int
	// checks are the ifs, loops the loops, exits the returns, and sums the arithmetic and ordering.
	checks, loops, exits, sums int
	// moves are the assignments that hold no operation.
	assignments, moves int
	// values are the distinct literals outside the lines that start a step.
	values map[uint32]bool
}

// fillsRun reports enough logic that two equal runs of lines are no accident.
func (l logic) fillsRun() bool {
	return l.steps >= minSteps && l.operations >= minSteps || l.steps >= minLines || l.operations >= denseOperations
}

// fillsFunction reports more than one step, whether that is guarded, as in a lazy getter, or follows a move.
// An equal name is evidence too, so a function needs less than a run.
func (l logic) fillsFunction() bool {
	oneStep := l.steps == 2 && (l.checks == 1 && l.exits < 2 || l.moves == 1)
	return l.steps >= 2 && l.operations > 0 && !oneStep || l.operations >= denseOperations
}

// acts reports two steps that work on values, rather than only check and hand over to other functions.
func (l logic) acts() bool {
	return l.steps >= 2 && l.steps > l.checks && l.operations > 0 && l.assignments+l.loops+l.exits > 0
}

// standsAlone reports enough for a block: logic that does more than move values, or a table.
func (l logic) standsAlone() bool { return l.operations > 0 && l.fillsRun() || l.isTable() }

func (l logic) isTable() bool { return len(l.values) >= minTableValues }

// meter adds up the logic of consecutive lines.
type meter struct {
	logic

	signs *signs
	seen  map[uint64]bool
	// unfinished says that the last line runs on, and counted that its statement is a step already.
	unfinished, counted bool
}

func (s *signs) newMeter() *meter {
	return &meter{signs: s, seen: map[uint64]bool{}, logic: logic{values: map[uint32]bool{}}}
}

func (s *signs) measure(tokens []ports.Token) logic {
	gauge := s.newMeter()
	for _, line := range linesOf(tokens) {
		gauge.add(line)
	}
	return gauge.logic
}

func (m *meter) add(line []ports.Token) {
	data := m.signs.isData(line)
	if !data && !m.unfinished && !m.signs.continues(line) {
		m.counted = false
	}
	m.skip(line)
	hash := hashOf(line)
	if m.seen[hash] || hash == m.signs.errorCheck {
		return
	}
	m.seen[hash] = true
	if m.signs.isExpectation(line) {
		m.counted = true
		m.noteValues(line)
		return
	}
	operations := m.operationsOf(line, data)
	m.operations += operations
	assigns := !data && m.signs.assigns(line)
	if assigns {
		m.assignments++
	}
	if assigns && operations == 0 && !m.unfinished {
		m.moves++
	}
	if !data && !m.counted && (operations > 0 || assigns) {
		m.steps++
		m.counted = true
		return
	}
	m.noteValues(line)
}

func (m *meter) noteValues(line []ports.Token) {
	for _, token := range line {
		if token.Class() == ports.TokenLiteral {
			m.values[token.Hash] = true
		}
	}
}

// skip passes a line that does not count, but may start a statement.
func (m *meter) skip(line []ports.Token) { m.unfinished = m.signs.runsOn(line) }

// operationsOf counts a line's operations. In data only decisions and calls on variables
// count, since a call on literals alone, such as a translation, is a way to write a value.
func (m *meter) operationsOf(line []ports.Token, data bool) (count int) {
	s := m.signs
	for at, token := range line {
		switch {
		case token.Hash == s.call:
			if at > 0 && line[at-1].Class() == ports.TokenName && !slices.Contains(s.wrappers, line[at-1].Hash) && (!data && !m.counted || takesVariable(line[at+1:])) {
				count++
			}
		case token.Class() == ports.TokenOperator:
			count += m.noteOperator(token.Hash, data)
		case token.Class() == ports.TokenKeyword:
			count += m.noteKeyword(token.Hash)
		}
	}
	return count
}

func (m *meter) noteOperator(hash uint32, data bool) (operations int) {
	if !data && slices.Contains(m.signs.computing, hash) {
		m.sums++
	} else if !slices.Contains(m.signs.deciding, hash) {
		return 0
	}
	return 1
}

func (m *meter) noteKeyword(hash uint32) (operations int) {
	switch {
	case slices.Contains(m.signs.checks, hash):
		m.checks++
	case slices.Contains(m.signs.loops, hash):
		m.loops++
	case hash == m.signs.exit:
		m.exits++
		return 0
	case !slices.Contains(m.signs.acting, hash):
		return 0
	}
	return 1
}

// takesVariable reports whether a name comes before a call's next bracket.
func takesVariable(arguments []ports.Token) bool {
	for _, token := range arguments {
		if class := token.Class(); class == ports.TokenName || class == ports.TokenBracket {
			return class == ports.TokenName
		}
	}
	return false
}
