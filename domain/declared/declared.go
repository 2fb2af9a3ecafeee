// Package declared finds names that an edit would declare twice in one block. It
// goes by the shapes that declarations share across languages, and has no parser,
// so that it covers every file that a rename can touch.
package declared

import "slices"

// Clash is a name that two different names have both become.
type Clash struct {
	Name string
	// First and Second are the lines of the two declarations.
	First, Second int
}

// Clashes compares a file before and after an edit that keeps its lines. A name
// that was repeated already, such as an overload, is no clash.
func Clashes(file, before, after string) []Clash {
	language := dialectOf(file)
	if language.isProse() {
		return nil
	}
	oldNames := map[place]string{}
	for _, old := range scan(language, before) {
		oldNames[old.place] = old.name
	}
	var clashes []Clash
	firsts, reported := map[slot]place{}, map[slot]bool{}
	for _, found := range scan(language, after) {
		first, seen := firsts[found.slot]
		switch {
		case !seen:
			firsts[found.slot] = found.place
		case !reported[found.slot] && oldNames[first] != oldNames[found.place]:
			reported[found.slot] = true
			clashes = append(clashes, Clash{Name: found.name, First: first.line, Second: found.line})
		}
	}
	slices.SortStableFunc(clashes, func(a, b Clash) int { return a.Second - b.Second })
	return clashes
}

// slot is a name within a block. Owner is the receiver of a Go method.
type slot struct {
	block       int
	owner, name string
}

// place is the nth declaration on a line.
type place struct{ line, nth int }

type declaration struct {
	slot
	place
}

// block is the inside of a pair of brackets, or a run of lines with one indent.
type block struct {
	id, indent int
	// listsNames is true where each item declares its first word: a struct, an enum, parameters.
	listsNames bool
	// statement is the one being read. A block within it counts as its opening bracket.
	statement []token
	// lastName is the last word in this block, and receiver that of the statement's first inner one.
	lastName, receiver string
}

type scanner struct {
	dialect

	// open holds the brackets, above the file's own level. Outer holds the indents around that.
	open, outer []block
	blocks      int
	onLine      map[int]int
	found       []declaration
}

func scan(language dialect, text string) []declaration {
	s := scanner{dialect: language, open: []block{{}}, onLine: map[int]int{}}
	for next := range language.tokens(text) {
		s.read(next)
	}
	s.endStatement()
	return s.found
}

func (s *scanner) top() *block { return &s.open[len(s.open)-1] }

func (s *scanner) newID() int {
	s.blocks++
	return s.blocks
}

func (s *scanner) read(next token) {
	switch next.text {
	case "\n", ";", ",":
		s.endStatement()
	case ")", "]", "}":
		s.closeBlock(next.text)
	default:
		if len(s.top().statement) == 0 && !s.begin(next) {
			return
		}
		top := s.top()
		inner := opensNames(top.statement, next.text)
		top.statement = append(top.statement, next)
		if isName(next.text) {
			top.lastName = next.text
		}
		if next.text == "(" || next.text == "[" || next.text == "{" {
			s.open = append(s.open, block{id: s.newID(), listsNames: inner})
		}
	}
}

// begin starts the blocks that have no brackets, and reports whether the token belongs to a statement.
func (s *scanner) begin(first token) bool {
	outermost := len(s.open) == 1
	switch {
	case s.is("go", "swift") && (first.text == "case" || first.text == "default") && !s.top().listsNames,
		s.is("toml", "ini") && outermost && first.text == "[":
		s.top().id = s.newID()
	case s.is("yaml", "yml") && outermost && first.text == "-":
		s.indentTo(first.column)
		if first.column == 0 && len(s.outer) == 0 {
			s.top().id = s.newID() // An item of the top list, or the start of a document.
		}
		return false
	case s.is("py", "pyi", "rb", "yaml", "yml") && outermost:
		s.indentTo(first.column)
	}
	return true
}

func (s *scanner) indentTo(column int) {
	for len(s.outer) > 0 && column < s.open[0].indent {
		s.open[0], s.outer = s.outer[len(s.outer)-1], s.outer[:len(s.outer)-1]
	}
	if column > s.open[0].indent {
		s.outer = append(s.outer, s.open[0])
		s.open[0] = block{id: s.newID(), indent: column}
	}
}

func (s *scanner) closeBlock(bracket string) {
	s.endStatement()
	if len(s.open) == 1 {
		return
	}
	lastName := s.top().lastName
	s.open = s.open[:len(s.open)-1]
	if top := s.top(); top.receiver == "" {
		top.receiver = lastName
	}
	if bracket == "}" {
		s.endStatement()
	}
}

func (s *scanner) endStatement() {
	top := s.top()
	words, owner := top.statement, ""
	if len(words) > 3 && words[0].text == "func" && words[1].text == "(" && words[3].text == "(" {
		owner, words = top.receiver, append(words[:1:1], words[2:]...)
	}
	if name, declares := declaredBy(words, top.listsNames); declares {
		s.found = append(s.found, declaration{slot{top.id, owner, name.text}, place{name.line, s.onLine[name.line]}})
		s.onLine[name.line]++
	}
	top.statement, top.receiver = nil, ""
}
