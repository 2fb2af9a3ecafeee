package deadcode

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

// waivers finds the notes by which authors tell a linter that a parameter is unused on purpose.
type waivers struct {
	code *corpus.Corpus
	// onFunction matches such a note, and onModule one that covers a Rust module with all inside it.
	onFunction, onModule *regexp.Regexp
	modules              map[string]bool
	// lines are those of file, the last that was asked about.
	file  *corpus.File
	lines []string
}

func newWaivers(code *corpus.Corpus) *waivers {
	return &waivers{
		code: code, modules: map[string]bool{},
		onFunction: regexp.MustCompile(`(?i)(\[(allow|expect)\(|\[cfg_attr|:ignore|-ignore|disable|suppress|nolint|noqa|noinspection).*(unused|unparam|revive|ARG00|W0613)`),
		onModule:   regexp.MustCompile(`#!\[(cfg_attr\([^\]]*)?allow\([^\]]*\bunused(_variables)?\b`),
	}
}

func (w *waivers) cover(function declared) bool {
	if function.file != w.file {
		w.file, w.lines = function.file, w.code.Lines(function.file.Path)
	}
	to := min(function.Body.Start, len(w.lines))
	from := min(max(function.DocStart-1, 0), to)
	return slices.ContainsFunc(w.lines[from:to], func(line string) bool { return !strings.Contains(line, "homeboy:") && w.onFunction.MatchString(line) }) ||
		function.file.Language == ports.LanguageRust && w.coverModule(function.file.Path)
}

func (w *waivers) coverModule(file string) bool {
	for folder := path.Dir(file); ; folder = path.Dir(folder) {
		holders := []string{file, folder + ".rs", path.Join(folder, "mod.rs"), path.Join(folder, "lib.rs"), path.Join(folder, "main.rs")}
		if slices.ContainsFunc(holders, w.waivesAll) {
			return true
		}
		if folder == "." {
			return false
		}
	}
}

func (w *waivers) waivesAll(file string) bool {
	return w.code.File(file) != nil && remembered(w.modules, file, func() bool {
		text, _ := w.code.Text(file)
		return w.onModule.MatchString(text)
	})
}
