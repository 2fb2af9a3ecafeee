package treesitter

import (
	"go/token"
	"slices"
	"strings"

	"homeboy/adapters/treesitter/internal/flat"
	"homeboy/ports"
)

func goTable() *language {
	return &language{
		name: ports.LanguageGo, grammar: flat.Go, suffixes: []string{".go"}, concatenation: "+",
		roles: map[role][]string{
			// The grammar reads x[i] and f[T] alike, so a type's name may be a parameter's.
			roleName:      {"identifier", "type_identifier", "package_identifier"},
			roleMember:    {"field_identifier"},
			roleVariable:  {"label_name", "blank_identifier"},
			roleLiteral:   {"int_literal", "float_literal", "imaginary_literal", "rune_literal", "nil", "true", "false"},
			roleString:    {"interpreted_string_literal", "raw_string_literal"},
			roleComment:   {"comment"},
			roleImport:    {"import_declaration"},
			roleNamespace: {"package_clause"},
			roleFunction:  {"function_declaration", "method_declaration", "method_elem"},
			roleClosure:   {"func_literal"},
			roleWrapper:   {"type_declaration"},
		},
		types: map[string]ports.ItemKind{"type_spec": ports.ItemTypeAlias},
		items: map[string]ports.ItemKind{
			"const_declaration": ports.ItemConst, "var_declaration": ports.ItemStatic, "type_alias": ports.ItemTypeAlias,
		},
		calls: map[string]string{"call_expression": "function"},
		on:    map[string]func(*walker, node){"comment": goDirective, "raw_string_literal": goTemplate, "interpreted_string_literal": goTemplate},
		parts: goParts, parameters: goParameters, visibility: goVisibility, function: goFunction,
		declaration: goDeclaration, imports: goImports, documents: goDocuments, respell: goRespell(),
		throws: func(statement node) bool { return statement.First().Field("function").Text() == "panic" },
	}
}

func goParts(n node) (name, body node) {
	switch n.Kind() {
	case "package_clause":
		return n.Child("package_identifier"), node{}
	case "const_declaration", "var_declaration":
		for spec := range n.Descendants("const_spec", "var_spec") {
			return spec.Field("name"), node{}
		}
	}
	return fieldParts(n)
}

func goParameters(_ *walker, n node) []parameter {
	var found []parameter
	for declaration := range n.Field("parameters").Children("parameter_declaration", "variadic_parameter_declaration") {
		before := len(found)
		for name := range declaration.Children("identifier") {
			// The grammar takes these names for values, even where a parameter hides them.
			hidesValue := slices.Contains([]string{"true", "false", "nil", "iota"}, name.Text())
			found = append(found, parameter{name: name.Text(), excused: hidesValue || strings.HasPrefix(declaration.Field("type").Text(), "*testing.")})
		}
		if len(found) == before {
			found = append(found, parameter{})
		}
	}
	return found
}

func goVisibility(_ node, name string) ports.Visibility {
	if token.IsExported(name) {
		return ports.Public
	}
	return ports.Private
}

func goFunction(w *walker, n node, f *ports.Function) {
	for receiver := range n.Field("receiver").Descendants("type_identifier") {
		f.Owner = receiver.Text()
		break
	}
	if n.Is("method_elem") {
		// Whatever implements the method is reached through this name.
		w.refer(f.Name)
		f.Exported = false
		if f.Owner == "" {
			f.Owner = ports.AnonymousOwner
		}
	}
	f.Test = strings.HasSuffix(w.path, "_test.go") && hasAnyPrefix(f.Name, "Test", "Benchmark", "Example", "Fuzz")
	f.Decorated = containsAny(w.preambleText(n), "//go:linkname", "//export ", "//go:wasmexport", "//go:cgo_unsafe_args")
}

// goDirective finds the comments through which the linker uses a function, which may be another package's.
func goDirective(w *walker, comment node) {
	if text := comment.Text(); hasAnyPrefix(text, "//go:linkname ", "//export ") {
		for _, name := range strings.Fields(text)[1:] {
			w.refer(afterSeparators(name))
			w.names.note(afterSeparators(name), asCallback)
		}
	}
}

// goTemplate finds the methods that a template in a string calls, as in {{.Total}},
// and the functions that the code it writes will call, in any package.
func goTemplate(w *walker, literal node) {
	_, actions, found := strings.Cut(literal.Text(), "{{")
	if !found {
		return
	}
	w.noteCallsIn(literal.Text(), asCallback)
	for action := range strings.SplitSeq(actions, "{{") {
		action, _, _ = strings.Cut(action, "}}")
		for _, member := range strings.Split(action, ".")[1:] {
			w.refer(member[:pathLength(member)])
		}
	}
}

func goDeclaration(w *walker, n node, t *ports.TypeDeclaration) {
	switch definition := n.Field("type"); definition.Kind() {
	case "struct_type":
		t.Kind = ports.ItemStruct
		for field := range definition.Child("field_declaration_list").Children("field_declaration") {
			for name := range field.Children("field_identifier") {
				t.Properties = append(t.Properties, name.Text())
			}
		}
	case "interface_type":
		t.Kind = ports.ItemInterface
		for embedded := range definition.Children("type_elem") {
			if embedded.First() == embedded.Last() && w.lastSegment(embedded) != "" {
				t.Implements = append(t.Implements, embedded.Text())
			}
		}
	}
}

func goImports(n node) []ports.Import {
	var found []ports.Import
	for spec := range n.Descendants("import_spec") {
		found = append(found, ports.Import{Path: unquoted(spec.Field("path").Text()), Alias: spec.Field("name").Text()})
	}
	return found
}

// goDocuments reports a comment that starts with the name declared below it,
// such as "Temporary reports whether the error may pass".
func goDocuments(comment node) bool {
	const longestDoc = 200
	below := comment
	for range longestDoc {
		if !below.Is("comment") {
			break
		}
		below = below.Next()
	}
	name, _ := goParts(below)
	if below.Is("type_declaration") {
		name = below.Child("type_spec", "type_alias").Field("name")
	}
	return name.Exists() && strings.HasPrefix(comment.Text(), "// "+name.Text()+" ")
}
