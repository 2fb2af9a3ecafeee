package duplication

import (
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/ports"
)

// telltaleShape is the number of tokens from which two bodies do not get one shape by chance.
const telltaleShape = 25

func reportNear(files []*corpus.File, identical [][]instance) (findings []finding.Finding) {
	exact := map[string]bool{}
	for _, copies := range identical {
		exact[copies[0].function.Name] = true
	}
	known := lineageOf(files)
	for _, group := range copiesOf(files, func(function *ports.Function) uint64 { return function.StructuralHash }) {
		name := group[0].function.Name
		if exact[name] || generic(name) || group[0].file.Parsed && !sharesLogic(group, known) {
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
func sharesLogic(group []instance, known lineage) bool {
	body := group[0].body()
	// A parent or trait that fixes the signature leaves one way to write a short body.
	const shortOverride = 40
	if len(body) < shortOverride && known.overrides(group[0].function) {
		return false
	}
	if statements := newSigns().statements(body); statements < 2 || len(group[0].function.Calls) == 0 && 2*tableEntries(body) > statements {
		return false
	}
	keywords := 0
	for _, token := range body {
		if token.Class() == ports.TokenKeyword {
			keywords++
		}
	}
	if keywords >= 2 && len(body) >= telltaleShape {
		return true
	}
	calls := group[0].function.Calls
	if keywords == 0 && len(calls) == 0 {
		return false
	}
	return slices.ContainsFunc(group[1:], func(other instance) bool { return mostlyEqual(calls, other.function.Calls) })
}

// tableEntries counts the statements like `$t['key'] = 'value'`.
func tableEntries(body []ports.Token) (entries int) {
	bracket, equals := ports.TokenHash("]", ports.TokenBracket), ports.TokenHash("=", ports.TokenOperator)
	for i := 2; i < len(body); i++ {
		if body[i-2].Hash == bracket && body[i-1].Hash == equals && body[i].Class() == ports.TokenLiteral {
			entries++
		}
	}
	return entries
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
