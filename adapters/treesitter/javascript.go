package treesitter

import (
	"strings"

	"homeboy/adapters/treesitter/internal/flat"
	"homeboy/ports"
)

func javaScriptTable() *language {
	return &language{
		name: ports.LanguageJavaScript, grammar: flat.JavaScript, suffixes: []string{".js", ".jsx", ".mjs", ".cjs"}, concatenation: "+", runsStrings: true,
		roles: map[role][]string{
			roleName:    {"identifier", "shorthand_property_identifier"},
			roleMember:  {"property_identifier", "private_property_identifier", "shorthand_property_identifier_pattern"},
			roleLiteral: {"number", "regex", "true", "false", "null", "undefined"},
			roleString:  {"string", "template_string"},
			roleComment: {"comment", "html_comment"},
			roleImport:  {"import_statement"},
			roleFunction: {
				"function_declaration", "generator_function_declaration", "method_definition",
				"function_expression", "generator_function", "arrow_function",
			},
			roleWrapper: {
				"export_statement", "lexical_declaration", "variable_declaration", "variable_declarator",
				"field_definition", "pair", "assignment_expression",
			},
			roleAttribute:   {"decorator"},
			roleConditional: {"if_statement", "try_statement"},
		},
		types: map[string]ports.ItemKind{"class_declaration": ports.ItemClass, "class": ports.ItemClass, "object": ports.ItemClass},
		calls: map[string]string{"call_expression": "function", "new_expression": "constructor"},
		on: map[string]func(*walker, node){
			"program": scriptExports, "export_statement": scriptReexports, "variable_declarator": scriptVariable,
			"field_definition": scriptBinding, "pair": scriptBinding, "assignment_expression": scriptBinding,
			"identifier": func(w *walker, n node) {
				if text := n.Text(); text == "arguments" || text == "eval" {
					readsAllArguments(w, n)
				}
			},
		},
		parts: scriptParts, parameters: scriptParameters, visibility: scriptVisibility, function: scriptFunction,
		declaration: scriptDeclaration, imports: scriptImports, call: scriptCall,
		item:      func(w *walker, n node, item *ports.Item) { item.Visibility = scriptReach(w, n, item.Name) },
		throws:    func(statement node) bool { return statement.Is("throw_statement") },
		tokenless: isScriptLinkage,
	}
}

func isScriptFunction(n node) bool {
	return n.Is("function_expression", "generator_function", "arrow_function")
}

// scriptBoundName is the name that holder gives to a function or class written as its value.
func scriptBoundName(holder node) node {
	switch holder.Kind() {
	case "variable_declarator", "public_field_definition":
		return ifKind(holder.Field("name"), "identifier", "property_identifier", "private_property_identifier")
	case "field_definition":
		return ifKind(holder.Field("property"), "property_identifier", "private_property_identifier")
	case "pair":
		// In an object that is an argument, it is only a callback.
		if holder.Parent().Parent().Is("variable_declarator", "assignment_expression", "export_statement") {
			return ifKind(holder.Field("key"), "property_identifier")
		}
	case "assignment_expression":
		if target := holder.Field("left"); isExportsObject(target.Field("object")) || prototypeOwner(target) != "" {
			return target.Field("property")
		}
	}
	return node{}
}

// prototypeOwner is A in A.prototype.name.
func prototypeOwner(target node) string {
	if object := target.Field("object"); object.Field("property").Text() == "prototype" {
		return object.Field("object").Text()
	}
	return ""
}

// scriptBinding keeps the name given to a function from counting as a reference to it.
func scriptBinding(w *walker, holder node) {
	if name := scriptBoundName(holder); name.Exists() && isScriptFunction(holder.Last()) {
		w.declared = name
	}
}

func scriptVariable(w *walker, n node) {
	scriptBinding(w, n)
	value := n.Field("value")
	if imports := requiredImports(n); len(imports) > 0 {
		w.addImports(n.Parent(), imports)
	} else if name := n.Field("name"); w.scope.topLevel() && name.Is("identifier") && isScriptTopLevel(n) &&
		!isScriptFunction(value) && !value.Is("class") {
		w.addItem(n, ports.Item{Name: name.Text(), Kind: ports.ItemConst})
	}
}

func scriptParts(n node) (name, body node) {
	name, body = fieldParts(n)
	switch {
	case n.Is("object", "object_type"):
		return node{}, n
	case isScriptFunction(n) || n.Is("class"):
		if bound := scriptBoundName(n.Parent()); bound.Exists() {
			return bound, body
		}
	case name.Is("computed_property_name"):
		return node{}, body
	case n.Is("method_signature") && n.Parent().Is("class_body") && n.Parent().Child("method_definition").Exists():
		// An overload's signature is no method of its own.
		return node{}, body
	}
	return name, body
}

