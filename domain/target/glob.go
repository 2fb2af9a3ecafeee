package target

import (
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"homeboy/domain/shell"
)

// tidyGlob reduces the ways of naming a folder to one: uploads, /uploads/,
// ./uploads and uploads/** all mean the folder with everything in it.
func tidyGlob(glob string) string {
	glob = strings.TrimPrefix(path.Clean("/"+glob), "/")
	for strings.HasSuffix(glob, "/**") || strings.HasSuffix(glob, "/**/*") {
		glob = glob[:strings.LastIndex(glob, "/**")]
	}
	return glob
}

// matcher says which paths of a target are the server's, and which are caches.
type matcher struct {
	preserve, volatile []string
	// single is true if the place is one file, which nothing exempts.
	single bool
	// folders remembers the verdict on each folder that has been asked about.
	folders map[string]verdict
}

// verdict holds the topmost preserved path and the topmost volatile one among a
// path and the folders above it. Either may be empty.
type verdict struct{ owned, volatile string }

func (v verdict) exempt() bool { return v != verdict{} }

func (p Place) matcher() *matcher {
	rules := &matcher{folders: map[string]verdict{}}
	if rules.single = p.File != ""; rules.single {
		return rules
	}
	for _, glob := range p.Preserve {
		rules.preserve = append(rules.preserve, tidyGlobs(glob)...)
	}
	for _, glob := range p.Volatile {
		rules.volatile = append(rules.volatile, tidyGlobs(glob)...)
	}
	return rules
}

func tidyGlobs(glob string) []string {
	globs := expandBraces(glob)
	for i, plain := range globs {
		globs[i] = tidyGlob(plain)
	}
	return globs
}

func (m *matcher) judge(name string) verdict {
	if name == "." || m.single {
		return verdict{}
	}
	folder, base := ".", name
	if at := strings.LastIndexByte(name, '/'); at >= 0 {
		folder, base = name[:at], name[at+1:]
	}
	found, known := m.folders[folder]
	if !known {
		found = m.judge(folder)
		m.folders[folder] = found
	}
	if found.owned == "" && (base == stateFolder || strings.HasPrefix(base, nearbyTwin) || matchesAny(m.preserve, name)) {
		found.owned = name
	}
	if !found.exempt() && (isSetAside(base) || matchesAny(m.volatile, name)) {
		found.volatile = name
	}
	return found
}

func matchesAny(globs []string, name string) bool {
	return slices.ContainsFunc(globs, func(glob string) bool { return doublestar.MatchUnvalidated(glob, name) })
}

func isSetAside(name string) bool { return strings.HasPrefix(path.Base(name), nearbyAside) }

// pruneTest writes a test for find that spares it the folders whose contents do
// not matter. It only saves time: it picks no path that the globs do not match,
// and the rest is judged here.
func (m *matcher) pruneTest(more []string) string {
	words := []string{"-name", stateFolder, "-o", "-name", nearbyTwin + "*", "-o", "-name", nearbyAside + "*"}
	globs := slices.Clone(m.preserve)
	for _, glob := range m.volatile {
		if !m.mayPreserveUnder(glob) {
			globs = append(globs, glob)
		}
	}
	for _, name := range more {
		globs = append(globs, Literal(name))
	}
	for _, glob := range globs {
		if test := exactTest(glob); test != nil {
			words = append(append(words, "-o"), test...)
		}
	}
	return shell.Join(words...)
}

// mayPreserveUnder is false only if their first parts tell a glob from each preserved one.
func (m *matcher) mayPreserveUnder(volatile string) bool {
	top, _, _ := strings.Cut(volatile, "/")
	return slices.ContainsFunc(m.preserve, func(glob string) bool {
		other, _, deep := strings.Cut(glob, "/")
		return deep && (other == top || strings.ContainsAny(other+top, `*?[\`))
	})
}

// exactTest translates a glob for find, if it means just the same there. In
// -path a star also matches slashes, and ? and [ go by bytes, not letters.
func exactTest(glob string) []string {
	rest, anywhere := strings.CutPrefix(glob, "**/")
	wildcards := strings.NewReplacer(`\\`, "", `\*`, "", `\?`, "", `\[`, "", `\{`, "", `\}`, "").Replace(rest)
	depth, starred := strings.Count(rest, "/")+1, strings.Contains(wildcards, "*")
	switch {
	case rest == "" || strings.Contains(rest, "**") || strings.ContainsAny(wildcards, `?[{\`):
		return nil
	case anywhere && depth == 1:
		return []string{"-name", rest}
	case anywhere && starred:
		return nil
	case anywhere:
		return []string{"-path", "*/" + rest}
	case starred:
		return []string{"-path", "./" + rest, "!", "-path", "." + strings.Repeat("/*", depth+1)}
	}
	return []string{"-path", "./" + rest}
}

// Literal returns the glob that matches exactly one path.
func Literal(name string) string {
	return strings.NewReplacer(`\`, `\\`, `*`, `\*`, `?`, `\?`, `[`, `\[`, `{`, `\{`, `}`, `\}`).Replace(name)
}

// expandBraces turns a{b,c} into ab and ac, which find cannot do.
func expandBraces(glob string) []string {
	var cuts []int // the opening brace, its commas and the closing brace
	depth := 0
	for at := 0; at < len(glob); at++ {
		switch character := glob[at]; {
		case character == '\\':
			at++
		case character == '{':
			if depth++; depth == 1 {
				cuts = append(cuts, at)
			}
		case character == ',' && depth == 1:
			cuts = append(cuts, at)
		case character == '}' && depth > 1:
			depth--
		case character == '}' && depth == 1:
			return expandAt(glob, append(cuts, at))
		}
	}
	return []string{glob}
}

func expandAt(glob string, cuts []int) []string {
	before, after := glob[:cuts[0]], glob[cuts[len(cuts)-1]+1:]
	var globs []string
	for i, end := range cuts[1:] {
		globs = append(globs, expandBraces(before+glob[cuts[i]+1:end]+after)...)
	}
	return globs
}
