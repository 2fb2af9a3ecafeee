package deadcode

import (
	"encoding/json"
	"path"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

// moduleGraph knows how modules are imported.
type moduleGraph struct {
	// wildcards holds the imports that may take all of a module, by the module's own name.
	wildcards map[string][]ports.Import
	// imported and whole hold JavaScript modules: those that any file imports, and
	// those that one takes without naming what it wants.
	imported, whole map[string]bool
}

func newModuleGraph(code *corpus.Corpus) *moduleGraph {
	graph := &moduleGraph{wildcards: map[string][]ports.Import{}, imported: map[string]bool{}, whole: map[string]bool{}}
	for _, file := range slices.Concat(code.Files, code.Background) {
		for _, imported := range file.Imports {
			module, starred := strings.CutSuffix(imported.Path, "::*")
			if starred || imported.Name == "*" || imported.Exported && imported.Name == "" {
				graph.wildcards[lastSegment(module)] = append(graph.wildcards[lastSegment(module)], imported)
			}
			if strings.HasPrefix(imported.Path, ".") {
				target := moduleName(path.Join(path.Dir(file.Path), imported.Path))
				graph.imported[target] = true
				graph.whole[target] = graph.whole[target] || imported.Name == "" || imported.Name == "*"
			}
		}
	}
	return graph
}

// moduleName is the same for every way to spell the path of a JavaScript module.
func moduleName(file string) string {
	if suffix := path.Ext(file); isOneOf(suffix, ".js .jsx .mjs .cjs .ts .tsx .mts .cts") {
		file = strings.TrimSuffix(file, suffix)
	}
	if path.Base(file) == "index" {
		return path.Dir(file)
	}
	return file
}

// packageManifest is what package.json says of a package's entry points.
type packageManifest struct {
	Private                       bool
	Main, Module, Source, Exports json.RawMessage
}

func (s *surface) offersJavaScript(function declared) bool {
	file := function.file.Path
	module := moduleName(file)
	// What a function exports goes to its caller, as in a bundle or a UMD wrapper.
	if function.Nested {
		return true
	}
	// A default export is used under any name, and tools read their settings by theirs.
	if s.graph().whole[module] || corpus.IsIndex(file) || slices.Contains(function.Modifiers, "default") || isReadByTool(file) {
		return true
	}
	manifest := s.nearest(file, "package.json")
	if manifest == "" && s.inWordPressCore(file) {
		return true
	}
	if manifest == "" {
		// A licensed script's classes are made for others' pages, and so is what a large library's scripts document.
		documented := isDocumented(function) && s.phpClasses >= manyClasses && !s.inApplication(file)
		return !isImporter(function.file) && (documented || function.Owner != "" && strings.Contains(s.header(file), "licen"))
	}
	var described packageManifest
	if json.Unmarshal([]byte(s.text(manifest)), &described) != nil {
		return true
	}
	entries := string(slices.Concat(described.Main, described.Module, described.Source, described.Exports))
	if entries == "" && described.Private {
		return false
	}
	// A class may leave through any export, and an entry is often the built form of a source file.
	if function.Owner != "" || strings.Contains(entries, "*") || namesModule(entries, path.Base(module)) {
		return true
	}
	// Without a map of exports, users may import any file of a library. A file that nothing here imports is there for them.
	return described.Exports == nil && !described.Private && (entries != "" || !s.graph().imported[module]) && !strings.Contains("/"+file, "/src/")
}

// isReadByTool reports a module whose exports a tool collects, such as settings and stories.
func isReadByTool(file string) bool {
	return isOneOf(path.Ext(moduleName(file)), ".config .stories .story .bench") ||
		strings.Contains(path.Base(file), ".config.") || startsWithAny(path.Base(file), "gulpfile.", "gatsby-", "+")
}

func namesModule(entries, name string) bool {
	return slices.ContainsFunc(strings.Split(entries, `"`), func(entry string) bool {
		stem, _, _ := strings.Cut(path.Base(entry), ".")
		return stem == name
	})
}
