package auditrules

import (
	"path"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/sourcetree"
	"homeboy/ports"
)

// relativeImport matches in the text, since tests also load modules inside their callbacks.
const relativeImport = `(?:\b(?:require|requireActual|import)\s*\(|\bfrom|\bimport)\s*["'](\.\.?(?:/[^"'\n]*)?)["']`

// targets lists what a JavaScript test imports by a relative path.
func (c coverage) targets(test *corpus.File) (targets []string) {
	if test.Family() != ports.LanguageJavaScript {
		return nil
	}
	text, _ := c.code.Text(test.Path) // It was read a moment ago; if it is gone, it imports nothing.
	for line := range strings.Lines(text) {
		if !strings.Contains(line, `".`) && !strings.Contains(line, `'.`) {
			continue // The expression is slow, and few lines can match.
		}
		for _, match := range c.imports.FindAllStringSubmatch(line, -1) {
			targets = append(targets, path.Join(path.Dir(test.Path), match[1]))
		}
	}
	return targets
}

func (c coverage) importedBy(test *corpus.File) (modules []*corpus.File) {
	for _, target := range c.targets(test) {
		if module := c.module(target); module != nil {
			modules = append(modules, module)
		}
	}
	return modules
}

// loadsCode reports a JavaScript test that imports some of the code base, or runs it as a program.
func (c coverage) loadsCode(test *corpus.File) bool {
	return slices.ContainsFunc(c.targets(test), c.resolves) || slices.ContainsFunc(test.Imports, func(imported ports.Import) bool {
		return strings.HasSuffix(imported.Path, "child_process") || imported.Path == "execa"
	})
}

// resolves takes build output on trust.
func (c coverage) resolves(target string) bool {
	return c.module(target) != nil || c.exists(target) || !sourcetree.ForAudit(nil).Admits(target+"/index.js")
}

func (c coverage) module(target string) *corpus.File {
	for _, name := range []string{target, strings.TrimSuffix(target, ".js"), path.Join(target, "index")} {
		for _, suffix := range []string{"", ".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx"} {
			if file := c.code.File(name + suffix); file != nil {
				return file
			}
		}
	}
	return nil
}
