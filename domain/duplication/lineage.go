package duplication

import (
	"strings"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

type method struct{ owner, name string }

// lineage knows, by their names alone, the parents and the methods of classes.
type lineage struct {
	parents map[string]string
	methods map[method]bool
}

func lineageOf(files []*corpus.File) lineage {
	known := lineage{parents: map[string]string{}, methods: map[method]bool{}}
	for _, file := range files {
		for i := range file.Types {
			if parent := file.Types[i].Extends; parent != "" {
				known.parents[file.Types[i].Name] = parent[strings.LastIndexAny(parent, `\.`)+1:]
			}
		}
		for i := range file.Functions {
			// An abstract method is left out: its parent has no body, and could take the shared one.
			if function := &file.Functions[i]; function.Owner != "" && function.TokenEnd > function.TokenStart {
				known.methods[method{function.Owner, function.Name}] = true
			}
		}
	}
	return known
}

// overrides reports whether a function says that it overrides, or replaces an ancestor's body.
func (l lineage) overrides(function *ports.Function) bool {
	seen := map[string]bool{"": true, function.Owner: true}
	for owner := l.parents[function.Owner]; !seen[owner]; owner = l.parents[owner] {
		if l.methods[method{owner, function.Name}] {
			return true
		}
		seen[owner] = true
	}
	return function.Override
}
