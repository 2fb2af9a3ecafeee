package snapshot

import (
	"bytes"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// collationFitter passes statements on, and gives tables the nearest collation
// that the server has: MySQL 8 and MariaDB 11 each default to one that others lack.
type collationFitter struct {
	out io.Writer
	// mark starts the names of the tables. It is random, so no row can pass for a definition.
	mark  string
	known []string
	// held is the start of a line, or a definition so far.
	held []byte
	// passing is true within a line that defines no table.
	passing bool
	changed map[string]string
}

// lineStart is enough of a line to tell whether it defines a table.
const lineStart = 100

func (f *collationFitter) Write(data []byte) (int, error) {
	for line := range bytes.Lines(data) {
		ends := line[len(line)-1] == '\n'
		if !f.passing {
			f.held = append(f.held, line...)
			defines := f.defines(f.held[:min(len(f.held), lineStart)])
			if defines && !bytes.HasSuffix(f.held, []byte(";\n")) || !ends && len(f.held) < lineStart {
				continue
			}
			if line, f.held = f.held, f.held[:0]; defines {
				line = f.fit(line)
			}
		}
		f.passing = !ends
		if _, err := f.out.Write(line); err != nil {
			return 0, err
		}
	}
	return len(data), nil
}

func (f *collationFitter) defines(start []byte) bool {
	before, _, marked := bytes.Cut(start, []byte(f.mark))
	return marked && bytes.Contains(bytes.ToUpper(before), []byte("TABLE"))
}

func (f *collationFitter) fit(definition []byte) []byte {
	clause := regexp.MustCompile(`(?i)(COLLATE[ =]+)(utf8\w+)`)
	return clause.ReplaceAllFunc(definition, func(match []byte) []byte {
		parts := clause.FindSubmatch(match)
		return slices.Concat(parts[1], []byte(f.nearest(strings.ToLower(string(parts[2])))))
	})
}

func (f *collationFitter) nearest(name string) string {
	charset, rest, _ := strings.Cut(name, "_")
	charsets, kinds := []string{charset}, []string{rest, "unicode_520_ci", "unicode_ci"}
	if charset != "utf8mb4" {
		charsets = []string{"utf8mb3", "utf8"}
	}
	if strings.HasSuffix(rest, "_cs") || strings.HasSuffix(rest, "_bin") {
		kinds = []string{rest, "bin"}
	}
	for _, kind := range kinds {
		for _, charset := range charsets {
			if other := charset + "_" + kind; slices.Contains(f.known, other) {
				if kind != rest {
					f.changed[name] = other
				}
				return other
			}
		}
	}
	return name
}

func (f *collationFitter) changes() (warnings []string) {
	for _, name := range slices.Sorted(maps.Keys(f.changed)) {
		warnings = append(warnings, "the destination lacks the collation "+name+", so "+f.changed[name]+" takes its place")
	}
	return warnings
}
