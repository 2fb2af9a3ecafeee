package treesitter

import (
	"slices"
	"strings"

	"homeboy/adapters/treesitter/internal/flat"
	"homeboy/ports"
)

func phpTable() *language {
	return &language{
		name: ports.LanguagePHP, grammar: flat.PHP, suffixes: []string{".php"}, concatenation: ".",
		roles: map[role][]string{
			roleMember:      {"name"},
			roleVariable:    {"variable_name"},
			roleLiteral:     {"integer", "float", "boolean", "null", "text", "nowdoc"},
			roleString:      {"string", "encapsed_string", "heredoc", "shell_command_expression"},
			roleComment:     {"comment"},
			roleImport:      {"namespace_use_declaration"},
			roleNamespace:   {"namespace_definition"},
			roleFunction:    {"function_definition", "method_declaration"},
			roleClosure:     {"anonymous_function_creation_expression", "arrow_function"},
			roleAttribute:   {"attribute_list"},
			roleConditional: {"if_statement", "switch_statement", "try_statement"},
		},
		types: map[string]ports.ItemKind{
			"class_declaration": ports.ItemClass, "interface_declaration": ports.ItemInterface,
			"trait_declaration": ports.ItemTrait, "enum_declaration": ports.ItemEnum,
			"object_creation_expression": ports.ItemClass,
		},
		items: map[string]ports.ItemKind{"const_declaration": ports.ItemConst},
		calls: map[string]string{
			"function_call_expression": "function", "scoped_call_expression": "name",
			"member_call_expression": "name", "nullsafe_member_call_expression": "name",
		},
		on: map[string]func(*walker, node){
			"array_creation_expression": phpOwnCallable,
			"member_call_expression":    phpBuiltMethod,
			// A variable variable, or an included template, can read any parameter.
			"dynamic_variable_name": phpDynamicVariable,
			"include_expression":    readsAllArguments, "include_once_expression": readsAllArguments,
			"require_expression": readsAllArguments, "require_once_expression": readsAllArguments,
		},
		parts: phpParts, parameters: phpParameters, visibility: phpVisibility, function: phpFunction,
		declaration: phpDeclaration, imports: phpImports, call: phpCall, respell: phpRespell,
		throws: func(statement node) bool { return statement.First().Is("throw_expression") },
	}
}

// readsAllArguments excuses the parameters of the function being walked.
func readsAllArguments(w *walker, _ node) {
	if w.scope.function != nil {
		w.scope.function.readsAllArguments = true
	}
}

func phpDynamicVariable(w *walker, n node) {
	if name := n.Child("name"); name.Exists() {
		w.use("$" + name.Text())
		return
	}
	readsAllArguments(w, n)
}

func phpParts(n node) (name, body node) {
	switch n.Kind() {
	case "object_creation_expression":
		return node{}, n.Child("declaration_list")
	case "const_declaration":
		return n.Child("const_element").First(), node{}
	}
	return fieldParts(n)
}

func phpParameters(_ *walker, n node) []parameter {
	var found []parameter
	for p := range n.Field("parameters").Children("simple_parameter", "variadic_parameter", "property_promotion_parameter") {
		name := strings.TrimLeft(p.Field("name").Text(), "& ")
		found = append(found, parameter{name: name, excused: p.Is("property_promotion_parameter")})
	}
	return found
}

func phpVisibility(n node, _ string) ports.Visibility {
	switch strings.ToLower(n.Child("visibility_modifier").Text()) {
	case "private":
		return ports.Private
	case "protected":
		return ports.Protected
	}
	return ports.Public
}

func phpFunction(w *walker, n node, f *ports.Function) {
	for modifier := range n.Children("static_modifier", "final_modifier", "abstract_modifier") {
		f.Modifiers = append(f.Modifiers, strings.ToLower(modifier.Text()))
	}
	// A function declared inside another is global all the same.
	f.Exported = f.Exported || f.Owner == ""
	for attribute := range n.Child("attribute_list").Descendants("attribute") {
		switch w.lastSegment(attribute.First()) {
		case "Override":
			f.Override = true
		case "Test":
			f.Test = true
		case "ReturnTypeWillChange":
			f.Override = true
		case "Deprecated", "Pure", "NoDiscard":
		default:
			f.Decorated = true
		}
	}
	if f.Owner == "" {
		return
	}
	preamble := w.preambleText(n)
	f.Override = f.Override || containsAny(preamble, "@inheritdoc", "@inheritDoc")
	if owner := w.enclosingType(); strings.HasSuffix(owner.Name, "Test") || containsAny(owner.Extends, "TestCase", "_Test") {
		f.Test = f.Test || containsAny(preamble, "@test", "@before", "@after") ||
			hasAnyPrefix(f.Name, "test", "setUp", "tearDown", "set_up", "tear_down", "wpSetUp", "wpTearDown")
		phpDataProviders(w, preamble)
	}
}

// phpDataProviders finds the one sort of comment that PHPUnit runs as code.
func phpDataProviders(w *walker, comment string) {
	words := strings.Fields(comment)
	for i, word := range words {
		if (word == "@dataProvider" || word == "@depends") && i+1 < len(words) {
			name := words[i+1]
			w.refer(afterSeparators(name[:pathLength(name)]))
		}
	}
}

func phpDeclaration(_ *walker, n node, t *ports.TypeDeclaration) {
	names := func(list node) (found []string) {
		for name := range list.Children("name", "qualified_name") {
			found = append(found, name.Text())
		}
		return found
	}
	if parents := names(n.Child("base_clause")); len(parents) > 0 {
		t.Extends = parents[0]
		t.Implements = cloned(parents[1:])
	}
	t.Abstract = n.Child("abstract_modifier").Exists()
	for member := range n.Field("body").Children() {
		t.Traits = append(t.Traits, names(ifKind(member, "use_declaration"))...)
		for property := range member.Children("property_element") {
			t.Properties = append(t.Properties, strings.TrimPrefix(property.First().Text(), "$"))
		}
		for promoted := range member.Field("parameters").Children("property_promotion_parameter") {
			t.Properties = append(t.Properties, strings.TrimLeft(promoted.Field("name").Text(), "& $"))
		}
	}
	t.Implements = slices.Concat(t.Implements, names(n.Child("class_interface_clause")), t.Traits)
}

// ifKind is n if it is of one of the kinds, and otherwise none.
func ifKind(n node, kinds ...string) node {
	if n.Is(kinds...) {
		return n
	}
	return node{}
}

func phpImports(n node) []ports.Import {
	var prefix string
	if group := n.Child("namespace_name"); group.Exists() {
		prefix = group.Text() + `\`
	}
	var found []ports.Import
	for clause := range n.Descendants("namespace_use_clause", "namespace_use_group_clause") {
		path := prefix + clause.Child("name", "qualified_name", "namespace_name").Text()
		alias := clause.Child("namespace_aliasing_clause").Child("name").Text()
		found = append(found, ports.Import{Path: strings.TrimPrefix(path, `\`), Alias: alias})
	}
	return found
}
