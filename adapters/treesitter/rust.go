package treesitter

import (
	"slices"
	"strings"

	"homeboy/adapters/treesitter/internal/flat"
	"homeboy/ports"
)

func rustTable() *language {
	return &language{
		name: ports.LanguageRust, grammar: flat.Rust, suffixes: []string{".rs"},
		roles: map[role][]string{
			roleName:      {"identifier", "shorthand_field_identifier"},
			roleMember:    {"field_identifier", "type_identifier"},
			roleVariable:  {"metavariable"},
			roleLiteral:   {"integer_literal", "float_literal", "boolean_literal", "char_literal"},
			roleString:    {"string_literal", "raw_string_literal"},
			roleComment:   {"line_comment", "block_comment"},
			roleImport:    {"use_declaration", "extern_crate_declaration"},
			roleModule:    {"mod_item"},
			roleFunction:  {"function_item", "function_signature_item"},
			roleClosure:   {"closure_expression"},
			roleAttribute: {"attribute_item"},
		},
		types: map[string]ports.ItemKind{
			"struct_item": ports.ItemStruct, "union_item": ports.ItemStruct, "enum_item": ports.ItemEnum,
			"trait_item": ports.ItemTrait, "impl_item": ports.ItemImpl,
		},
		items: map[string]ports.ItemKind{
			"const_item": ports.ItemConst, "static_item": ports.ItemStatic,
			"type_item": ports.ItemTypeAlias, "macro_definition": ports.ItemMacro,
		},
		calls: map[string]string{"call_expression": "function"},
		on: map[string]func(*walker, node){
			"attribute": rustMarker, "token_tree": rustMacroArguments,
		},
		parts: rustParts, parameters: rustParameters, visibility: rustVisibility, function: rustFunction,
		declaration: rustDeclaration, item: rustItem, imports: rustImports, throws: rustThrows,
	}
}

func rustParts(n node) (name, body node) {
	if !n.Is("impl_item") {
		return fieldParts(n)
	}
	name = n.Field("type")
	for name.Is("reference_type", "pointer_type", "generic_type") {
		name = name.Field("type")
	}
	if name.Is("scoped_type_identifier") {
		name = name.Field("name")
	}
	return name, n.Field("body")
}

func rustParameters(_ *walker, n node) []parameter {
	// A trait's default method shares its signature with every implementation.
	shared := n.Parent().Parent().Is("trait_item")
	var found []parameter
	for p := range n.Field("parameters").Children("parameter") {
		if pattern := p.Field("pattern"); !pattern.Is("self") {
			found = append(found, parameter{name: ifKind(pattern, "identifier").Text(), excused: shared})
		}
	}
	return found
}

func rustVisibility(n node, _ string) ports.Visibility {
	switch holder := n.Parent().Parent(); {
	case holder.Is("trait_item"):
		n = holder
	case holder.Is("impl_item") && holder.Field("trait").Exists():
		return ports.Public
	}
	switch n.Child("visibility_modifier").Text() {
	case "pub":
		return ports.Public
	case "", "pub(self)":
		return ports.Private
	}
	return ports.Protected
}

func rustFunction(w *walker, n node, f *ports.Function) {
	for modifier := range n.Child("function_modifiers").Children() {
		f.Modifiers = append(f.Modifiers, strings.Fields(modifier.Text() + " _")[0])
	}
	holder := n.Parent().Parent()
	f.Override = holder.Is("impl_item") && holder.Field("trait").Exists()
	f.Decorated = slices.Contains(f.Modifiers, "extern") || holder.Is("foreign_mod_item")
	f.Exported = f.Exported && !f.Override
	for _, attribute := range w.attributes(n) {
		switch w.lastSegment(attribute.Child("attribute").First()) {
		case "test", "bench", "rstest", "test_case", "fixture", "quickcheck", "wasm_bindgen_test":
			f.Test = true
		case "cfg":
			f.Conditional, f.Test = true, f.Test || rustTestsOnly(attribute)
		case "inline", "cold", "must_use", "track_caller", "doc", "deprecated", "cfg_attr",
			"allow", "expect", "warn", "deny", "forbid", "skip":
		default:
			f.Decorated = true
		}
	}
}

