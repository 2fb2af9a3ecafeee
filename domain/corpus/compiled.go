package corpus

import (
	"bytes"
	"encoding/json"
	"path"
	"slices"
	"strings"

	"homeboy/domain/sourcetree"
	"homeboy/domain/textfile"
	"homeboy/ports"
)

const reasonCompiled = "compiled"

// outputs knows which scripts of a tree were compiled from others.
type outputs struct {
	tree sourcetree.Tree
	// entries holds, for the folder of each package.json, the folders below it that lead to the package's entry points.
	entries map[string][]string
}

func findOutputs(tree sourcetree.Tree, files ports.FileReader) outputs {
	found := outputs{tree: tree, entries: map[string][]string{}}
	for _, file := range tree.Files {
		if path.Base(file) == "package.json" {
			// A manifest that cannot be read names no output, so its folder is audited whole.
			content, _ := files.ReadFile(tree.Abs(file), maxSourceSize)
			found.entries[path.Dir(file)] = entryFolders(content)
		}
	}
	return found
}

func entryFolders(manifest []byte) (folders []string) {
	var entries struct{ Main, Module, Browser, Types, Typings, Exports json.RawMessage }
	text, _, err := textfile.Open(manifest)
	if err != nil || json.Unmarshal([]byte(text), &entries) != nil {
		return nil
	}
	listed := slices.Concat(entries.Main, entries.Module, entries.Browser, entries.Types, entries.Typings, entries.Exports)
	for entry := range strings.SplitSeq(string(listed), `"`) {
		for folder := path.Dir(entry); folder != "." && folder != "/"; folder = path.Dir(folder) {
			folders = append(folders, folder)
		}
	}
	return distinct(folders)
}

func isOutputName(folder string) bool {
	kind, _, qualified := strings.Cut(folder, "-")
	if qualified {
		return kind == "build" || kind == "dist" || kind == "lib"
	}
	return slices.Contains([]string{"es", "esm", "cjs", "umd", "commonjs"}, strings.TrimRight(folder, "0123456789"))
}

// has reports a script beside its source map, or one on the way to its package's
// entry points that lies in a folder named for a build or has a twin in src.
func (o outputs) has(file string) bool {
	if suffix := path.Ext(file); !isScript(file) && suffix != ".ts" && suffix != ".tsx" {
		return false
	}
	root := path.Dir(file)
	for root != "." && o.entries[root] == nil {
		root = path.Dir(root)
	}
	return o.tree.Has(file+".map") || slices.ContainsFunc(o.entries[root], func(folder string) bool {
		below, inside := strings.CutPrefix(file, path.Join(root, folder)+"/")
		return inside && (isScript(file) && isOutputName(path.Base(folder)) || !strings.HasPrefix(folder+"/", "src/") && o.hasSource(path.Join(root, "src", below)))
	})
}

func (o outputs) hasSource(twin string) bool {
	stem := strings.TrimSuffix(strings.TrimSuffix(twin, path.Ext(twin)), ".d")
	return slices.ContainsFunc([]string{".ts", ".tsx", ".mts", ".js", ".jsx", ".mjs", ".coffee"}, func(suffix string) bool { return o.tree.Has(stem + suffix) })
}

// isScript reports a file of a type that compilers write.
func isScript(file string) bool {
	return slices.ContainsFunc([]string{".js", ".mjs", ".cjs", ".d.ts", ".d.mts", ".d.cts"}, func(suffix string) bool { return strings.HasSuffix(file, suffix) })
}

// bearsCompilersMark finds a line that tsc, Babel, Rollup, esbuild or webpack adds to what it writes, or Browserify's loader.
func bearsCompilersMark(content []byte) bool {
	const loaderSize = 3000
	if start := content[:min(len(content), loaderSize)]; bytes.Contains(start, []byte("Cannot find module '")) && bytes.Contains(start, []byte("MODULE_NOT_FOUND")) &&
		bytes.Contains(start, []byte("typeof require")) {
		return true
	}
	marks := []string{
		"//# sourceMappingURL=", `Object.defineProperty(exports, "__esModule"`, "Object.defineProperty(exports, '__esModule'",
		"exports.__esModule = true", "var __defProp = Object.defineProperty", "/******/ (",
	}
	return slices.ContainsFunc(marks, func(mark string) bool {
		at := bytes.Index(content, []byte(mark))
		return at == 0 || at > 0 && content[at-1] == '\n'
	})
}
