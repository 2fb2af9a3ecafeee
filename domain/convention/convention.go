// Package convention learns what the files of a folder have in common, and finds
// those that depart from it.
package convention

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/domain/phrase"
	"homeboy/ports"
)

// Status says how well a group keeps to its convention.
type Status string

// The statuses. Only Drift gives findings: a fragmented group has no norm to hold files to.
const (
	Clean      Status = "clean"
	Drift      Status = "drift"
	Fragmented Status = "fragmented"
)

// Convention is what most files of a group share.
type Convention struct {
	Name                  string    `json:"name"`
	Glob                  string    `json:"glob"`
	Status                Status    `json:"status"`
	Confidence            float64   `json:"confidence"`
	TotalFiles            int       `json:"total_files"`
	ExpectedMethods       []string  `json:"expected_methods"`
	ExpectedRegistrations []string  `json:"expected_registrations,omitempty"`
	ExpectedInterfaces    []string  `json:"expected_interfaces,omitempty"`
	ExpectedNamespace     string    `json:"expected_namespace,omitempty"`
	ExpectedImports       []string  `json:"expected_imports,omitempty"`
	Conforming            []string  `json:"conforming"`
	Outliers              []Outlier `json:"outliers,omitempty"`
}

// Outlier is a file that departs from its convention.
type Outlier struct {
	File string `json:"file"`
	// Noisy marks a helper: a file whose type is not named like its siblings'.
	Noisy      bool        `json:"noisy,omitempty"`
	Deviations []Deviation `json:"deviations"`
}

// Deviation is one way in which it departs.
type Deviation struct {
	Kind        finding.Kind `json:"kind"`
	Description string       `json:"description"`
	Suggestion  string       `json:"suggestion"`
}

type groupKey struct {
	folder   string
	language ports.Language
	test     bool
}

// Detect gives the conventions of a code base by name, and the findings of those that drift.
func Detect(code *corpus.Corpus) (conventions []Convention, findings []finding.Finding) {
	groups := map[groupKey][]*corpus.File{}
	var keys []groupKey
	for _, file := range code.Files {
		if corpus.IsIndex(file.Path) {
			continue
		}
		key := groupKey{path.Dir(file.Path), file.Language, file.Test}
		if groups[key] = append(groups[key], file); len(groups[key]) == 2 {
			keys = append(keys, key)
		}
	}
	conventions = []Convention{}
	silencer, types := code.Silencer(), indexTypes(code)
	for _, key := range keys {
		group := learn(code, types, key, groups[key])
		if len(group.ExpectedMethods) == 0 {
			continue
		}
		if found := group.check(silencer); group.Status == Drift {
			findings = append(findings, found...)
		}
		conventions = append(conventions, group.Convention)
	}
	slices.SortStableFunc(conventions, func(a, b Convention) int {
		return cmp.Or(strings.Compare(a.Name, b.Name), strings.Compare(a.Glob, b.Glob))
	})
	return conventions, findings
}

// Alignment is the share of files that conform, or nil without conventions.
func Alignment(conventions []Convention) *float64 {
	var conforming, total int
	for _, known := range conventions {
		conforming, total = conforming+len(known.Conforming), total+known.TotalFiles
	}
	if total == 0 {
		return nil
	}
	return new(float64(conforming) / float64(total))
}

// group is a convention with the files that it is learnt from.
type group struct {
	Convention

	code   *corpus.Corpus
	types  typeIndex
	files  []*corpus.File
	suffix string
}

func learn(code *corpus.Corpus, types typeIndex, key groupKey, files []*corpus.File) *group {
	learnt := &group{code: code, types: types, files: files, suffix: sharedSuffix(files), Convention: Convention{
		Name: key.name(), Glob: path.Join(key.folder, "*"), TotalFiles: len(files), Conforming: []string{},
		ExpectedMethods:       expected(files, (*corpus.File).Methods),
		ExpectedRegistrations: expected(files, registrations),
		ExpectedInterfaces:    expected(files, interfaces),
		ExpectedImports:       expected(files, imports),
	}}
	if namespaces := expected(files, func(file *corpus.File) []string { return []string{file.Namespace} }); len(namespaces) > 0 {
		learnt.ExpectedNamespace = namespaces[0]
	}
	return learnt
}

func (k groupKey) name() string {
	name := "Root Files"
	if k.folder != "." {
		name = cmp.Or(phrase.Title(path.Base(k.folder)), path.Base(k.folder))
	}
	if k.test {
		name += " (Tests)"
	}
	return name
}

// expected lists, sorted, the names that at least 60% of the members have.
func expected[Member any](members []Member, names func(Member) []string) []string {
	counts := map[string]int{}
	for _, member := range members {
		for _, name := range slices.Compact(slices.Sorted(slices.Values(names(member)))) {
			counts[name]++
		}
	}
	maps.DeleteFunc(counts, func(name string, count int) bool { return name == "" || count*5 < len(members)*3 })
	return slices.Sorted(maps.Keys(counts))
}

func registrations(file *corpus.File) (names []string) {
	for _, registration := range file.Registrations {
		names = append(names, registration.Name)
	}
	return names
}

func interfaces(file *corpus.File) (names []string) {
	for _, declared := range file.Types {
		for _, name := range declared.Implements {
			// In PHP, \Countable and Countable are one interface.
			names = append(names, strings.TrimPrefix(name, `\`))
		}
	}
	return names
}

func imports(file *corpus.File) (paths []string) {
	for _, imported := range file.Imports {
		if !imported.Nested {
			paths = append(paths, imported.Path)
		}
	}
	return paths
}
