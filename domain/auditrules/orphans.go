package auditrules

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/ports"
)

func reverse(pattern string) *regexp.Regexp {
	expression := strings.NewReplacer(
		`\{dir\}/`, `(?:(?P<dir>.+)/)?`, `\{dir\}`, `(?P<dir>.*)`, `\{name\}`, `(?P<name>[^/]+)`, `\{ext\}`, `(?P<ext>[^./]+)`,
	).Replace(regexp.QuoteMeta(strings.ToValidUTF8(path.Clean(pattern), "")))
	return regexp.MustCompile("^" + expression + "$")
}

func (c coverage) orphan(test *corpus.File) []finding.Finding {
	parts := c.testPath.FindStringSubmatch(test.Path)
	if parts == nil || len(c.TestDirs) == 0 || len(c.SourceDirs) == 0 || !isUnder(c.TestDirs[0], test.Path) {
		return nil
	}
	values := map[string]string{"ext": strings.TrimPrefix(path.Ext(test.Path), ".")}
	for i, name := range c.testPath.SubexpNames() {
		values[name] = parts[i]
	}
	source := path.Join(c.SourceDirs[0], values["dir"], values["name"]+"."+values["ext"])
	if values["name"] == "" || test.Parsed && c.hasSubject(test) || c.exists(source) {
		return nil
	}
	return []finding.Finding{finding.New(finding.OrphanedTest, test.Whole(), source,
		"Test file has no source file: expected "+source, "Rename it after the file that it tests, or remove it")}
}

// hasSubject reports whether a test that the mapping leads nowhere from still tests something.
func (c coverage) hasSubject(test *corpus.File) bool {
	switch {
	case c.suite.mapped[test], len(c.suite.namesakes(test)) > 0:
		return true
	case c.lostSubject(test):
		return false
	case test.Language == ports.LanguagePHP && c.isDeclared(strings.TrimSuffix(stem(test.Path), "Test")):
		return true
	case test.Language == ports.LanguageRust && slices.ContainsFunc(test.Imports, isCrate):
		return true
	case test.Language == ports.LanguageGo:
		return c.testsGoPackage(test) || test.Refers("RunSpecs") || checksTree(test) || isBlackBox(test) || c.usesCode(test)
	}
	return isBlackBox(test) || c.usesCode(test) || c.loadsCode(test) ||
		slices.ContainsFunc(test.Types, func(declared ports.TypeDeclaration) bool { return declared.Abstract || c.extendsTest(declared) })
}

// lostSubject reports a test that still uses the module or class that it is named for, which is gone.
func (c coverage) lostSubject(test *corpus.File) bool {
	named := joined(topic(test.Path))
	if test.Family() == ports.LanguageJavaScript {
		return slices.ContainsFunc(c.targets(test), func(target string) bool { return joined(topic(target)) == named && !c.resolves(target) })
	}
	if test.Language == ports.LanguageRust {
		return slices.ContainsFunc(test.Imports, func(imported ports.Import) bool {
			return slices.Contains(strings.Split(imported.Path, "::")[1:], strings.Join(topic(test.Path), "_"))
		}) && !c.usesCode(test)
	}
	return test.Language == ports.LanguagePHP && slices.ContainsFunc(test.References, func(name string) bool {
		return name == strings.TrimSuffix(stem(test.Path), "Test") && !c.isDeclared(name) &&
			slices.ContainsFunc(test.Tokens, func(token ports.Token) bool { return token.Hash == ports.TokenHash(name, ports.TokenName) })
	})
}

// isDeclared reports a type or a namespace of any file, such as one that a test declares for itself.
func (c coverage) isDeclared(name string) bool {
	return len(c.suite.declaring[name]) > 0 || slices.ContainsFunc(c.code.Files, func(file *corpus.File) bool {
		return strings.HasSuffix(file.Namespace, `\`+name) || slices.ContainsFunc(file.Types, func(declared ports.TypeDeclaration) bool { return declared.Name == name })
	})
}

// isCrate reports an import from beyond Rust's own libraries and the test itself.
func isCrate(imported ports.Import) bool {
	root, _, _ := strings.Cut(strings.TrimPrefix(imported.Path, "::"), "::")
	return !slices.Contains([]string{"std", "core", "alloc", "self", "super", "crate"}, root)
}

// usesCode reports whether a test names something that a source declares.
func (c coverage) usesCode(test *corpus.File) bool {
	return test.Family() != ports.LanguageJavaScript && slices.ContainsFunc(test.References, func(name string) bool {
		return slices.ContainsFunc(c.suite.declaring[name], func(source *corpus.File) bool { return source.Language == test.Language })
	})
}

// extendsTest reports a test whose parent, a test class of this code base, uses the code for it.
func (c coverage) extendsTest(declared ports.TypeDeclaration) bool {
	parent := declared.Extends[strings.LastIndexByte(declared.Extends, '\\')+1:]
	return parent != "" && slices.ContainsFunc(c.code.Files, func(file *corpus.File) bool {
		return stem(file.Path) == parent && c.usesCode(file)
	})
}

// isBlackBox reports a test of the product as a whole, which no one source answers to.
func isBlackBox(test *corpus.File) bool {
	return slices.ContainsFunc(words(test.Path), func(word string) bool {
		return slices.Contains([]string{"integration", "e2e", "functional", "acceptance", "smoke"}, word)
	})
}

// testsGoPackage reports whether a Go test has a package beside it, all of which it may test.
func (c coverage) testsGoPackage(test *corpus.File) bool {
	folder := path.Dir(test.Path)
	return slices.ContainsFunc(c.code.Tree.Files, func(file string) bool {
		return strings.HasSuffix(file, ".go") && !strings.HasSuffix(file, "_test.go") && path.Dir(file) == folder
	})
}

// checksTree reports a Go test that walks files, as a check of a whole repository does.
func checksTree(test *corpus.File) bool { return test.Refers("Walk") || test.Refers("WalkDir") }
