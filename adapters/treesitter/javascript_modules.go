package treesitter

import (
	"strings"

	"homeboy/ports"
)

func isExportsObject(n node) bool { return n.Text() == "exports" || n.Text() == "module.exports" }

// isExportedObject reports the object in `module.exports = {...}`.
func isExportedObject(n node) bool {
	return n.Is("object") && isExportsObject(n.Parent().Field("left"))
}

// isScriptTopLevel reports a variable that is declared outside every block.
func isScriptTopLevel(declarator node) bool {
	return declarator.Parent().Parent().Is("program", "export_statement", "ambient_declaration")
}

// scriptExports reads, ahead of the walk, which names a module exports apart
// from their declarations. It leaves w.exports nil for a plain script.
func scriptExports(w *walker, program node) {
	w.exports, w.listings = map[string]bool{}, map[node]bool{}
	isModule := w.table.name == ports.LanguageTypeScript
	for statement := range program.Children() {
		isModule = isModule || statement.Is("import_statement", "export_statement") || isScriptLinkage(statement)
		if statement.Is("export_statement") && !statement.Field("source").Exists() {
			for specifier := range statement.Child("export_clause").Children("export_specifier") {
				w.export(specifier.Field("name"), specifier.Last())
			}
			w.export(statement.Child("identifier"), node{})
		}
		assignment := statement.Child("assignment_expression")
		if !assignment.Exists() {
			// As in `var api = module.exports = {...}`.
			assignment = statement.Child("variable_declarator").Child("assignment_expression")
		}
		target, value := assignment.Field("left"), assignment.Field("right")
		if isExportsObject(target.Field("object")) {
			isModule = true
			w.export(value, target.Field("property"))
		} else if isExportsObject(target) {
			isModule = true
			w.export(value, node{})
			for member := range ifKind(value, "object").Children("shorthand_property_identifier") {
				w.export(member, member)
			}
			for pair := range ifKind(value, "object").Children("pair") {
				w.export(pair.Field("value"), pair.Field("key"))
			}
		}
	}
	if !isModule {
		w.exports = nil
	}
}

// export records that local is exported under the name public. Only where the
// two agree do importers have to spell local, so that the listing is no use of it.
func (w *walker) export(local, public node) {
	if !local.Is("identifier", "shorthand_property_identifier") {
		return
	}
	w.exports[local.Text()] = true
	if local.Text() == public.Text() {
		w.listings[local], w.listings[public] = true, true
	}
}

// scriptReach says whether other files can see a declaration that no class owns.
func scriptReach(w *walker, n node, name string) ports.Visibility {
	outermost := w.outermost(n)
	switch {
	case outermost.Is("export_statement"):
		if outermost.Child("default").Exists() {
			// Importers choose their own name for it.
			w.refer(name)
		}
		return ports.Public
	case n.Parent().Is("assignment_expression"), n.Is("variable_declarator") && n.Parent().Parent().Is("export_statement"),
		n.Parent().Is("variable_declarator") && n.Parent().Parent().Parent().Is("export_statement"):
		return ports.Public
	case !w.scope.inFunction && (w.exports == nil || w.exports[name]):
		return ports.Public
	}
	return ports.Private
}

func scriptReexports(w *walker, n node) {
	if n.Field("source").Exists() {
		imports := scriptImports(n)
		for i := range imports {
			imports[i].Exported = true
		}
		w.addImports(n, imports)
	}
}

func scriptImports(n node) []ports.Import {
	if required := n.Child("import_require_clause"); required.Exists() {
		return []ports.Import{{Path: unquoted(required.Field("source").Text()), Alias: required.First().Text()}}
	}
	path := unquoted(n.Field("source").Text())
	var found []ports.Import
	if local := n.Child("import_clause").Child("identifier"); local.Exists() {
		found = append(found, ports.Import{Path: path, Name: "default", Alias: local.Text()})
	}
	for member := range n.Descendants("import_specifier", "export_specifier") {
		found = append(found, ports.Import{Path: path, Name: member.Field("name").Text(), Alias: member.Field("alias").Text()})
	}
	for all := range n.Descendants("*") {
		found = append(found, ports.Import{Path: path, Name: "*", Alias: all.Parent().Child("identifier").Text()})
	}
	if len(found) == 0 {
		found = append(found, ports.Import{Path: path})
	}
	return found
}

// requiredPath is x in require("x"), with or without a member taken from it.
func requiredPath(value node) string {
	if value.Is("member_expression") {
		value = value.Field("object")
	}
	if !strings.HasPrefix(value.Text(), "require") || value.Field("function").Text() != "require" {
		return ""
	}
	return unquoted(value.Field("arguments").Child("string").Text())
}

func requiredImports(declarator node) []ports.Import {
	name, value := declarator.Field("name"), declarator.Field("value")
	path := requiredPath(value)
	if path == "" {
		return nil
	}
	if !name.Is("object_pattern") {
		return []ports.Import{{Path: path, Name: value.Field("property").Text(), Alias: name.Text()}}
	}
	var found []ports.Import
	for member := range name.Children("shorthand_property_identifier_pattern", "pair_pattern") {
		imported := ports.Import{Path: path, Name: member.Text()}
		if member.Is("pair_pattern") {
			imported.Name, imported.Alias = member.Field("key").Text(), member.Field("value").Text()
		}
		found = append(found, imported)
	}
	return found
}

// isScriptLinkage reports a statement that only imports, or lists exports.
func isScriptLinkage(n node) bool {
	switch n.Kind() {
	case "export_statement":
		return n.Field("source").Exists() || n.Child("export_clause").Exists()
	case "lexical_declaration", "variable_declaration":
		return requiredPath(n.Child("variable_declarator").Field("value")) != ""
	}
	return false
}
