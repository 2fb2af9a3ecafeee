package itemmove

import (
	"cmp"
	"context"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/refactorscript"
	"homeboy/domain/sourceedit"
	"homeboy/ports"
)

// hasModules reports whether each file of the source's language is a module that others import from.
func (m *move) hasModules() bool {
	return m.source.IsScript() || m.source.Language == ports.LanguageRust || m.source.Language == ports.LanguagePython
}

// moduleOf names a file as module does an import.
func (m *move) moduleOf(file string) string {
	bare := strings.TrimSuffix(file, path.Ext(file))
	switch m.source.Language {
	case ports.LanguageRust:
		if at := strings.LastIndex(file, "/src/"); at >= 0 {
			file = file[at+1:]
		}
		if module := refactorscript.ModulePath(file); module != "lib" && module != "main" {
			return "crate::" + module
		}
		return "crate"
	case ports.LanguagePython:
		return strings.ReplaceAll(strings.TrimSuffix(strings.TrimPrefix(bare, "src/"), "/__init__"), "/", ".")
	default:
		return strings.TrimSuffix(bare, "/index")
	}
}

// module names the module that an import takes a member from, or is empty.
func (m *move) module(file sourceedit.File, imported ports.Import) string {
	switch {
	case file.Language == ports.LanguageRust:
		whole := m.absolute(file, imported)
		return strings.TrimSuffix(whole, "::"+sourceedit.LastSegment(whole))
	case file.Language == ports.LanguagePython && imported.Name != "":
		return m.absolute(file, imported)
	case file.IsScript() && strings.HasPrefix(imported.Path, "."):
		return m.moduleOf(m.absolute(file, imported) + ".js")
	}
	return ""
}

// absolute spells an import's path so that it does not depend on the importing file.
func (m *move) absolute(file sourceedit.File, imported ports.Import) string {
	written := imported.Path
	switch {
	case file.Language == ports.LanguageRust:
		first, _, _ := strings.Cut(written, "::")
		if first != "self" && first != "super" && !file.Declares(first) || imported.Nested {
			return written
		}
		module, rest := m.moduleOf(file.Path), strings.TrimPrefix(written, "self::")
		for strings.HasPrefix(rest, "super::") {
			module, rest = strings.TrimSuffix(module, "::"+sourceedit.LastSegment(module)), strings.TrimPrefix(rest, "super::")
		}
		return module + "::" + rest
	case !strings.HasPrefix(written, "."):
		return written
	case file.Language == ports.LanguagePython:
		rest := strings.TrimLeft(written, ".")
		folder := path.Join(file.Path, strings.Repeat("../", len(written)-len(rest)), strings.ReplaceAll(rest, ".", "/"))
		return m.moduleOf(folder + ".py")
	default:
		return strings.TrimSuffix(path.Join(path.Dir(file.Path), written), scriptSuffix(written))
	}
}

func scriptSuffix(specifier string) string {
	return regexp.MustCompile(`\.[cm]?[jt]sx?$`).FindString(specifier)
}

// relative spells a path from the root as an import in a file must.
func relative(from, to string) string {
	specifier, _ := filepath.Rel(path.Dir(from), to) // Both are relative, so it cannot fail.
	if specifier = filepath.ToSlash(specifier); strings.HasPrefix(specifier, "../") {
		return specifier
	}
	return "./" + specifier
}

// rebased writes one of the source's imports for the target.
func (m *move) rebased(imported ports.Import) string {
	if m.original.IsScript() && strings.HasPrefix(imported.Path, ".") {
		specifier := relative(m.target.Path, m.absolute(m.original, imported)) + scriptSuffix(imported.Path)
		return strings.Replace(m.original.Statement(imported), imported.Path, specifier, 1)
	}
	if m.original.Language == ports.LanguageRust || m.original.Language == ports.LanguagePython && path.Dir(m.source.Path) != path.Dir(m.target.Path) {
		imported.Path = m.absolute(m.original, imported)
	}
	return m.original.Statement(imported)
}

// importOf writes the statement by which a file takes a member, such as "a as b", from another.
func (m *move) importOf(member string, file sourceedit.File, from string) string {
	switch file.Language {
	case ports.LanguageRust:
		return "use " + m.moduleOf(from) + "::" + member + ";"
	case ports.LanguagePython:
		isRelative := func(imported ports.Import) bool { return strings.HasPrefix(imported.Path, ".") }
		if path.Dir(from) == path.Dir(file.Path) && slices.ContainsFunc(slices.Concat(file.Imports, m.original.Imports), isRelative) {
			return "from ." + strings.TrimSuffix(strings.TrimSuffix(path.Base(from), ".py"), "__init__") + " import " + member
		}
		return "from " + m.moduleOf(from) + " import " + member
	default:
		return "import { " + member + " } from '" + relative(file.Path, strings.TrimSuffix(from, path.Ext(from))) + importSuffix(file, from) + "';"
	}
}

// importSuffix follows the file's own relative imports. With none, JavaScript gets the suffix that Node needs.
func importSuffix(file sourceedit.File, from string) string {
	for _, imported := range file.Imports {
		if strings.HasPrefix(imported.Path, ".") && file.Language == ports.LanguageTypeScript {
			return scriptSuffix(imported.Path)
		}
		if strings.HasPrefix(imported.Path, ".") && path.Ext(imported.Path) == "" {
			return ""
		}
	}
	if file.Language == ports.LanguageTypeScript {
		return ""
	}
	return path.Ext(from)
}

// declareModule names a new Rust file in its parent module.
func (m *move) declareModule(ctx context.Context) {
	if m.target.Language != ports.LanguageRust || m.target.Exists {
		return
	}
	name := sourceedit.LastSegment(m.moduleOf(m.target.Path))
	dir := path.Dir(strings.TrimSuffix(m.target.Path, "/mod.rs"))
	statement := "pub mod " + name + ";"
	for _, candidate := range []string{path.Join(dir, "mod.rs"), dir + ".rs", path.Join(dir, "lib.rs"), path.Join(dir, "main.rs")} {
		parent := m.editable(ctx, candidate)
		if parent == nil {
			continue
		}
		if !parent.Declares(name) {
			m.edit(ctx, parent, sourceedit.InsertBelow(lastModuleLine(*parent), statement))
		}
		m.others = slices.DeleteFunc(m.others, func(file sourceedit.File) bool { return !file.Changed() })
		return
	}
	m.warn("Declare the new module in its parent: %s", statement)
}

func lastModuleLine(file sourceedit.File) (last int) {
	for _, declared := range file.Items {
		if declared.Kind == ports.ItemModule && !declared.Test && strings.HasSuffix(file.Line(declared.Lines.End), ";") {
			last = declared.Lines.End
		}
	}
	return cmp.Or(last, file.PreambleEnd())
}

// editable makes a file part of the move. It returns nil for one that cannot be read.
func (m *move) editable(ctx context.Context, name string) *sourceedit.File {
	if name == m.source.Path {
		return &m.source
	}
	if at := slices.IndexFunc(m.others, func(file sourceedit.File) bool { return file.Path == name }); at >= 0 {
		return &m.others[at]
	}
	file, err := m.Sources.Open(ctx, m.request.Root, name)
	if err != nil || !file.Exists {
		return nil
	}
	m.others = append(m.others, file)
	return &m.others[len(m.others)-1]
}
