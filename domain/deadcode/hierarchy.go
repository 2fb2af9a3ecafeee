package deadcode

import (
	"path"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

// node is every type of one name, since parents are known by name alone.
type node struct {
	// mixin says that the type may lend its methods to the classes that use it.
	declared, mixin   bool
	methods           map[string]bool
	prefixes          []string
	files             []*corpus.File
	parents, children []*node
}

// hierarchy knows which methods belong to a contract between types.
type hierarchy struct {
	nodes map[string]*node
	// required holds the methods of the interfaces that a type can satisfy without saying so.
	required map[string]bool
	folders  map[string]bool
	// dependsOnModules says that some Go file imports another module, whose interfaces any value may be handed to.
	dependsOnModules bool
	origins          origins
}

func newHierarchy(code *corpus.Corpus) *hierarchy {
	files := slices.Concat(code.Files, code.Background)
	h := &hierarchy{nodes: map[string]*node{}, required: map[string]bool{}, folders: map[string]bool{}, origins: newOrigins(files)}
	for _, file := range files {
		h.folders[path.Dir(file.Path)] = true
		for i := range file.Types {
			h.addType(file, &file.Types[i])
		}
		for i := range file.Functions {
			function := &file.Functions[i]
			if function.Owner == "" {
				continue
			}
			h.node(function.Owner).methods[function.Name] = true
			if function.Body == (ports.LineRange{}) && file.Language != ports.LanguagePHP {
				h.required[function.Name] = true
			}
		}
	}
	h.dependsOnModules = slices.ContainsFunc(files, func(file *corpus.File) bool { return file.Language == ports.LanguageGo && h.importsOtherModules(file) })
	return h
}

func (h *hierarchy) node(name string) *node {
	if h.nodes[name] == nil {
		h.nodes[name] = &node{methods: map[string]bool{}}
	}
	return h.nodes[name]
}

func (h *hierarchy) addType(file *corpus.File, declaration *ports.TypeDeclaration) {
	child := h.node(declaration.Name)
	child.declared = child.declared || declaration.Kind != ports.ItemImpl
	child.mixin = child.mixin || declaration.Kind == ports.ItemTrait || file.Language == ports.LanguagePython
	child.files = append(child.files, file)
	child.prefixes = append(child.prefixes, file.DynamicPrefixes...)
	// Rust names the trait at each method that it fixes, which the parser has seen.
	if file.Language == ports.LanguageRust {
		return
	}
	for _, written := range append([]string{declaration.Extends}, declaration.Implements...) {
		name := written
		if generic := strings.IndexAny(name, "<[("); generic >= 0 {
			name = name[:generic]
		}
		foreign := h.origins.isForeign(file, name)
		if name = lastSegment(name); name == "" || name == "object" {
			continue
		}
		if name == declaration.Name || foreign {
			name = "other " + written // A namesake from another namespace.
		}
		if parent := h.node(name); !slices.Contains(child.parents, parent) {
			child.parents, parent.children = append(child.parents, parent), append(parent.children, child)
		}
	}
}

// reaches reports whether a type other than start, along some links, passes a test.
func reaches(start *node, links func(*node) []*node, test func(*node) bool) bool {
	seen := map[*node]bool{start: true}
	for queue := []*node{start}; len(queue) > 0; queue = queue[1:] {
		for _, next := range links(queue[0]) {
			if seen[next] {
				continue
			}
			if test(next) {
				return true
			}
			seen[next], queue = true, append(queue, next)
		}
	}
	return false
}

func canOverride(function declared) bool {
	// Python's private methods are so only by their names.
	return function.Owner != "" && (function.Visibility != ports.Private || function.file.Language == ports.LanguagePython)
}

// overrides reports whether an ancestor has the method, calls it by a built
// name, or lies outside the code base and so may do either.
func (h *hierarchy) overrides(function declared) bool {
	if !canOverride(function) {
		return false
	}
	owner := h.nodes[function.Owner]
	if function.file.Language == ports.LanguageSwift && !owner.declared {
		return true
	}
	inherits := func(from *node) bool {
		return reaches(from, func(n *node) []*node { return n.parents }, func(ancestor *node) bool {
			return ancestor != owner && (!ancestor.declared || ancestor.methods[function.Name] || startsWithAny(function.Name, ancestor.prefixes...))
		})
	}
	// The methods of a trait, or of one of several Python parents, override those of each user's other ancestors.
	return inherits(owner) || owner.mixin && slices.ContainsFunc(owner.children, inherits)
}

func (h *hierarchy) hasParents(function declared) bool {
	return function.Owner != "" && len(h.nodes[function.Owner].parents) > 0
}

// isOverridden reports whether a descendant has the method, or takes it from a
// trait to satisfy its own parent.
func (h *hierarchy) isOverridden(function declared) bool {
	return canOverride(function) && reaches(h.nodes[function.Owner], func(n *node) []*node { return n.children }, func(descendant *node) bool {
		return descendant.methods[function.Name] || slices.ContainsFunc(descendant.parents, func(parent *node) bool {
			return parent != h.nodes[function.Owner] && parent.methods[function.Name]
		})
	})
}

// satisfiesInterface reports whether a method may be there for an interface that its type does not name.
func (h *hierarchy) satisfiesInterface(function declared) bool {
	if function.Owner == "" {
		return false
	}
	switch function.file.Language {
	case ports.LanguageGo:
		return h.required[function.Name] || function.Visibility == ports.Public && (isStandardGoMethod(function.Name) || h.dependsOnModules)
	case ports.LanguageTypeScript:
		return h.required[function.Name] && function.Visibility != ports.Private
	case ports.LanguagePython:
		return h.overrides(function)
	default:
		return false
	}
}

// importsOtherModules reports whether a Go file may know of interfaces that the code base does not hold.
func (h *hierarchy) importsOtherModules(file *corpus.File) bool {
	return slices.ContainsFunc(file.Imports, func(imported ports.Import) bool {
		host, _, _ := strings.Cut(imported.Path, "/")
		return (strings.Contains(host, ".") || strings.Contains(imported.Path, "/internal/")) && !h.holdsPackage(imported.Path)
	})
}

// holdsPackage reports whether an import path ends in a folder of the code base.
func (h *hierarchy) holdsPackage(imported string) bool {
	for more := true; more; _, imported, more = strings.Cut(imported, "/") {
		if h.folders[imported] {
			return true
		}
	}
	return false
}