func scriptParameters(w *walker, n node) []parameter {
	if only := n.Field("parameter"); only.Exists() {
		return []parameter{{name: only.Text(), excused: scriptSignatureIsFixed(w, n)}}
	}
	list, fixed := n.Field("parameters"), scriptSignatureIsFixed(w, n)
	mentions := map[string]int{}
	for _, part := range []node{list, n.Field("return_type")} {
		for name := range part.Descendants("identifier") {
			mentions[name.Text()]++
		}
	}
	var found []parameter
	for p := w.firstNamed(list); p.Exists(); p = w.namedFrom(p.Next()) {
		name := p
		for name.Is("required_parameter", "optional_parameter", "assignment_pattern", "rest_pattern") {
			name = name.Child("identifier", "this", "rest_pattern", "object_pattern", "array_pattern")
		}
		if !name.Is("this") {
			text := ifKind(name, "identifier").Text()
			promoted := p.Child("accessibility_modifier", "readonly", "decorator").Exists()
			found = append(found, parameter{name: text, excused: fixed || promoted || mentions[text] > 1})
		}
	}
	return found
}

// scriptSignatureIsFixed reports a function that is handed to a caller: as a
// value, as a member of an object, as a setter, or under a declared type.
func scriptSignatureIsFixed(w *walker, n node) bool {
	holder := n.Parent()
	return w.scope.owner == ports.AnonymousOwner && !isExportedObject(holder) && !isExportedObject(holder.Parent()) ||
		n.Child("set").Exists() || isScriptFunction(n) && (holder.Field("type").Exists() || !scriptBoundName(holder).Exists())
}

func scriptVisibility(n node, name string) ports.Visibility {
	if n.Parent().Is("public_field_definition") {
		n = n.Parent()
	}
	switch modifier := n.Child("accessibility_modifier").Text(); {
	case modifier == "private" || strings.HasPrefix(name, "#"):
		return ports.Private
	case modifier == "protected":
		return ports.Protected
	}
	return ports.Public
}

func scriptFunction(w *walker, n node, f *ports.Function) {
	member := n
	if n.Parent().Is("field_definition", "public_field_definition") {
		member = n.Parent()
	}
	for modifier := range member.Children("static", "abstract") {
		f.Modifiers = append(f.Modifiers, modifier.Text())
	}
	for modifier := range n.Children("async", "get", "set") {
		f.Modifiers = append(f.Modifiers, modifier.Text())
	}
	f.Override, f.Decorated = member.Child("override_modifier").Exists(), len(w.attributes(n)) > 0
	switch owner := prototypeOwner(n.Parent().Field("left")); {
	case owner != "":
		f.Owner = owner
	case isScriptFunction(n) && !scriptBoundName(n.Parent()).Exists():
		// A function written as a value is used where it stands.
		w.refer(f.Name)
		f.Exported = false
	case f.Owner == "":
		f.Visibility = scriptReach(w, n, f.Name)
		f.Exported = f.Visibility == ports.Public
	case f.Owner == ports.AnonymousOwner && (isExportedObject(n.Parent()) || isExportedObject(n.Parent().Parent())):
		f.Owner, f.Exported = "", true
	case !n.Field("body").Exists() || isCalledByScriptRuntime(f.Name):
		w.refer(f.Name)
	}
}

func isCalledByScriptRuntime(method string) bool {
	switch method {
	case "constructor", "toString", "toJSON", "valueOf", "then", "next", "return", "throw", "handleEvent":
		return true
	}
	return false
}

func scriptCall(w *walker, n node, name string) {
	if open := w.scope.function; open != nil && name == open.Name && strings.HasPrefix(n.Text(), "super.") {
		open.Override = true
	}
}

func scriptDeclaration(w *walker, n node, t *ports.TypeDeclaration) {
	t.Visibility, t.Abstract = scriptReach(w, n, t.Name), n.Is("abstract_class_declaration")
	heritage := n.Child("class_heritage")
	if parent := w.firstNamed(heritage); parent.Is("extends_clause") {
		t.Extends = parent.Field("value").Text()
	} else if !parent.Is("implements_clause") {
		t.Extends = parent.Text()
	}
	for _, clause := range []node{heritage.Child("implements_clause"), n.Child("extends_type_clause")} {
		for parent := w.firstNamed(clause); parent.Exists(); parent = w.namedFrom(parent.Next()) {
			t.Implements = append(t.Implements, withoutTypeArguments(parent.Text()))
		}
	}
	for field := range n.Field("body").Children("field_definition", "public_field_definition", "property_signature") {
		if !isScriptFunction(field.Last()) {
			t.Properties = append(t.Properties, field.Child("property_identifier", "private_property_identifier").Text())
		}
	}
}
