package deadcode

import (
	"path"
	"slices"
	"strings"
	"unicode"

	"homeboy/ports"
)

const (
	libraryFolders = "lib libs library libraries include includes inc js assets static"
	libraryMarks   = "LICENSE LICENSE.txt LICENSE.md license.txt COPYING COPYING.txt COPYING.lib COPYING.LESSER composer.json"
	// asideFolders hold others' code, or code that is there to be read or measured.
	asideFolders = "third-party third_party thirdparty 3rdparty 3rd-party external externals vendors vendored _vendor vendor-prefixed vendor_prefixed " +
		"example examples _examples sample samples demo demos bench benches benchmark benchmarks doc docs testing"
	// noticeSample bounds the files that are read to learn whose notice a code base carries.
	noticeSample = 60
)

// isApart reports a file of a bundled library or a sample. What is unused there is not for the code base's keepers to remove.
func (s *surface) isApart(file string) bool {
	return remembered(s.apart, file, func() bool { return strings.HasPrefix(path.Base(file), "jquery.") || s.inFolderApart(file) })
}

// isBorrowed reports a function that others may call, in a file that was copied from their
// project. Only PHP and plain scripts are shared that way.
func (s *surface) isBorrowed(function declared) bool {
	file := function.file
	copiable := file.Language == ports.LanguagePHP && function.Visibility != ports.Private || file.Language == ports.LanguageJavaScript && !isImporter(file)
	return copiable && remembered(s.foreign, file.Path, func() bool { return s.hasForeignNotice(file.Path) })
}

func remembered[K comparable](answers map[K]bool, key K, find func() bool) bool {
	answer, asked := answers[key]
	if !asked {
		answer = find()
		answers[key] = answer
	}
	return answer
}

// inFolderApart looks no higher than the file's plugin or theme.
func (s *surface) inFolderApart(file string) bool {
	// Without a manifest, nothing says that the scripts in a folder of libraries are the code base's.
	loose := path.Ext(file) == ".js" && s.nearest(file, "package.json") == ""
	licensed := false
	var below []string
	for folder := path.Dir(file); folder != "."; folder = path.Dir(folder) {
		name := strings.ToLower(path.Base(folder))
		below = append(below, folder)
		// Deeper down, contrib is part of the product, as in Django.
		if isOneOf(name, asideFolders) || folder == "contrib" || loose && strings.HasPrefix(name, "lib") && isOneOf(name, libraryFolders) || licensed && isOneOf(name, libraryFolders) {
			return !slices.ContainsFunc(below, s.isWordPressPackage)
		}
		licensed = licensed || slices.ContainsFunc(strings.Fields(libraryMarks), func(mark string) bool { return s.code.Tree.Has(path.Join(folder, mark)) })
	}
	return false
}

// hasForeignNotice reports whether a file opens with the licence of someone whom
// neither the code base's manifests nor a fifth of its files name.
func (s *surface) hasForeignNotice(file string) bool {
	header := s.header(file)
	if !strings.Contains(header, "licen") || strings.Contains(header, "plugin name:") {
		return false
	}
	holders := holdersIn(header)
	credits := func(other string) bool { return containsAny(s.credits(other), holders...) }
	manifests := append(strings.Fields("composer.json package.json Cargo.toml pyproject.toml setup.py LICENSE style.css"), s.headsIn(".")...)
	if len(holders) == 0 || slices.ContainsFunc(manifests, credits) {
		return false
	}
	// Scripts are often all bundled, so a file's own language may vouch for it too.
	for _, suffix := range []string{"", path.Ext(file)} {
		sample := s.sample(suffix)
		if naming := len(sample) - len(slices.DeleteFunc(slices.Clone(sample), credits)); 5*naming >= len(sample) && (suffix == "" || naming > 2) {
			return false
		}
	}
	return true
}

// sample gives evenly spread source files whose names end in a suffix.
func (s *surface) sample(suffix string) []string {
	if s.samples[suffix] == nil {
		var all []string
		for _, file := range s.code.Files {
			if strings.HasSuffix(file.Path, suffix) && !containsAny(strings.ToLower(file.Path), "party/", "vendor") {
				all = append(all, file.Path)
			}
		}
		for run := range slices.Chunk(all, 1+len(all)/noticeSample) {
			s.samples[suffix] = append(s.samples[suffix], run[0])
		}
	}
	return s.samples[suffix]
}

// credits is a file's header as plain words.
func (s *surface) credits(file string) string {
	if _, known := s.words[file]; !known {
		s.words[file] = plainWords(s.header(file))
	}
	return s.words[file]
}

// header is the start of a file, in lower case. A file that cannot be read has none.
func (s *surface) header(file string) string {
	const size = 1500
	header, known := s.headers[file]
	if !known && s.code.Tree.Has(file) {
		text, _ := s.code.Text(file)
		header = strings.Clone(strings.ToLower(text[:min(len(text), size)]))
		s.headers[file] = header
	}
	return header
}

// holdersIn gives the first two words of each name that a header credits, or else
// of the line that opens it, which names the library.
func holdersIn(header string) (holders []string) {
	for _, label := range []string{"copyright", "@author", "(c)", "/*"} {
		_, rest, _ := strings.Cut(header, label)
		words := slices.DeleteFunc(strings.Fields(plainWords(rest)), func(word string) bool { return isOneOf(word, "c by the copyright present") })
		if len(words) > 0 && (label != "/*" || holders == nil) {
			holders = append(holders, strings.Join(words[:min(len(words), 2)], " "))
		}
	}
	return holders
}

func plainWords(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(letter rune) bool { return !unicode.IsLetter(letter) }), " ")
}