func rustTestsOnly(attribute node) bool {
	return hasAnyPrefix(strings.ReplaceAll(attribute.Text(), " ", ""), "#[cfg(test)", "#[cfg(all(test,")
}

func rustItem(w *walker, n node, item *ports.Item) {
	item.Test = item.Test || slices.ContainsFunc(w.attributes(n), rustTestsOnly)
}

func rustMarker(w *walker, attribute node) {
	if text := attribute.Text(); attribute.Parent().Is("attribute_item") && strings.HasPrefix(text, "allow") && strings.Contains(text, "dead_code") {
		w.mark("allow_dead_code", attribute.Line())
	}
}

// rustMacroArguments finds the calls and uses in text that the grammar leaves unparsed.
func rustMacroArguments(w *walker, tokens node) {
	for n := range tokens.Children() {
		switch {
		case n.Is("identifier") && n.Next().Is("token_tree") && n.Next().First().Is("("):
			w.noteCall(n.Text())
		case n.Is("string_literal", "raw_string_literal"):
			rustCaptures(w, n.Text())
		case n.Is("primitive_type", "default", "union"):
			w.use(n.Text())
		}
	}
}

// rustCaptures finds the variables that a format string reads, as in "{name:width$}".
func rustCaptures(w *walker, format string) {
	for _, rest := range strings.Split(strings.ReplaceAll(format, "{{", ""), "{")[1:] {
		capture, _, _ := strings.Cut(rest, "}")
		for name := range strings.FieldsFuncSeq(capture, func(r rune) bool { return strings.ContainsRune(":<^>+-#.$? ", r) }) {
			w.use(strings.TrimLeft(name, "0"))
		}
	}
}

func rustDeclaration(_ *walker, n node, t *ports.TypeDeclaration) {
	for field := range n.Field("body").Children("field_declaration") {
		t.Properties = append(t.Properties, field.Field("name").Text())
	}
	if trait := n.Field("trait"); trait.Exists() {
		t.Implements = append(t.Implements, withoutTypeArguments(trait.Text()))
	}
	for bound := range n.Field("bounds").Children("type_identifier", "scoped_type_identifier", "generic_type") {
		t.Implements = append(t.Implements, withoutTypeArguments(bound.Text()))
	}
}

func withoutTypeArguments(name string) string {
	if at := strings.IndexAny(name, "<["); at > 0 {
		return name[:at]
	}
	return name
}

func rustImports(n node) []ports.Import {
	found := []ports.Import{{Path: n.Field("name").Text(), Alias: n.Field("alias").Text()}}
	if n.Is("use_declaration") {
		found = rustUseTree("", n.Field("argument"))
	}
	for i := range found {
		found[i].Exported = n.Child("visibility_modifier").Exists()
	}
	return found
}

func rustUseTree(prefix string, n node) []ports.Import {
	switch n.Kind() {
	case "scoped_use_list":
		return rustUseTree(prefix+n.Field("path").Text()+"::", n.Field("list"))
	case "use_list":
		var found []ports.Import
		for member := range n.Children() {
			if member.Named() && !member.Is("line_comment", "block_comment") {
				found = append(found, rustUseTree(prefix, member)...)
			}
		}
		return found
	case "use_as_clause":
		return []ports.Import{{Path: strings.TrimSuffix(prefix+n.Field("path").Text(), "::self"), Alias: n.Field("alias").Text()}}
	}
	return []ports.Import{{Path: strings.TrimSuffix(prefix+n.Text(), "::self")}}
}

func rustThrows(statement node) bool {
	return hasAnyPrefix(statement.Text(), "todo!", "unimplemented!", "unreachable!", "panic!")
}
