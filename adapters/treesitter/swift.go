package treesitter

import (
	"slices"
	"strings"

	"homeboy/adapters/treesitter/internal/flat"
	"homeboy/ports"
)

func swiftTable() *language {
	return &language{
		name: ports.LanguageSwift, grammar: flat.Swift, suffixes: []string{".swift"}, concatenation: "+",
		roles: map[role][]string{
			roleName:   {"simple_identifier", "type_identifier"},
			roleString: {"line_string_literal", "multi_line_string_literal", "raw_string_literal"},
			roleLiteral: {
				"integer_literal", "real_literal", "hex_literal", "oct_literal", "bin_literal", "boolean_literal", "regex_literal",
			},
			roleComment:    {"comment", "multiline_comment"},
			roleImport:     {"import_declaration"},
			roleFunction:   {"function_declaration", "protocol_function_declaration", "init_declaration"},
			roleClosure:    {"lambda_literal", "computed_property", "deinit_declaration"},
			roleStatements: {"statements"},
		},
		types: map[string]ports.ItemKind{"class_declaration": ports.ItemClass, "protocol_declaration": ports.ItemInterface},
		items: map[string]ports.ItemKind{"property_declaration": ports.ItemConst, "typealias_declaration": ports.ItemTypeAlias},
		calls: map[string]string{"call_expression": ""},
		// A directive may hide the only use of a parameter from the grammar.
		on:         map[string]func(*walker, node){"directive": readsAllArguments, "simple_identifier": swiftProduct},
		parameters: swiftParameters, visibility: swiftVisibility, function: swiftFunction,
		declaration: swiftDeclaration, imports: swiftImports, respell: swiftRespell(),
		member: func(n node) bool { return n.Parent().Is("navigation_suffix", "value_argument_label") },
		throws: func(statement node) bool {
			return hasAnyPrefix(statement.Text(), "throw ", "fatalError(", "preconditionFailure(")
		},
	}
}

// swiftProduct finds the names in `a*b`, which the grammar takes for one, since * is an emoji too.
func swiftProduct(w *walker, n node) {
	if strings.Contains(n.Text(), "*") {
		for name := range strings.SplitSeq(n.Text(), "*") {
			w.refer(name)
			w.use(name)
		}
	}
}

func swiftParameters(_ *walker, n node) []parameter {
	var found []parameter
	for p := range n.Children("parameter") {
		// A metatype may only select a generic type, and a keyword is read in backticks.
		name := strings.Trim(p.Field("name").Text(), "`")
		excused := strings.Contains(p.Text(), ".Type") || strings.Contains(n.Field("body").Text(), "`"+name+"`")
		found = append(found, parameter{name: name, excused: excused})
	}
	return found
}

func swiftVisibility(n node, _ string) ports.Visibility {
	for modifier := range n.Child("modifiers").Children("visibility_modifier") {
		switch modifier.Text() {
		case "public", "open":
			return ports.Public
		case "private", "fileprivate":
			return ports.Private
		case "internal", "package":
			return ports.Protected
		}
	}
	if holder := n.Parent().Parent(); holder.Field("declaration_kind").Is("extension", "protocol") {
		return swiftVisibility(holder, "")
	}
	return ports.Protected
}

func swiftFunction(w *walker, n node, f *ports.Function) {
	for modifier := range n.Child("modifiers").Children() {
		switch text := modifier.Text(); {
		case text == "override" || text == "required":
			f.Override = true
		case modifier.Is("visibility_modifier", "comment", "multiline_comment"):
		case !modifier.Is("attribute"):
			f.Modifiers = append(f.Modifiers, text)
		case strings.HasPrefix(text, "@Test"):
			f.Test = true
		case strings.HasPrefix(text, "@available"):
			f.Deprecated = f.Deprecated || strings.Contains(text, "deprecated")
		case !hasAnyPrefix(text, "@discardableResult", "@inlinable", "@inline", "@MainActor", "@usableFromInline"):
			f.Decorated = true
		}
	}
	for keyword := range n.Children("async", "class") {
		f.Modifiers = append(f.Modifiers, keyword.Text())
	}
	// The language calls these without naming them.
	if !n.Field("name").Is("simple_identifier") || slices.Contains([]string{"callAsFunction", "appendInterpolation"}, f.Name) {
		w.refer(f.Name)
		f.Override = f.Override || f.Name != "init"
	}
	inTests := strings.HasSuffix(w.enclosingType().Extends, "TestCase") || hasAnySuffix(f.Owner, "Tests", "Test")
	f.Test = f.Test || inTests && hasAnyPrefix(f.Name, "test", "setUp", "tearDown")
}

func hasAnySuffix(text string, suffixes ...string) bool {
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(text, suffix) })
}

func swiftDeclaration(_ *walker, n node, t *ports.TypeDeclaration) {
	switch n.Field("declaration_kind").Text() {
	case "struct":
		t.Kind = ports.ItemStruct
	case "enum":
		t.Kind = ports.ItemEnum
	case "extension":
		t.Kind, t.Name = ports.ItemImpl, afterSeparators(withoutTypeArguments(t.Name))
	}
	// A superclass and a protocol are written alike, so all count as conformances.
	for parent := range n.Children("inheritance_specifier") {
		t.Implements = append(t.Implements, withoutTypeArguments(parent.Text()))
	}
	if t.Kind == ports.ItemClass && len(t.Implements) > 0 {
		t.Extends = t.Implements[0]
	}
	for property := range n.Field("body").Children("property_declaration") {
		t.Properties = append(t.Properties, property.Field("name").Text())
	}
}

func swiftImports(n node) []ports.Import {
	return []ports.Import{{Path: n.Child("identifier").Text(), Exported: strings.HasPrefix(n.Text(), "@_exported")}}
}
