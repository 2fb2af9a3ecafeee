package deadcode

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

// origins knows the modules and namespaces of a code base, to tell its own types from their namesakes elsewhere.
type origins map[string]bool

func newOrigins(files []*corpus.File) origins {
	own := origins{}
	for _, file := range files {
		switch file.Language {
		case ports.LanguagePHP:
			own[file.Namespace+`\`] = true
		case ports.LanguagePython:
			for name := range strings.SplitSeq(strings.TrimSuffix(file.Path, path.Ext(file.Path)), "/") {
				own[name] = true
			}
		default:
		}
	}
	return own
}

// isForeign reports whether a file imports a parent, as written, from outside the code base.
func (own origins) isForeign(file *corpus.File, parent string) bool {
	first, _, _ := strings.Cut(parent, ".")
	at := slices.IndexFunc(file.Imports, func(imported ports.Import) bool {
		root, _, _ := strings.Cut(imported.Path, ".")
		return first == cmp.Or(imported.Alias, imported.Name, lastSegment(root))
	})
	if at < 0 {
		return false
	}
	from := file.Imports[at].Path
	switch file.Language {
	case ports.LanguagePHP:
		return strings.Contains(from, `\`) && !own[strings.TrimSuffix(from, lastSegment(from))]
	case ports.LanguagePython:
		// The audited folder may be the package itself, whose name no path holds.
		top, below, _ := strings.Cut(from, ".")
		return top != "" && !own[top] && !own[lastSegment(below)]
	case ports.LanguageJavaScript, ports.LanguageTypeScript:
		return !startsWithAny(from, ".", "@/", "~", "#", "src/")
	default:
		return false
	}
}
