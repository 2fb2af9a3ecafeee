package doctool

import (
	"cmp"
	"encoding/json"
	"maps"
	"path"
	"slices"
	"strings"

	"homeboy/domain/corpus"
)

const topPrefixes = 10

// Map is the types of a code base.
type Map struct {
	Component string      `json:"component"`
	Files     int         `json:"total_files"`
	Classes   int         `json:"total_classes"`
	Modules   []Module    `json:"modules"`
	Hierarchy []Family    `json:"class_hierarchy"`
	Hooks     HookSummary `json:"hook_summary"`

	// fired gives the files that fire each hook, those without a type included.
	fired map[Hook][]string
}

// Module is a folder in which a file declares a type.
type Module struct {
	Name          string   `json:"name"`
	Path          string   `json:"path"`
	Files         int      `json:"file_count"`
	SharedMethods []string `json:"shared_methods"`
	Classes       []Class  `json:"classes"`
}

// Class is a type of any kind.
type Class struct {
	Name       string   `json:"name"`
	File       string   `json:"file"`
	Extends    string   `json:"extends,omitempty"`
	Implements []string `json:"implements,omitempty"`
	Namespace  string   `json:"namespace,omitempty"`
	Public     []string `json:"public_methods"`
	Protected  []string `json:"protected_methods,omitempty"`
	Properties []string `json:"properties,omitempty"`
	Hooks      []Hook   `json:"hooks,omitempty"`
}

// Hook is an action or a filter that the code fires.
type Hook struct {
	Type string `json:"type"`
	Name string `json:"name"`
}

// Family is a type and those that extend it.
type Family struct {
	Parent   string   `json:"parent"`
	Children []string `json:"children"`
}

// HookSummary counts the places that fire hooks.
type HookSummary struct {
	Actions  int      `json:"total_actions"`
	Filters  int      `json:"total_filters"`
	Prefixes []Prefix `json:"top_prefixes"`
}

// Prefix is the start of hooks' names, up to the first underscore.
type Prefix struct {
	Text  string
	Count int
}

// MarshalJSON writes a pair, as in ["shop_", 3].
func (p Prefix) MarshalJSON() ([]byte, error) { return json.Marshal([]any{p.Text, p.Count}) }

func describe(id string, files []*corpus.File, includePrivate bool) Map {
	found := Map{Component: id, Files: len(files), Modules: []Module{}}
	byFolder := map[string][]*corpus.File{}
	for _, file := range files {
		byFolder[path.Dir(file.Path)] = append(byFolder[path.Dir(file.Path)], file)
	}
	for _, folder := range slices.Sorted(maps.Keys(byFolder)) {
		if module := moduleOf(folder, byFolder[folder], includePrivate); len(module.Classes) > 0 {
			found.Modules = append(found.Modules, module)
			found.Classes += len(module.Classes)
		}
	}
	found.Hierarchy = hierarchy(found.Modules)
	found.addHooks(files)
	return found
}

func hierarchy(modules []Module) []Family {
	children := map[string][]string{}
	for _, module := range modules {
		for _, class := range module.Classes {
			if class.Extends != "" {
				children[class.Extends] = append(children[class.Extends], class.Name)
			}
		}
	}
	families := []Family{}
	for _, parent := range slices.Sorted(maps.Keys(children)) {
		families = append(families, Family{parent, slices.Sorted(slices.Values(children[parent]))})
	}
	return families
}

func (m *Map) addHooks(files []*corpus.File) {
	m.fired, m.Hooks.Prefixes = map[Hook][]string{}, []Prefix{}
	counts := map[string]int{}
	for _, file := range files {
		for _, fired := range file.Hooks {
			if fired.Type == "action" {
				m.Hooks.Actions++
			} else {
				m.Hooks.Filters++
			}
			hook := Hook{fired.Type, fired.Name}
			m.fired[hook] = appendNew(m.fired[hook], file.Path)
			counts[strings.SplitAfterN(hook.Name, "_", 2)[0]]++
		}
	}
	for text, count := range counts {
		m.Hooks.Prefixes = append(m.Hooks.Prefixes, Prefix{text, count})
	}
	slices.SortFunc(m.Hooks.Prefixes, func(a, b Prefix) int { return cmp.Or(b.Count-a.Count, strings.Compare(a.Text, b.Text)) })
	m.Hooks.Prefixes = m.Hooks.Prefixes[:min(len(counts), topPrefixes)]
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
