package auditreport

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/domain/textfile"
	"homeboy/ports"
)

// The limits on quoted code, which keep the page quick to open.
const (
	maxExcerptLines = 80
	maxLineBytes    = 300
	maxCodeBytes    = 24 << 20
	maxSourceBytes  = 16 << 20
)

// excerpt holds the lines of one file that duplicates cover, each only once.
type excerpt struct {
	Lines map[int]string `json:"lines,omitempty"`
	// Problem says why there are none.
	Problem string `json:"problem,omitempty"`
}

func excerpts(files ports.FileReader, root string, findings []pageFinding) map[string]excerpt {
	places := map[string][]finding.Place{}
	for _, found := range findings {
		if found.Copy {
			for _, place := range append([]finding.Place{found.Place()}, found.Related...) {
				places[place.File] = append(places[place.File], place)
			}
		}
	}
	code, size := map[string]excerpt{}, 0
	for _, file := range slices.Sorted(maps.Keys(places)) {
		if size > maxCodeBytes {
			code[file] = excerpt{Problem: "the report holds too much code; narrow it with --only"}
			continue
		}
		code[file] = quote(files, filepath.Join(root, file), places[file])
		for _, line := range code[file].Lines {
			size += len(line)
		}
	}
	return code
}

func quote(files ports.FileReader, file string, places []finding.Place) excerpt {
	content, err := files.ReadFile(file, maxSourceBytes)
	if err != nil {
		return excerpt{Problem: "the file could not be read"}
	}
	text, _, err := textfile.Open(content)
	if err != nil {
		return excerpt{Problem: err.Error()}
	}
	lines, quoted := corpus.SplitLines(text), map[int]string{}
	for _, place := range places {
		for number := max(place.StartLine, 1); number <= min(place.EndLine, place.StartLine+maxExcerptLines-1, len(lines)); number++ {
			line := strings.TrimRight(lines[number-1], " \t\r")
			if len(line) > maxLineBytes {
				line = strings.ToValidUTF8(line[:maxLineBytes], "") + "…"
			}
			quoted[number] = strings.Clone(line) // Lets go of the rest of the file.
		}
	}
	return excerpt{Lines: quoted}
}
