package deadcode

import (
	"path"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

// usage is how the code base mentions the name of a function.
type usage struct {
	mentioned bool
	// asValue says that some file names it without calling it, as callbacks are named.
	asValue bool
	// handedOver says that some file gives it to a framework or to the linker.
	handedOver bool
	// namesakes are the first functions of this name, in PHP and duck-typed languages.
	namesakes []*ports.Function
}

// inFolder is a name in the scope of one folder.
type inFolder struct{ folder, owner, name string }

// uses knows where the names of functions occur.
type uses struct {
	// names holds the names of functions as they are, and folded those of PHP in lower case.
	names, folded map[string]*usage
	imported      map[string]bool
	files         []*corpus.File
	prefixes      map[string]bool
	folders       map[string][]*corpus.File
	declarations  map[inFolder]int
}

func newUses(code *corpus.Corpus) *uses {
	u := &uses{
		names: map[string]*usage{}, folded: map[string]*usage{}, imported: map[string]bool{}, prefixes: map[string]bool{},
		folders: map[string][]*corpus.File{}, declarations: map[inFolder]int{}, files: code.Files,
	}
	files := slices.Concat(code.Files, code.Background)
	for _, file := range files {
		u.declare(file)
	}
	for _, file := range files {
		u.record(file)
	}
	return u
}

func (u *uses) declare(file *corpus.File) {
	folder := path.Dir(file.Path)
	u.folders[folder] = append(u.folders[folder], file)
	for i := range file.Functions {
		function := &file.Functions[i]
		table, name := u.tableFor(file, function.Name)
		if table[name] == nil {
			table[name] = &usage{}
		}
		if use := table[name]; (isDuckTyped(file.Language) || file.Language == ports.LanguagePHP) && len(use.namesakes) < maxNamesakes {
			use.namesakes = append(use.namesakes, function)
		}
		if file.Language == ports.LanguageGo {
			u.declarations[inFolder{folder, function.Owner, function.Name}]++
		}
	}
}

// tableFor gives the place of a name, which in PHP has no case.
func (u *uses) tableFor(file *corpus.File, name string) (map[string]*usage, string) {
	if file.Language == ports.LanguagePHP {
		return u.folded, strings.ToLower(name)
	}
	return u.names, name
}

func (u *uses) record(file *corpus.File) {
	calls := file.Calls
	for _, name := range file.References {
		for len(calls) > 0 && calls[0] < name {
			calls = calls[1:]
		}
		u.mention(file, name, file.Parsed && (len(calls) == 0 || calls[0] != name))
	}
	for _, name := range file.HookCallbacks {
		u.mention(file, name, true)
		if use := u.names[name]; use != nil {
			use.handedOver = true
		}
	}
	for _, imported := range file.Imports {
		for _, name := range append(importedNames(imported.Path), imported.Name) {
			u.imported[name] = true
			u.mention(file, name, false)
		}
	}
	for _, prefix := range file.DynamicPrefixes {
		u.prefixes[prefix] = true
	}
}

// mention keeps alive a function of any language, but only its own can take it as a callback.
func (u *uses) mention(file *corpus.File, name string, asValue bool) {
	php := file.Language == ports.LanguagePHP
	if use := u.names[name]; use != nil {
		use.mentioned, use.asValue = true, use.asValue || asValue && !php
	}
	if len(u.folded) == 0 {
		return
	}
	if use := u.folded[strings.ToLower(name)]; use != nil {
		use.mentioned, use.asValue = true, use.asValue || asValue && php
	}
}

// importedNames gives the last segment of a path, or each member of a group that a script left whole.
func importedNames(imported string) []string {
	if _, group, found := strings.Cut(imported, "{"); found {
		return strings.FieldsFunc(group, func(letter rune) bool { return strings.ContainsRune(`{}, :\`, letter) })
	}
	return []string{lastSegment(imported)}
}

func lastSegment(name string) string { return name[strings.LastIndexAny(name, `\/:.`)+1:] }

func (u *uses) of(function declared) *usage {
	table, name := u.tableFor(function.file, function.Name)
	return table[name]
}

func (u *uses) anywhere(function declared) bool { return u.of(function).mentioned }

func (u *uses) asValue(function declared) bool { return u.of(function).asValue }

// makes reports whether code other than tests makes an object of a class by its name.
func (u *uses) makes(class string) bool {
	keyword, name := ports.TokenHash("new", ports.TokenKeyword), ports.TokenHash(class, ports.TokenName)
	return slices.ContainsFunc(u.files, func(file *corpus.File) bool {
		if file.Test || !file.Refers(class) {
			return false
		}
		for i := 1; i < len(file.Tokens); i++ {
			if file.Tokens[i].Hash == name && file.Tokens[i-1].Hash == keyword {
				return true
			}
		}
		_, called := slices.BinarySearch(file.Calls, class)
		return called
	})
}

// quotes reports whether some file holds a name as a whole string.
func (u *uses) quotes(name string) bool {
	quoted := quotedHashes(name)
	return slices.ContainsFunc(u.files, func(file *corpus.File) bool {
		return !file.Test && file.Refers(name) && slices.ContainsFunc(file.Tokens, func(token ports.Token) bool { return slices.Contains(quoted, token.Hash) })
	})
}

// quotedHashes gives the tokens of a name as a string, in either kind of quotes.
func quotedHashes(name string) []uint32 {
	return []uint32{ports.TokenHash("'"+name+"'", ports.TokenLiteral), ports.TokenHash(`"`+name+`"`, ports.TokenLiteral)}
}

func (u *uses) importsType(function declared) bool {
	owner := function.Owner
	if own := function.file.Type(); !function.file.Parsed && own != nil {
		owner = own.Name
	}
	return owner != "" && u.imported[owner]
}

// hasVariants reports whether a function is written once for each platform.
func (u *uses) hasVariants(function declared) bool {
	if function.file.Language == ports.LanguageGo {
		return u.declarations[inFolder{path.Dir(function.file.Path), function.Owner, function.Name}] > 1
	}
	return function.file.Language == ports.LanguageRust && slices.ContainsFunc(function.file.Functions, func(other ports.Function) bool {
		return other.Name == function.Name && other.Owner == function.Owner && other.Lines != function.Lines
	})
}

// inScope reports whether any code that may call a private function names it.
func (u *uses) inScope(function declared) bool {
	file := function.file
	if file.Refers(function.Name) {
		return true
	}
	switch file.Language {
	case ports.LanguageGo:
		return u.of(function).handedOver ||
			slices.ContainsFunc(u.folders[path.Dir(file.Path)], func(sibling *corpus.File) bool { return sibling.Refers(function.Name) })
	case ports.LanguagePHP:
		if !sharesPrivates(file) {
			return slices.ContainsFunc(file.References, func(name string) bool { return strings.EqualFold(name, function.Name) })
		}
	case ports.LanguageJavaScript, ports.LanguageTypeScript:
		if isModule(file) && function.Owner == "" {
			return false
		}
	default:
	}
	return u.anywhere(function)
}

// sharesPrivates reports whether a trait may call a file's private methods, or lend them.
func sharesPrivates(file *corpus.File) bool {
	return slices.ContainsFunc(file.Types, func(t ports.TypeDeclaration) bool { return t.Kind == ports.ItemTrait || len(t.Traits) > 0 })
}

// isModule tells a JavaScript module from a script, whose functions are global.
func isModule(file *corpus.File) bool {
	return len(file.Imports) > 0 || slices.ContainsFunc(file.Functions, func(f ports.Function) bool { return f.Exported && f.Owner == "" })
}

// byBuiltName reports whether a name built at run time may be the function's. A
// short start, such as "get_", fits too much to count outside its own file.
func (u *uses) byBuiltName(function declared) bool {
	name, telling := function.Name, 6
	if strings.HasPrefix(name, "_") {
		telling = len("_get_")
	}
	if startsWithAny(name, function.file.DynamicPrefixes...) {
		return true
	}
	for end := telling; end < len(name); end++ {
		if u.prefixes[name[:end]] {
			return true
		}
	}
	return false
}
