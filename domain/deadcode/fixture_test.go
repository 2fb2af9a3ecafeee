package deadcode_test

import (
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"homeboy/domain/corpus"
	"homeboy/domain/deadcode"
	"homeboy/ports"
)

// texts are the files that have no fingerprint.
type texts map[string]string

type reader struct {
	ports.FileReader

	texts texts
}

func (r reader) ReadFile(file string, _ int64) ([]byte, error) {
	text, found := r.texts[filepath.ToSlash(file)]
	if !found {
		return nil, fs.ErrNotExist
	}
	return []byte(text), nil
}

type fact func(*corpus.File)

func file(name string, facts ...fact) *corpus.File {
	language, builtIn := map[string]ports.Language{
		".php": ports.LanguagePHP, ".go": ports.LanguageGo, ".rs": ports.LanguageRust, ".js": ports.LanguageJavaScript, ".py": ports.LanguagePython,
	}[path.Ext(name)]
	made := &corpus.File{Path: name, Fingerprint: ports.Fingerprint{Language: language, Parsed: builtIn}}
	for _, add := range facts {
		add(made)
	}
	slices.Sort(made.References)
	slices.Sort(made.Calls)
	return made
}

// declares adds a function, or a method if the name is OWNER.NAME.
func declares(visibility ports.Visibility, name string, unused []string) fact {
	return func(f *corpus.File) {
		function := ports.Function{
			Name: name, Visibility: visibility, Exported: visibility == ports.Public, UnusedParameters: unused, Body: ports.LineRange{Start: 1, End: 2},
		}
		if owner, method, found := strings.Cut(name, "."); found {
			function.Owner, function.Name = owner, method
		}
		f.Functions = append(f.Functions, function)
	}
}

func public(name string, unused ...string) fact  { return declares(ports.Public, name, unused) }
func private(name string, unused ...string) fact { return declares(ports.Private, name, unused) }

// which changes the function declared last.
func which(change func(*ports.Function)) fact {
	return func(f *corpus.File) { change(&f.Functions[len(f.Functions)-1]) }
}

func mentions(names ...string) fact {
	return func(f *corpus.File) { f.References = append(f.References, names...) }
}

func calls(names ...string) fact {
	return func(f *corpus.File) {
		f.Calls, f.References = append(f.Calls, names...), append(f.References, names...)
	}
}

func class(name, parent string) fact {
	return func(f *corpus.File) {
		f.Types = append(f.Types, ports.TypeDeclaration{Name: name, Kind: ports.ItemClass, Extends: parent})
	}
}

func imports(imported ports.Import) fact {
	return func(f *corpus.File) { f.Imports = append(f.Imports, imported) }
}

func inPackage(name string) fact { return func(f *corpus.File) { f.Namespace = name } }

type scenario struct {
	files []*corpus.File
	texts texts
	// want lists each finding's kind and subject.
	want string
}

func files(list ...*corpus.File) []*corpus.File { return list }

func check(t *testing.T, scenarios map[string]scenario) {
	t.Helper()
	for name, given := range scenarios {
		t.Run(name, func(t *testing.T) {
			code := &corpus.Corpus{Files: given.files, Reader: reader{texts: given.texts}}
			slices.SortFunc(code.Files, func(a, b *corpus.File) int { return strings.Compare(a.Path, b.Path) })
			for _, one := range given.files {
				code.Tree.Files = append(code.Tree.Files, one.Path)
			}
			for name := range given.texts {
				code.Tree.Files = append(code.Tree.Files, name)
			}
			slices.Sort(code.Tree.Files)
			var got []string
			for _, found := range deadcode.Find(code) {
				got = append(got, string(found.Kind)+" "+found.Subject)
			}
			if joined := strings.Join(got, ", "); joined != given.want {
				t.Errorf("got %q, want %q", joined, given.want)
			}
		})
	}
}
