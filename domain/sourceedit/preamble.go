package sourceedit

import (
	"slices"
	"strings"

	"homeboy/ports"
)

// PreambleEnd gives the last of the lines that must stay above imports: the
// namespace or package, directives, and comments on the whole file. It is 0 for none.
func (f File) PreambleEnd() int {
	if start := f.NamespaceLines.Start; start > 0 && (f.Language == ports.LanguagePHP || f.Language == ports.LanguageGo) {
		if strings.TrimSpace(f.Line(start+1)) == "{" {
			return start + 1
		}
		return start
	}
	lines := f.AllLines()
	end, lastFilled := 0, 0
	for i := 0; i < len(lines); i++ {
		switch line := strings.TrimSpace(lines[i]); {
		case line == "":
			end = lastFilled // A comment with a gap below belongs to no declaration.
			continue
		case isDirective(line):
			end = i + 1
		case hasAnyPrefix(line, `"""`, `'''`):
			i = closingLine(lines, i, line[3:], line[:3])
			end = i + 1
		case strings.HasPrefix(line, "/*"):
			i = closingLine(lines, i, line[2:], "*/")
		case strings.HasPrefix(line, "#["), !hasAnyPrefix(line, "//", "#"):
			return end
		}
		lastFilled = i + 1
	}
	return end
}

func isDirective(line string) bool {
	return hasAnyPrefix(line, "<?php", "declare(", "declare (", "#!", "//!", "# -*-", "# coding", `"use `, `'use `, "package ")
}

// closingLine finds the index of the line that ends what opens at index start.
func closingLine(lines []string, start int, rest, closer string) int {
	at := start
	for !strings.Contains(rest, closer) && at+1 < len(lines) {
		at++
		rest = lines[at]
	}
	return at
}

func hasAnyPrefix(line string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(line, prefix) })
}
