package treesitter

import (
	"path"
	"strings"

	"homeboy/adapters/treesitter/internal/flat"
	"homeboy/ports"
)

func pythonTable() *language {
	return &language{
		name: ports.LanguagePython, grammar: flat.Python, suffixes: []string{".py"}, concatenation: "+", runsStrings: true,
		roles: map[role][]string{
			roleName:        {"identifier"},
			roleLiteral:     {"integer", "float", "true", "false", "none"},
			roleString:      {"string"},
			roleComment:     {"comment"},
			roleImport:      {"import_statement", "import_from_statement", "future_import_statement"},
			roleFunction:    {"function_definition"},
			roleClosure:     {"lambda"},
			roleWrapper:     {"decorated_definition"},
			roleAttribute:   {"decorator"},
			roleConditional: {"if_statement", "try_statement"},
		},
		types:      map[string]ports.ItemKind{"class_definition": ports.ItemClass},
		calls:      map[string]string{"call": "function"},
		parameters: pythonParameters, visibility: pythonVisibility, function: pythonFunction,
		declaration: pythonDeclaration, imports: pythonImports, call: pythonCall, throws: pythonDoesNothing,
		member: func(n node) bool {
			return n.FieldName() == "attribute" || n.FieldName() == "name" && n.Parent().Is("keyword_argument")
		},
		docstring: func(n node) bool { return n.Parent().Is("expression_statement") && !n.Child("interpolation").Exists() },
	}
}

func pythonParameters(w *walker, n node) []parameter {
	var found []parameter
	for p := range n.Field("parameters").Children() {
		if !p.Named() || p.Is("comment", "positional_separator", "keyword_separator") {
			continue
		}
		if p.Is("typed_parameter", "default_parameter", "typed_default_parameter") {
			p = p.First()
		}
		// A catch-all is there to accept what the function does not need.
		name := strings.TrimLeft(p.Text(), "* ")
		found = append(found, parameter{name: name, excused: name != p.Text()})
	}
	if w.scope.owner != "" && len(found) > 0 && !found[0].excused && !strings.Contains(w.preambleText(n), "@staticmethod") {
		return found[1:]
	}
	return found
}

func isDunder(name string) bool {
	return strings.HasPrefix(name, "__") && strings.HasSuffix(name, "__")
}

func pythonVisibility(_ node, name string) ports.Visibility {
	if strings.HasPrefix(name, "_") && !isDunder(name) {
		return ports.Private
	}
	return ports.Public
}

func pythonFunction(w *walker, n node, f *ports.Function) {
	if n.First().Is("async") {
		f.Modifiers = append(f.Modifiers, "async")
	}
	f.Signature = strings.TrimSuffix(f.Signature, ":")
	if isDunder(f.Name) {
		// The interpreter calls these, and fixes the signature of all but the constructor.
		w.refer(f.Name)
		f.Override = f.Name != "__init__"
	}
	for _, decorator := range w.attributes(n) {
		expression := w.firstNamed(decorator)
		if expression.Is("call") {
			expression = expression.Field("function")
		}
		switch name := w.lastSegment(expression); name {
		case "staticmethod", "classmethod":
			f.Modifiers = append(f.Modifiers, strings.TrimSuffix(name, "method"))
		case "override":
			f.Override = true
		case "fixture":
			f.Test = true
		case "deprecated":
			f.Deprecated = true
		default:
			f.Decorated = true
		}
	}
	file := path.Base(w.path)
	inTests := strings.HasPrefix(file, "test") || strings.HasSuffix(file, "_test.py") || file == "conftest.py" ||
		strings.HasSuffix(w.enclosingType().Extends, "TestCase")
	f.Test = f.Test || inTests && hasAnyPrefix(f.Name, "test", "setUp", "tearDown", "setup", "teardown", "pytest_")
}

func pythonCall(w *walker, n node, name string) {
	open := w.scope.function
	switch {
	case open == nil:
	case name == "locals" || name == "eval" || name == "exec" || name == "vars" && n.Field("arguments").Text() == "()":
		open.readsAllArguments = true
	case name == open.Name && name != "__init__" && strings.HasPrefix(n.Text(), "super("):
		open.Override = true
	}
}

func pythonDeclaration(_ *walker, n node, t *ports.TypeDeclaration) {
	for parent := range n.Field("superclasses").Children("identifier", "attribute", "subscript", "call") {
		switch name := withoutTypeArguments(parent.Text()); {
		case name == "object":
		case t.Extends == "":
			t.Extends = name
		default:
			t.Implements = append(t.Implements, name)
		}
	}
	t.Abstract = strings.Contains(n.Field("superclasses").Text(), "ABC")
	for statement := range n.Field("body").Children("expression_statement") {
		if name := statement.Child("assignment").Field("left"); name.Is("identifier") {
			t.Properties = append(t.Properties, name.Text())
		}
	}
}

func pythonImports(n node) []ports.Import {
	from := n.Field("module_name").Text()
	if n.Is("future_import_statement") {
		from = "__future__"
	}
	var found []ports.Import
	for member := range n.Children("dotted_name", "aliased_import", "wildcard_import") {
		if member.FieldName() == "module_name" {
			continue
		}
		imported := ports.Import{Path: from, Name: member.Text(), Alias: member.Field("alias").Text()}
		if member.Is("aliased_import") {
			imported.Name = member.Field("name").Text()
		}
		if from == "" {
			imported.Path, imported.Name = imported.Name, ""
		}
		found = append(found, imported)
	}
	return found
}

func pythonDoesNothing(statement node) bool {
	if body := statement.Parent(); body.Parent().Parent().Parent().Is("class_definition") {
		// A method that gives only an empty answer stands in for one that does the work.
		switch statement.Text() {
		case "return", "return None", "return False", "return True", "return []", "return {}", "return ()":
			return true
		}
	}
	return statement.Is("raise_statement", "pass_statement") || statement.Text() == "return NotImplemented" ||
		statement.Is("expression_statement") && statement.First().Is("string", "ellipsis")
}
