package doctool

import (
	"path"
	"slices"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

const rootModule = "root"

func moduleOf(folder string, files []*corpus.File, includePrivate bool) Module {
	module := Module{Name: path.Base(folder), Path: folder, Files: len(files), SharedMethods: sharedMethods(files)}
	if folder == "." {
		module.Name = rootModule
	}
	for _, file := range files {
		for i, declared := range file.Types {
			// A script does not say which of several types a method belongs to.
			if declared.Kind == ports.ItemImpl || declared.Name == ports.AnonymousOwner || !file.Parsed && i > 0 {
				continue
			}
			class := classOf(file, declared)
			for _, home := range files {
				if home == file || file.Language == ports.LanguageGo && home.Namespace == file.Namespace {
					class.addMethods(home, includePrivate)
				}
			}
			module.Classes = append(module.Classes, class)
		}
	}
	return module
}

func classOf(file *corpus.File, declared ports.TypeDeclaration) Class {
	class := Class{
		Name: declared.Name, File: file.Path, Extends: declared.Extends, Namespace: file.Namespace,
		Public: []string{}, Properties: declared.Properties,
	}
	for _, part := range file.Types {
		if part.Name == declared.Name {
			for _, name := range part.Implements {
				class.Implements = appendNew(class.Implements, name)
			}
		}
	}
	for _, hook := range file.Hooks {
		if !file.Parsed || declared.Lines.Start <= hook.Line && hook.Line <= declared.Lines.End {
			class.Hooks = appendNew(class.Hooks, Hook{hook.Type, hook.Name})
		}
	}
	return class
}

func (c *Class) addMethods(file *corpus.File, includePrivate bool) {
	for _, method := range methodsOf(file) {
		switch {
		case file.Parsed && method.Owner != c.Name:
		case isPublic(method):
			c.Public = appendNew(c.Public, method.Name)
		case method.Visibility == ports.Protected && includePrivate:
			c.Protected = appendNew(c.Protected, method.Name)
		}
	}
}

// sharedMethods are public in half of the files, and in two at least.
func sharedMethods(files []*corpus.File) []string {
	holders := map[string][]*corpus.File{}
	for _, file := range files {
		for _, method := range methodsOf(file) {
			if isPublic(method) {
				holders[method.Name] = appendNew(holders[method.Name], file)
			}
		}
	}
	shared := []string{}
	for name, holding := range holders {
		if len(holding) > 1 && 2*len(holding) >= len(files) {
			shared = append(shared, name)
		}
	}
	slices.Sort(shared)
	return shared
}

// methodsOf leaves out tests, local functions, and names that a script only exports.
func methodsOf(file *corpus.File) []ports.Function {
	var listed []string
	if !file.Parsed {
		listed = file.Methods()
	}
	return slices.DeleteFunc(slices.Clone(file.Functions), func(function ports.Function) bool {
		return function.Test || function.Nested || !file.Parsed && !slices.Contains(listed, function.Name)
	})
}

func isPublic(method ports.Function) bool {
	return method.Visibility != ports.Private && method.Visibility != ports.Protected
}
