package version

import (
	"context"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/ports"
)

// folder is a component's folder while it is searched. Its files are named from there, with forward slashes.
type folder struct {
	files   ports.FileReader
	history History
	owner   TagOwner
	dir     string
	// top holds the names in the folder itself, tracked or not.
	top []string
	// own holds the files that are the component's own work, the shallow ones first.
	own  []string
	tags Tags
	// lag is how many releases a copy of the version may have missed.
	lag   int
	texts map[fileAt]string
}

// fileAt is a file at a commit, or as it is now if that is empty.
type fileAt struct{ file, commit string }

func (s Search) open(ctx context.Context, dir string) *folder {
	f := &folder{files: s.Files, history: s.History, owner: s.Owner, dir: dir, lag: 1, texts: map[fileAt]string{}}
	entries, _ := s.Files.ReadDir(dir) // A folder that cannot be listed shows no version.
	for _, entry := range entries {
		f.top = append(f.top, entry.Name())
	}
	if s.History != nil {
		f.own, _ = s.History.Tracked(ctx, dir) // Outside a repository, the folder is walked.
	}
	if len(f.own) == 0 {
		const depth = 3
		f.own = listFiles(s.Files, dir, depth)
	}
	f.own = slices.DeleteFunc(f.own, func(file string) bool {
		return slices.ContainsFunc(strings.Split(path.Dir(file), "/"), isForeignFolder)
	})
	slices.SortStableFunc(f.own, func(a, b string) int { return strings.Count(a, "/") - strings.Count(b, "/") })
	f.owner.Names = append(slices.Clone(f.owner.Names), filepath.Base(dir))
	f.owner.AtTop = func() bool { return f.hasAny(".git") }
	return f
}

// isForeignFolder knows the folders of other people's code, of builds and of tests.
func isForeignFolder(name string) bool {
	return strings.HasPrefix(name, "vendor") || slices.Contains([]string{
		".git", ".venv", "venv", "node_modules", "bower_components", "third_party", "third-party", "_vendor",
		"build", "dist", "target", "test", "tests", "__tests__", "testdata", "fixtures", "__fixtures__",
	}, name)
}

// listFiles names the files under dir, to a depth, outside foreign folders. It follows no links.
func listFiles(files ports.FileReader, dir string, depth int) (names []string) {
	entries, _ := files.ReadDir(dir) // What cannot be listed shows no version.
	for _, entry := range entries {
		switch {
		case entry.Type().IsRegular():
			names = append(names, entry.Name())
		case entry.IsDir() && depth > 1 && !isForeignFolder(entry.Name()):
			for _, below := range listFiles(files, filepath.Join(dir, entry.Name()), depth-1) {
				names = append(names, entry.Name()+"/"+below)
			}
		}
	}
	return names
}

func (f *folder) hasAny(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(f.top, name) })
}

// peek reads a file without keeping it.
func (f *folder) peek(file string) string {
	data, _ := f.files.ReadFile(fullPath(f.dir, file), sizeLimit(file)) // What cannot be read states no version.
	return searchable(string(data))
}

func (f *folder) read(file string) string {
	key := fileAt{file: file}
	if _, known := f.texts[key]; !known {
		f.texts[key] = f.peek(file)
	}
	return f.texts[key]
}

func (f *folder) spans(place Detected) [][2]int { return spansOf(place.Pattern, f.read(place.File)) }

func spansOf(written, text string) [][2]int {
	pattern, err := compile(written)
	if err != nil {
		return nil
	}
	return versionSpans(pattern, text)
}

// overlap reports whether two places share a version's bytes.
func (f *folder) overlap(a, b Detected) bool {
	if a.File != b.File {
		return false
	}
	others := f.spans(b)
	return slices.ContainsFunc(f.spans(a), func(span [2]int) bool { return slices.Contains(others, span) })
}

// try takes the first pattern whose matches in a file all give one version, and are ones that fits accepts.
func (f *folder) try(file string, fits func(spans [][2]int) bool, patterns ...string) []Detected {
	text := f.read(file)
	if text == "" {
		return nil
	}
	for _, written := range patterns {
		target, spans := component.VersionTarget{File: file, Pattern: written}, spansOf(written, text)
		if len(spans) == 0 || target.Validate() != nil {
			continue
		}
		version := text[spans[0][0]:spans[0][1]]
		if !slices.ContainsFunc(spans, func(span [2]int) bool { return text[span[0]:span[1]] != version }) && fits(spans) {
			return []Detected{{target, version}}
		}
	}
	return nil
}

// tryOnce is try for a pattern that must match once, at a valid version whose start fits accepts.
func (f *folder) tryOnce(file string, fits func(start int) bool, patterns ...string) []Detected {
	return f.try(file, func(spans [][2]int) bool {
		return len(spans) == 1 && Valid(f.read(file)[spans[0][0]:spans[0][1]]) && fits(spans[0][0])
	}, patterns...)
}

func anywhere(int) bool { return true }
