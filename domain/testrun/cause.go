package testrun

import (
	"regexp"
	"slices"
	"strings"
)

// category is a kind of failure, known by text in its message.
type category struct {
	name   string
	signs  *regexp.Regexp
	advice string
}

// categories are in the order in which they are tried. The last takes any message.
func categories() []category {
	of := func(name, signs, advice string) category { return category{name, regexp.MustCompile(signs), advice} }
	return []category{
		of("fatal_error", `Fatal error|Cannot redeclare`, "Mend this first: a fatal error can hide other results."),
		of("missing_method", `Call to undefined (method|function)`, "Restore it, or have the tests call its new name."),
		of("missing_class", `Class .* not found`, "Check the class's name, namespace and autoloading."),
		of("signature_change", `must be of type|Argument #|Too few arguments`, "Bring the calls in line with the signature."),
		of("return_type_change", `is an instance of|Return value must be`, "Bring the tests in line with what is now returned."),
		of("error_code_change", `error code|WP_Error`, "Compare the expected error codes with those now returned."),
		of("mock_error", `MockObject|getMock|cannot be configured`, "Check that the mocked methods exist, and are not final, static or private."),
		of("environment_error", `SQLITE|MySQL|table|database`, "Check the test database and its setup."),
		of("assertion_mismatch", `Failed asserting`, ""),
		of("other", ``, ""),
	}
}

// cause is what a message says once its particulars are gone. Failures with one key share a cluster.
type cause struct {
	key, pattern string
	category     category
}

type causeReader struct {
	categories           []category
	missingSymbol, value *regexp.Regexp
}

func newCauseReader() causeReader {
	return causeReader{
		categories: categories(),
		missingSymbol: regexp.MustCompile(`Call to undefined (?:method|function) \\?([\pL\w\\:@]+)(?:\(\))?` +
			`|(?:Class|Interface|Trait) ["']?\\?([\pL\w\\]+)["']? not found`),
		// Quoted text, paths, numbers and constants. An apostrophe inside a word opens no quote.
		value: regexp.MustCompile(`"(?:[^"\\]|\\.)*"|\B'(?:[^'\\]|\\.)*'|\B/[^\s:,]+|-?\b(?:0x[[:xdigit:]]+|\d+(?:\.\d+)?)\b|\b(?i:true|false|null)\b`),
	}
}

func (r causeReader) read(message string) cause {
	category := r.categories[slices.IndexFunc(r.categories, func(c category) bool { return c.signs.MatchString(message) })]
	if match := r.missingSymbol.FindStringSubmatch(message); match != nil {
		return cause{"missing::" + match[1] + match[2], match[0], category}
	}
	// The lines after the first hold a diff or a trace, which differ from test to test.
	headline, _, _ := strings.Cut(r.value.ReplaceAllString(strings.TrimSpace(message), "…"), "\n")
	pattern := strings.Join(strings.Fields(headline), " ")
	return cause{category.name + "::" + pattern, pattern, category}
}
