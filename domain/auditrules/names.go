package auditrules

import (
	"path"
	"slices"
	"strings"
	"unicode"
)

// stem is a file's name up to its first dot.
func stem(file string) string {
	name, _, _ := strings.Cut(path.Base(file), ".")
	return name
}

// words splits a name or a path at its signs and inner capitals, in lower case.
func words(name string) []string {
	var spaced strings.Builder
	letters := []rune(name)
	for i, letter := range letters {
		if i > 0 && unicode.IsUpper(letter) && (!unicode.IsUpper(letters[i-1]) || i+1 < len(letters) && unicode.IsLower(letters[i+1])) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(letter))
	}
	return strings.FieldsFunc(spaced.String(), func(letter rune) bool { return !unicode.IsLetter(letter) && !unicode.IsDigit(letter) })
}

func isTestWord(word string) bool { return word == "test" || word == "tests" || word == "spec" }

// topic is what a source or a test is named for, in words: class-cart.php, CartTest.php,
// cart/index.js and cart/tests.rs are all about the cart.
func topic(file string) []string {
	named := words(stem(file))
	if len(named) > 0 && isTestWord(named[len(named)-1]) {
		named = named[:len(named)-1]
		if len(named) > 1 && named[len(named)-1] == "unit" {
			named = named[:len(named)-1]
		}
	}
	if len(named) > 1 && slices.Contains([]string{"test", "class", "trait"}, named[0]) {
		named = named[1:]
	}
	isIndex := len(named) == 0 || len(named) == 1 && slices.Contains([]string{"index", "mod", "init"}, named[0])
	if folder := path.Dir(file); isIndex && folder != "." {
		return topic(folder)
	}
	return named
}

// place gives the words of a file's folders, without those that only sort tests from sources.
func place(file string) []string {
	return slices.DeleteFunc(words(path.Dir(file)), func(word string) bool {
		return isTestWord(word) || slices.Contains([]string{"src", "lib", "inc", "includes", "unit"}, word)
	})
}

func joined(words []string) string { return strings.Join(words, "") }

// holdsRun reports whether some run of whole words spells a name.
func holdsRun(words []string, name string) bool {
	for i := range words {
		rest := name
		for _, word := range words[i:] {
			var fits bool
			if rest, fits = strings.CutPrefix(rest, word); !fits {
				break
			}
			if rest == "" {
				return true
			}
		}
	}
	return false
}

// runs gives every run of up to four words, joined.
func runs(words []string) (all []string) {
	const longest = 4
	for from := range words {
		for to := from + 1; to <= min(from+longest, len(words)); to++ {
			all = append(all, joined(words[from:to]))
		}
	}
	return all
}
