package duplication

import (
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/ports"
)

// telltaleSteps is the number of steps from which two branching bodies do not get one shape by chance.
const telltaleSteps = 4

func reportNear(files []*corpus.File, identical [][]instance, signs *signs) (findings []finding.Finding) {
	exact := map[string]bool{}
	for _, copies := range identical {
		exact[copies[0].function.Name] = true
	}
	known := lineageOf(files)
	for _, group := range copiesOf(files, func(function *ports.Function) uint64 { return function.StructuralHash }) {
		name := group[0].function.Name
		if exact[name] || generic(name) || group[0].file.Parsed && !sharesLogic(group, known, signs) {
			continue
		}
		for _, one := range group {
			related := othersThan(one, group)
			found := finding.New(finding.NearDuplicate, one.place(), name,
				fmt.Sprintf("Near-duplicate function `%s`: only names and literals differ from %s", name, elsewhere(related[0], len(group)-1)),
				"Share one function, and pass it what differs")
			found.Related = related
			findings = append(findings, found)
		}
	}
	return findings
}

// sharesLogic tells an adapted copy from bodies that are alike because there is
// one way to write them, such as those that return a table or set fields.
func sharesLogic(group []instance, known lineage, signs *signs) bool {
	body := group[0].body()
	// A parent or trait that fixes the signature leaves one way to write a short body.
	const shortOverride = 40
	if len(body) < shortOverride && known.overrides(group[0].function) {
		return false
	}
	held := signs.measure(body)
	// Names and literals differ here, so steps that only move values say nothing.
	if !held.fillsFunction() || held.operations < 2 || 2*held.operations < held.steps {
		return false
	}
	if !slices.ContainsFunc(group[1:], func(other instance) bool { return !signs.listsOtherThings(body, other.body()) }) {
		return false
	}
	if held.steps >= telltaleSteps && (held.checks > 0 || held.loops > 0 && held.sums > 0) {
		return true
	}
	return slices.ContainsFunc(group[1:], func(other instance) bool {
		if !mostlyEqual(group[0].function.Calls, other.function.Calls) {
			return false
		}
		kept := signs.keptLogic(body, other.body())
		return held.steps >= minSteps && held.sums > 0 || kept.steps >= telltaleSteps || kept.acts() && 2*kept.steps > held.steps
	})
}

// keptLogic measures the lines in which two bodies of one shape differ by variables at most.
// In a short body, a line with another literal or callee is the body's purpose, and no copy.
func (s *signs) keptLogic(body, other []ports.Token) logic {
	gauge := s.newMeter()
	for start, line := range linesOf(body) {
		kept := start+len(line) <= len(other)
		for at := 0; kept && at < len(line); at++ {
			callee := at+1 < len(line) && line[at+1].Hash == s.call
			kept = line[at].Hash == other[start+at].Hash || line[at].Class() == ports.TokenName && !callee
		}
		if kept {
			gauge.add(line)
		} else {
			gauge.skip(line)
		}
	}
	return gauge.logic
}

// listsOtherThings reports two bodies that repeat a line or two for each field or case, and differ in most of those.
func (s *signs) listsOtherThings(body, other []ports.Token) bool {
	all, equal, shapes := s.newMeter(), s.newMeter(), s.newMeter()
	for start, line := range linesOf(body) {
		all.add(line)
		shapes.add(s.shapeOf(line))
		if start+len(line) <= len(other) && hashOf(line) == hashOf(other[start:start+len(line)]) {
			equal.add(line)
		} else {
			equal.skip(line)
		}
	}
	return 2*shapes.steps <= all.steps && 2*equal.steps <= all.steps
}

// shapeOf blanks a line's literals, and the names that it does not call.
func (s *signs) shapeOf(line []ports.Token) []ports.Token {
	shape := slices.Clone(line)
	for at, token := range line {
		callee := at+1 < len(line) && line[at+1].Hash == s.call
		if class := token.Class(); class == ports.TokenLiteral || class == ports.TokenName && !callee {
			shape[at].Hash = uint32(class)
		}
	}
	return shape
}

func mostlyEqual(a, b []string) bool {
	equal := 0
	for i := range min(len(a), len(b)) {
		if a[i] == b[i] {
			equal++
		}
	}
	return 2*equal >= max(len(a), len(b))
}

// generic reports whether unrelated functions commonly have a name.
func generic(name string) bool {
	// A bundler numbers namesakes, as in register$1.
	word, _, _ := strings.Cut(name, "$")
	switch strings.ToLower(word) {
	case "run", "new", "build", "list", "get", "set", "create", "update", "delete", "init", "parse", "execute", "handle",
		"main", "default", "from", "into", "drop", "clone", "fmt", "eq", "hash", "len", "string", "tostring", "error",
		"add", "remove", "show", "read", "write", "open", "close", "start", "stop", "load", "save", "reset", "next",
		"render", "register", "process", "apply", "call", "setup", "teardown", "constructor", "initialize", "plugin":
		return true
	}
	return strings.HasPrefix(name, "__")
}
