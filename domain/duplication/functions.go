package duplication

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/ports"
)

// instance is a function in its file.
type instance struct {
	file     *corpus.File
	function *ports.Function
}

func (i instance) place() finding.Place {
	return finding.Place{File: i.file.Path, StartLine: i.function.Lines.Start, EndLine: i.function.Lines.End}
}

func (i instance) body() []ports.Token {
	return i.file.Tokens[i.function.TokenStart:i.function.TokenEnd]
}

// nothingToShare reports a body with so little logic that a shared function would be
// no shorter. A call to the parent's method of the same name is dictated, and does not count.
func (i instance) nothingToShare(signs *signs) bool {
	if !i.file.Parsed {
		return false
	}
	held := signs.measure(i.body())
	if i.function.Override && slices.Contains(i.function.Calls, i.function.Name) && held.steps == 2 && held.checks == 0 {
		return true
	}
	return signs.keepsArguments(i) || !held.fillsFunction() && !held.isTable()
}

// copiesOf groups the functions that share a name and a hash across files.
// A group holds one function from each file, in the order of the files.
func copiesOf(files []*corpus.File, hashOf func(*ports.Function) uint64) [][]instance {
	type identity struct {
		language ports.Language
		name     string
		hash     uint64
	}
	var groups [][]instance
	numbers := map[identity]int{}
	for _, file := range files {
		for i := range file.Functions {
			function := &file.Functions[i]
			key := identity{name: function.Name, hash: hashOf(function)}
			if key.hash == 0 {
				continue
			}
			if file.Parsed {
				key.language = file.Family()
			}
			number, known := numbers[key]
			if !known {
				numbers[key] = len(groups)
				groups = append(groups, []instance{{file, function}})
			} else if group := groups[number]; group[len(group)-1].file != file {
				groups[number] = append(group, instance{file, function})
			}
		}
	}
	return slices.DeleteFunc(groups, func(group []instance) bool { return len(group) < 2 })
}

// othersThan gives the places of a group's other members.
func othersThan(one instance, group []instance) []finding.Place {
	var places []finding.Place
	for _, other := range group {
		if other != one {
			if places = append(places, other.place()); len(places) == maxRelated {
				break
			}
		}
	}
	return places
}

func reportIdentical(identical [][]instance) (findings []finding.Finding, groups []finding.DuplicateGroup) {
	for _, copies := range identical {
		name := copies[0].function.Name
		group := finding.DuplicateGroup{FunctionName: name, CanonicalFile: slices.MinFunc(copies, byFitnessToKeep).file.Path}
		for _, one := range copies {
			related := othersThan(one, copies)
			found := finding.New(finding.DuplicateFunction, one.place(), name,
				fmt.Sprintf("Duplicate function `%s`: the same body is in %s", name, elsewhere(related[0], len(copies)-1)),
				fmt.Sprintf("Keep one `%s`, such as that of %s, and share it", name, group.CanonicalFile))
			found.Related = related
			findings = append(findings, found)
			if one.file.Path != group.CanonicalFile {
				group.RemoveFrom = append(group.RemoveFrom, one.file.Path)
			}
		}
		groups = append(groups, group)
	}
	slices.SortStableFunc(groups, func(a, b finding.DuplicateGroup) int {
		return cmp.Or(strings.Compare(a.FunctionName, b.FunctionName), strings.Compare(a.CanonicalFile, b.CanonicalFile))
	})
	return findings, groups
}

func byFitnessToKeep(a, b instance) int {
	rank := func(file string) int {
		if strings.Contains("/"+file, "/utils/") {
			return 0
		}
		return 1
	}
	first, second := a.file.Path, b.file.Path
	return cmp.Or(rank(first)-rank(second), len(first)-len(second), strings.Compare(first, second))
}
