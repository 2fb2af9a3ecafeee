package autofix

import (
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/lineedit"
	"homeboy/domain/sourceedit"
	"homeboy/ports"
)

func conform(g gap) (step, error) {
	isWanted := func(written string) bool { return sourceedit.LastSegment(written) == sourceedit.LastSegment(g.name) }
	has := func(declared ports.TypeDeclaration) bool { return slices.ContainsFunc(declared.Implements, isWanted) }
	if slices.ContainsFunc(g.file.Types, has) {
		return step{}, nil
	}
	owner, found := ownType(g.file)
	if !found || isContract(g.file, owner) {
		return step{}, noFixError("the file has no type that can implement it")
	}
	name, mixedIn := g.name, false
	next := step{Insertion: Insertion{Kind: Kind{Name: "type_conformance"}, Tier: SafeWithChecks, Description: "Make " + owner.Name + " implement " + g.name}}
	for _, sibling := range g.siblings {
		if at := slices.IndexFunc(sibling.Types, has); at >= 0 {
			declared := sibling.Types[at]
			name, mixedIn = declared.Implements[slices.IndexFunc(declared.Implements, isWanted)], slices.ContainsFunc(declared.Traits, isWanted)
			next.imports = g.importsFor(name, sibling)
			break
		}
	}
	if g.file.Language == ports.LanguageRust {
		next.Code = implHeader(owner, name) + " {}"
		next.edit = g.belowImpls(owner, next.Code)
		return next, nil
	}
	var err error
	next.Code, next.edit, err = g.editHeader(owner, name, mixedIn)
	return next, err
}

// editHeader rewrites a type's declaration, up to the sign that opens its body.
func (g gap) editHeader(owner ports.TypeDeclaration, name string, mixedIn bool) (code string, edit lineedit.Edit, err error) {
	opener := `\{`
	if g.file.Language == ports.LanguagePython {
		opener = `:`
	}
	pattern := `(?s)^(.*?\b(?:class|enum|struct|actor|trait)\s+` + regexp.QuoteMeta(owner.Name) + `\b)(.*?)((?:\s+where\s.*?|\s*//[^\n]*)?\s*` + opener + `)([^\n]*)`
	parts := regexp.MustCompile(pattern).FindStringSubmatch(g.file.Source(owner.Lines))
	if parts == nil {
		return "", nil, noFixError("the declaration of " + owner.Name + " has no place for it")
	}
	start, parents, opening, rest := parts[1], parts[2], parts[3], parts[4]
	switch language := g.file.Language; {
	case mixedIn:
		code = g.memberIndent(owner) + "use " + name + ";"
		if strings.TrimSpace(rest) != "" {
			rest = "\n" + sourceedit.IndentOf(start) + strings.TrimSpace(rest)
		}
		rest = "\n" + code + rest
	case language == ports.LanguagePython:
		code, parents = name, withBase(parents, name)
	case language == ports.LanguageSwift:
		code = joiner(strings.Contains(parents[strings.LastIndexByte(parents, '>')+1:], ":"), ": ") + name
		parents += code
	case language == ports.LanguagePHP, language == ports.LanguageTypeScript:
		code = joiner(sourceedit.Word("implements").MatchString(parents), " implements ") + name
		parents += code
	default:
		return "", nil, noFixError("the language does not declare interfaces")
	}
	span := ports.LineRange{Start: owner.Lines.Start, End: owner.Lines.Start + strings.Count(parts[0], "\n")}
	return code, sourceedit.Replace(span, start+parents+opening+rest), nil
}

func joiner(continuesList bool, first string) string {
	if continuesList {
		return ", "
	}
	return first
}

// withBase adds a Python base class, ahead of any keyword such as metaclass.
func withBase(parents, name string) string {
	generics, list, _ := strings.Cut(parents, "(")
	list = strings.TrimSuffix(strings.TrimSpace(list), ")")
	at := len(list)
	if keyword := regexp.MustCompile(`\b\w+\s*=`).FindStringIndex(list); keyword != nil {
		at = keyword[0]
	}
	all := []string{strings.Trim(list[:at], ", \t\n"), name, list[at:]}
	return generics + "(" + strings.Join(slices.DeleteFunc(all, func(part string) bool { return part == "" }), ", ") + ")"
}
