package convention

import (
	"cmp"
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

// typeIndex holds by name the types of a code base, and the blocks that add to them.
type typeIndex struct{ types, blocks map[string][]located }

func indexTypes(code *corpus.Corpus) typeIndex {
	index := typeIndex{types: map[string][]located{}, blocks: map[string][]located{}}
	for _, file := range code.Files {
		for i := range file.Types {
			table, declared := index.types, &file.Types[i]
			if declared.Kind == ports.ItemImpl {
				table = index.blocks
			}
			table[declared.Name] = append(table[declared.Name], located{declared, file})
		}
	}
	return index
}

// additions gives the blocks, in any file, that add to the types that only this file declares.
func (x typeIndex) additions(file *corpus.File) (blocks []located) {
	for _, declared := range typesOf(file) {
		if len(x.types[declared.Name]) == 1 {
			blocks = append(blocks, x.blocks[declared.Name]...)
		}
	}
	return blocks
}

func typesOf(file *corpus.File) (types []located) {
	for i := range file.Types {
		if file.Types[i].Kind != ports.ItemImpl {
			types = append(types, located{&file.Types[i], file})
		}
	}
	return types
}

// lineage lists a file's types and blocks, then all that they extend or implement, nearest first.
func (x typeIndex) lineage(file *corpus.File) (types []located) {
	for i := range file.Types {
		types = append(types, located{&file.Types[i], file})
	}
	for i := 0; i < len(types); i++ {
		parents := append([]string{types[i].Extends}, types[i].Implements...)
		if types[i].Kind == ports.ItemImpl {
			parents = append(parents, types[i].Name)
		}
		for _, name := range parents {
			if parent, found := x.resolve(name, types[i]); found && !slices.Contains(types, parent) {
				types = append(types, parent)
			}
		}
	}
	return types
}

// resolve finds the only type of a name, or else the one that the child imports, or else the only one in its folder.
func (x typeIndex) resolve(name string, child located) (located, bool) {
	name = unaliased(child.file, name)
	candidates := slices.DeleteFunc(slices.Clone(x.types[lastSegment(name)]), func(other located) bool {
		return other == child || other.file.Language != child.file.Language
	})
	if len(candidates) > 1 {
		if at := slices.IndexFunc(candidates, func(other located) bool { return other.file.Namespace+`\`+other.Name == name }); at >= 0 {
			return candidates[at], true
		}
		candidates = slices.DeleteFunc(candidates, func(other located) bool { return path.Dir(other.file.Path) != path.Dir(child.file.Path) })
	}
	if len(candidates) != 1 {
		return located{}, false
	}
	return candidates[0], true
}

// unaliased gives what a name stands for, if the file imports it.
func unaliased(file *corpus.File, name string) string {
	for _, imported := range file.Imports {
		original := cmp.Or(imported.Name, imported.Path)
		isDefault := original == "default" || imported.Name == "" && file.Language != ports.LanguagePHP && file.Language != ports.LanguageRust
		if !isDefault && name == cmp.Or(imported.Alias, lastSegment(original)) {
			name = original
			break
		}
	}
	return strings.TrimPrefix(name, `\`)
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

// declaredApart finds a method of the file's type in a sibling, where the language lets a type span files.
func (g *group) declaredApart(file *corpus.File, method string) (*corpus.File, *ports.Function) {
	own := file.Type()
	if own == nil || !slices.Contains([]ports.Language{ports.LanguageGo, ports.LanguageRust, ports.LanguageSwift}, file.Language) {
		return nil, nil
	}
	for _, other := range g.files {
		if slices.ContainsFunc(typesOf(other), func(declared located) bool { return declared.Name == own.Name }) {
			continue
		}
		for i := range other.Functions {
			if function := &other.Functions[i]; function.Name == method && function.Owner == own.Name {
				return other, function
			}
		}
	}
	return nil, nil
}
