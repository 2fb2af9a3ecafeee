package auditrules

import (
	"path"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/testmap"
	"homeboy/ports"
)

// suite knows which tests reach which sources, whether or not they follow the mapping.
// It holds files of the built-in languages only.
type suite struct {
	// sources holds the files that are no tests by their joined topic, and declaring by their top-level names.
	sources, declaring map[string][]*corpus.File
	// own holds a source's tests: the mapped one, and those that are named for it or import it.
	own map[*corpus.File][]*corpus.File
	// mapped holds the tests of one source: where the mapping puts them, or in PHP named for its class.
	mapped map[*corpus.File]bool
	// using holds the tests by the names that they use. About holds those that are not
	// mapped by each run of words in their own names and their functions'.
	using, about map[string][]*corpus.File
	// functions counts the sources that declare a function of a name, and contracts holds those of interfaces.
	functions     map[string]int
	contracts     map[string]bool
	testedModules map[module]bool
	// folders holds the sources of each folder.
	folders map[string][]*corpus.File
	// large says that there are too many tests to expect each to keep to one source or method.
	large bool
}

// module is the folder of a Go package or a Rust module.
type module struct {
	language ports.Language
	folder   string
}

const manyTests = 8

func (c coverage) gatherSuite() *suite {
	s := &suite{
		sources: map[string][]*corpus.File{}, declaring: map[string][]*corpus.File{}, using: map[string][]*corpus.File{},
		own: map[*corpus.File][]*corpus.File{}, mapped: map[*corpus.File]bool{},
		about: map[string][]*corpus.File{}, functions: map[string]int{}, contracts: map[string]bool{}, testedModules: map[module]bool{}, folders: map[string][]*corpus.File{},
	}
	var tests []*corpus.File
	inline := 0
	for _, file := range c.code.Files {
		switch {
		case !file.Parsed || testmap.IsFixture(file.Path):
		case c.isTest(file):
			tests = append(tests, file)
		default:
			name, _ := c.TestFor(file.Path)
			s.addSource(file, c.code.File(name))
			if slices.ContainsFunc(file.Functions, func(function ports.Function) bool { return function.Test }) {
				inline++
				s.testedModules[module{ports.LanguageRust, strings.TrimSuffix(strings.TrimSuffix(file.Path, "/mod.rs"), ".rs")}] = true
			}
		}
	}
	s.large = len(tests)+inline >= manyTests
	for _, test := range tests {
		s.addTest(test, c.importedBy(test))
		if folder, found := strings.CutSuffix(strings.TrimSuffix(strings.TrimSuffix(test.Path, "/mod.rs"), ".rs"), "/tests"); found {
			s.testedModules[module{ports.LanguageRust, folder}] = true
		} else if strings.HasSuffix(test.Path, "_test.go") {
			s.testedModules[module{ports.LanguageGo, path.Dir(test.Path)}] = true
		}
	}
	return s
}

func (s *suite) addSource(source, test *corpus.File) {
	s.folders[path.Dir(source.Path)] = append(s.folders[path.Dir(source.Path)], source)
	named := topic(source.Path)
	s.sources[joined(named)] = append(s.sources[joined(named)], source)
	// The test of Sniffs/TabSniff.php may leave out the role that its folder gives it.
	if last := len(named) - 1; last > 0 && slices.Contains(place(source.Path), named[last]+"s") {
		s.sources[joined(named[:last])] = append(s.sources[joined(named[:last])], source)
	}
	for _, name := range topLevelNames(source) {
		s.declaring[name] = append(s.declaring[name], source)
	}
	for _, name := range source.Methods() {
		s.functions[name]++
	}
	for _, function := range source.Functions {
		if function.Body.Start == 0 {
			s.contracts[function.Name] = true
		}
	}
	if test != nil {
		s.own[source], s.mapped[test] = []*corpus.File{test}, true
	}
}

func (s *suite) addTest(test *corpus.File, imported []*corpus.File) {
	namesakes, wasMapped := s.namesakes(test), s.mapped[test]
	if test.Language == ports.LanguagePHP {
		if !slices.ContainsFunc(test.Functions, isNamedAsTest) && len(namesakes) == 0 {
			return // A base class or a mock tests nothing.
		}
		s.mapped[test] = wasMapped || len(namesakes) > 0
	}
	for _, name := range test.References {
		s.using[name] = append(s.using[name], test)
	}
	for _, source := range append(namesakes, imported...) {
		if !wasMapped && !slices.Contains(s.own[source], test) {
			s.own[source] = append(s.own[source], test)
		}
	}
	if !s.mapped[test] {
		s.addTitles(test)
	}
}

func (s *suite) addTitles(test *corpus.File) {
	titles := runs(words(strings.TrimSuffix(path.Base(test.Path), path.Ext(test.Path))))
	for _, function := range test.Functions {
		if isNamedAsTest(function) {
			titles = append(titles, runs(words(function.Name))...)
		}
	}
	for _, title := range slices.Compact(slices.Sorted(slices.Values(titles))) {
		s.about[title] = append(s.about[title], test)
	}
}

func topLevelNames(source *corpus.File) (names []string) {
	for _, item := range source.Items {
		hidden := item.Visibility == ports.Private && source.Language == ports.LanguageRust
		if item.Owner == "" && !item.Test && !hidden && !slices.Contains([]ports.ItemKind{ports.ItemImpl, ports.ItemModule, ports.ItemStatic, ports.ItemConst}, item.Kind) {
			names = append(names, item.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// namesakes finds the sources that a test is named for. Its name may start with
// their folders, as in sync_mutex.rs. Among several, those whose folders fit best win.
func (s *suite) namesakes(test *corpus.File) (best []*corpus.File) {
	named := topic(test.Path)
	for split := 0; split < len(named) && len(best) == 0; split++ {
		context, most := append(place(test.Path), named[:split]...), 0
		for _, source := range s.sources[joined(named[split:])] {
			folders := place(source.Path)
			if !mayTest(test, source) || split > 0 && !slices.Contains(folders, named[0]) {
				continue
			}
			if score := likeness(folders, context); len(best) == 0 || score > most {
				best, most = []*corpus.File{source}, score
			} else if score == most {
				best = append(best, source)
			}
		}
	}
	return best
}

// likeness counts the folders that a context names far above those that it does not.
func likeness(folders, context []string) (score int) {
	const named = 100
	for _, word := range folders {
		if score--; slices.Contains(context, word) {
			score += named
		}
	}
	return score
}

// mayTest keeps a test to its language, and in Go to its package.
func mayTest(test, source *corpus.File) bool {
	return test.Family() == source.Family() && (source.Language != ports.LanguageGo || path.Dir(test.Path) == path.Dir(source.Path))
}
