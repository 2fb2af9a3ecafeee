package convention

import (
	"path"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

// located is a type with the file that declares it.
type located struct {
	*ports.TypeDeclaration

	file *corpus.File
}

// typeIndex holds the types of a code base by name.
type typeIndex map[string][]located

func indexTypes(code *corpus.Corpus) typeIndex {
	index := typeIndex{}
	for _, file := range code.Files {
		for _, declared := range typesOf(file) {
			index[declared.Name] = append(index[declared.Name], declared)
		}
	}
	return index
}

func typesOf(file *corpus.File) (types []located) {
	for i := range file.Types {
		if file.Types[i].Kind != ports.ItemImpl {
			types = append(types, located{&file.Types[i], file})
		}
	}
	return types
}

// lineage lists a file's types, then all that they extend or implement, nearest first.
func (x typeIndex) lineage(file *corpus.File) []located {
	types := typesOf(file)
	for i := 0; i < len(types); i++ {
		for _, name := range append([]string{types[i].Extends}, types[i].Implements...) {
			if parent, found := x.resolve(name, types[i]); found && !slices.Contains(types, parent) {
				types = append(types, parent)
			}
		}
	}
	return types
}

// resolve finds the only type of a name, or else the only one in the child's folder.
func (x typeIndex) resolve(name string, child located) (located, bool) {
	candidates := slices.DeleteFunc(slices.Clone(x[lastSegment(name)]), func(other located) bool {
		return other == child || other.file.Language != child.file.Language
	})
	if len(candidates) > 1 {
		candidates = slices.DeleteFunc(candidates, func(other located) bool { return path.Dir(other.file.Path) != path.Dir(child.file.Path) })
	}
	if len(candidates) != 1 {
		return located{}, false
	}
	return candidates[0], true
}

// interfacesOf adds to the interfaces that a file names those that it declares or inherits.
func (x typeIndex) interfacesOf(file *corpus.File) []string {
	names := interfaces(file)
	for _, declared := range x.lineage(file) {
		names = append(names, declared.Name, declared.file.Namespace+`\`+declared.Name)
		for _, name := range append([]string{declared.Extends}, declared.Implements...) {
			names = append(names, strings.TrimPrefix(name, `\`))
		}
	}
	return names
}

// inherited finds the working method that a file gets from a parent or a trait.
func (x typeIndex) inherited(file *corpus.File, method string) (*corpus.File, *ports.Function) {
	for _, parent := range x.lineage(file) {
		for i := range parent.file.Functions {
			function := &parent.file.Functions[i]
			if function.Name == method && function.Owner == parent.Name && function.Body.Start > 0 && function.Visibility != ports.Private {
				return parent.file, function
			}
		}
	}
	return nil, nil
}
