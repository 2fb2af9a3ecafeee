package autofix

import (
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/lineedit"
	"homeboy/domain/sourceedit"
	"homeboy/ports"
)

const phpConstructor = "__construct"

// register hooks a method in the constructor. It never hooks a stub, which would throw on a live site.
func register(g gap) (step, error) {
	registered := slices.ContainsFunc(g.file.Registrations, func(given ports.Registration) bool { return given.Name == g.name })
	if g.file.Language != ports.LanguagePHP || registered {
		return step{}, nil
	}
	name := strings.TrimPrefix(g.name, "wp_")
	callback, found := findFunction(g.file, name)
	owner := slices.IndexFunc(g.file.Types, func(declared ports.TypeDeclaration) bool { return declared.Name == callback.Owner })
	if !found || owner < 0 || strings.Contains(g.file.Source(callback.Lines), name+" is "+notImplemented) {
		return step{}, noFixError("the file has no working method " + name + " to hook")
	}
	call := "add_action('" + g.name + "', [$this, '" + name + "']);"
	insertion := Insertion{Kind: Kind{Name: "registration_stub"}, Tier: SafeWithChecks, Description: "Hook " + name + " to " + g.name + " in the constructor"}
	for _, function := range g.file.Functions {
		if function.Owner == callback.Owner && function.Name == phpConstructor && function.Body.Start > 0 {
			insertion.Code = sourceedit.IndentOf(g.file.Line(function.Lines.Start)) + g.indentStep() + call
			return step{Insertion: insertion, edit: g.file.AppendInside(function.Lines, insertion.Code)}, nil
		}
	}
	class := g.file.Types[owner]
	if class.Extends != "" {
		// A new constructor hides the parent's, which may not exist.
		call = "if (method_exists(parent::class, '__construct')) {\n" + g.indentStep() + "parent::__construct(...func_get_args());\n}\n" + call
	}
	insertion.Kind.Name, insertion.Description = "constructor_with_registration", "Add a constructor that hooks "+name+" to "+g.name
	insertion.Code = sourceedit.Indent("public function __construct() {\n"+sourceedit.Indent(call, g.indentStep())+"\n}", g.memberIndent(class))
	return step{Insertion: insertion, edit: g.file.AppendInside(class.Lines, insertion.Code)}, nil
}

func declareNamespace(g gap) (step, error) {
	if g.file.Language != ports.LanguagePHP || g.file.Namespace == g.name {
		return step{}, nil
	}
	next := step{Insertion: Insertion{
		Kind: Kind{Name: "namespace_declaration"}, Tier: SafeWithChecks,
		Code: "namespace " + g.name + ";", Description: "Declare the namespace " + g.name,
	}}
	if at := g.file.NamespaceLines.Start; g.file.Namespace != "" {
		line := g.file.Line(at)
		old := regexp.MustCompile(`(?i)\bnamespace\s+` + regexp.QuoteMeta(g.file.Namespace)).FindString(line)
		if old == "" {
			return step{}, noFixError("the declaration spans several lines")
		}
		next.edit = lineedit.ReplaceLine(at, strings.Replace(line, old, "namespace "+g.name, 1))
		return next, nil
	}
	at := g.file.PreambleEnd()
	if at == 0 || slices.ContainsFunc(g.file.Types, func(declared ports.TypeDeclaration) bool { return declared.Lines.Start <= at }) {
		return step{}, noFixError("the file does not start with <?php on a line of its own")
	}
	code := "\n" + next.Code
	if !g.file.IsBlank(at + 1) {
		code += "\n"
	}
	next.edit = sourceedit.InsertBelow(at, code)
	return next, nil
}
