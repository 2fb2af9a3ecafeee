package autofix

import (
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/lineedit"
	"homeboy/domain/sourceedit"
	"homeboy/ports"
)

const (
	shortestStubName = 3
	notImplemented   = "not implemented"
)

// model is a sibling's function, from which a stub is copied.
type model struct {
	ports.Function

	file sourceedit.File
}

func stubMethod(g gap) (step, error) {
	if _, present := findFunction(g.file, g.name); present || len(g.name) < shortestStubName {
		return step{}, nil
	}
	from, found := g.findModel()
	if !found {
		return step{}, noFixError("no conforming file gives it a body")
	}
	code, edit, err := g.placeStub(from)
	return step{
		Insertion: Insertion{Kind: Kind{Name: "method_stub"}, Tier: SafeWithChecks, Code: code, Description: "Add a stub of " + g.name + ", declared as in " + from.file.Path},
		edit:      edit, imports: g.importsFor(from.Signature, from.file),
	}, err
}

func (g gap) findModel() (model, bool) {
	for _, sibling := range g.siblings {
		for _, function := range sibling.Functions {
			if function.Name == g.name && !function.Nested && function.Body.Start > 0 {
				return model{Function: function, file: sibling}, true
			}
		}
	}
	return model{}, false
}

func (g gap) placeStub(from model) (code string, edit lineedit.Edit, err error) {
	if from.Owner == "" {
		if g.file.Language == ports.LanguageGo || g.file.Language == ports.LanguagePHP && g.file.Namespace == from.file.Namespace {
			return "", nil, noFixError("a second function of that name would clash with the one in " + from.file.Path)
		}
		code = g.stubCode(from, "")
		return code, g.file.Append(code), nil
	}
	owner, found := ownType(g.file)
	if !found || isContract(g.file, owner) {
		return "", nil, noFixError("the file has no type that can hold a method")
	}
	code = g.stubCode(from, owner.Name)
	switch g.file.Language {
	case ports.LanguageGo:
		return code, g.belowMethods(owner, code), nil
	case ports.LanguageRust:
		code = sourceedit.Indent(code, g.indentStep())
		return code, g.intoImpl(owner, from.trait(), code), nil
	case ports.LanguagePython:
		code = sourceedit.Indent(code, g.memberIndent(owner))
		return code, sourceedit.InsertBelow(owner.Lines.End, "\n"+code), nil
	default:
		code = sourceedit.Indent(code, g.memberIndent(owner))
		return code, g.file.AppendInside(owner.Lines, code), nil
	}
}

// stubCode writes the function with no indentation of its own.
func (g gap) stubCode(from model, owner string) string {
	signature := from.signature()
	if theirs := from.file.IndentStep(); theirs != "" {
		signature = strings.ReplaceAll(signature, "\n"+theirs, "\n"+g.indentStep())
	}
	if owner != "" && from.Owner != ports.AnonymousOwner {
		signature = sourceedit.Word(from.Owner).ReplaceAllLiteralString(signature, owner)
	}
	message := g.name + " is " + notImplemented
	var body string
	switch g.file.Language {
	case ports.LanguagePython:
		return strings.TrimSuffix(signature, ":") + ":\n" + g.indentStep() + `raise NotImplementedError("` + message + `")`
	case ports.LanguagePHP:
		body = `throw new \RuntimeException('` + message + `');`
	case ports.LanguageGo:
		body = `panic("` + message + `")`
	case ports.LanguageRust:
		body = `todo!("` + message + `")`
	case ports.LanguageSwift:
		body = `fatalError("` + message + `")`
	default:
		body = `throw new Error('` + message + `');`
	}
	opening := " {\n"
	if strings.TrimSpace(from.file.Line(from.Body.Start)) == "{" {
		opening = "\n{\n"
	}
	return signature + opening + g.indentStep() + body + "\n}"
}

// signature keeps the words before the declaration that decide how it is called.
func (m model) signature() string {
	first := m.file.Line(m.Lines.Start)
	indent := sourceedit.IndentOf(first)
	signature := strings.ReplaceAll(strings.ReplaceAll(strings.TrimSpace(m.Signature), "\r", ""), "\n"+indent, "\n")
	if m.file.IsScript() {
		opening, _, _ := strings.Cut(signature, "\n")
		if before, _, found := strings.Cut(first[len(indent):], opening); found && !strings.ContainsAny(before, "{};") {
			signature = before + signature
		}
	}
	if m.file.Language == ports.LanguagePython && !strings.HasPrefix(signature, "@") {
		above := m.file.Source(ports.LineRange{Start: m.DocStart, End: m.Lines.Start})
		if decorator := regexp.MustCompile(`@(staticmethod|classmethod|property)\b`).FindString(above); decorator != "" {
			signature = decorator + "\n" + signature
		}
	}
	return signature
}

// trait names the Rust trait whose impl block holds the function, if any.
func (m model) trait() string {
	for _, block := range m.file.Types {
		if block.Kind == ports.ItemImpl && block.Lines.Start <= m.Lines.Start && m.Lines.End <= block.Lines.End {
			return strings.Join(block.Implements, "")
		}
	}
	return ""
}

func (g gap) belowMethods(owner ports.TypeDeclaration, code string) lineedit.Edit {
	last := 0
	for _, function := range g.file.Functions {
		if function.Owner == owner.Name {
			last = max(last, function.Lines.End)
		}
	}
	if last == 0 {
		return g.file.Append(code)
	}
	return sourceedit.InsertBelow(last, "\n"+code)
}

// intoImpl adds code to the type's impl block for a trait, or to its own for none.
func (g gap) intoImpl(owner ports.TypeDeclaration, trait, code string) lineedit.Edit {
	for _, block := range slices.Backward(g.file.Types) {
		if block.Kind == ports.ItemImpl && block.Name == owner.Name && strings.Join(block.Implements, "") == trait {
			return g.file.AppendInside(block.Lines, code)
		}
	}
	return g.belowImpls(owner, implHeader(owner, trait)+" {\n"+code+"\n}")
}

func (g gap) belowImpls(owner ports.TypeDeclaration, code string) lineedit.Edit {
	last := owner.Lines.End
	for _, block := range g.file.Types {
		if block.Name == owner.Name {
			last = max(last, block.Lines.End)
		}
	}
	return sourceedit.InsertBelow(last, "\n"+code)
}

func implHeader(owner ports.TypeDeclaration, trait string) string {
	if trait == "" {
		return "impl " + owner.Name
	}
	return "impl " + trait + " for " + owner.Name
}
