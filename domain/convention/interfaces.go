package convention

import (
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

// hasInterface reports whether a file names, declares or inherits an interface, under any qualifier.
func (g *group) hasInterface(file *corpus.File, expected string) bool {
	if slices.Contains(interfaces(file), expected) {
		return true
	}
	want := lastSegment(expected)
	for _, declared := range append(g.types.lineage(file), g.types.additions(file)...) {
		for _, name := range append([]string{declared.Name, declared.Extends}, declared.Implements...) {
			if lastSegment(name) == want || lastSegment(unaliased(declared.file, name)) == want || want == "NSObject" && isCocoaClass(name) {
				return true
			}
		}
	}
	return file.Language == ports.LanguageRust && (isAutoTrait(want) || derives(file, want))
}

// isCocoaClass reports a class of Apple's frameworks, all of which descend from NSObject.
func isCocoaClass(name string) bool {
	return strings.HasPrefix(name, "UI") || strings.HasPrefix(name, "NS")
}

// isAutoTrait reports a trait that Rust implements unasked.
func isAutoTrait(name string) bool {
	return slices.Contains([]string{"Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"}, name)
}

func derives(file *corpus.File, trait string) bool {
	listing := false
	for _, token := range file.Tokens {
		if listing && spells(token, trait) {
			return true
		}
		listing = spells(token, "derive") || listing && !spells(token, ")")
	}
	return false
}
