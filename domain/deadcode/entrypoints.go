package deadcode

import (
	"path"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

func isOneOf(name, words string) bool {
	for word := range strings.FieldsSeq(words) {
		if word == name {
			return true
		}
	}
	return false
}

func startsWithAny(name string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

func containsAny(name string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(name, word) })
}

func isTestName(name string) bool {
	return strings.HasPrefix(name, "test_") || len(name) > 4 && strings.EqualFold(name[:4], "test") && name[4] >= 'A' && name[4] <= 'Z'
}

// isEntryPoint reports whether frameworks commonly call a public function of this name.
func isEntryPoint(function declared) bool {
	name := function.Name
	if isOneOf(name, "main new default from into drop clone fmt eq hash") {
		return true
	}
	return path.Ext(function.file.Path) == ".php" &&
		(strings.HasPrefix(name, "__") || isOneOf(name, "register init activate deactivate boot setup render handle process"))
}

// calledByRuntime reports whether the language, or its usual host, calls a function by its name.
func calledByRuntime(function declared) bool {
	name, method := function.Name, function.Owner != ""
	if name == "main" || name == "_" || function.Owner == ports.AnonymousOwner {
		return true
	}
	switch function.file.Language {
	case ports.LanguagePHP:
		// The last are the methods of a stream wrapper.
		return strings.HasPrefix(name, "__") || method && (strings.EqualFold(name, function.Owner) || startsWithAny(name, "stream_", "dir_", "url_stat"))
	case ports.LanguageGo:
		// Ruleguard reads the functions of package gorules as lint rules, and the compiler calls those of Go's own runtime.
		ownRuntime := function.file.Namespace == "runtime" && importsGoInternals(function.file)
		return !method && (name == "init" || function.file.Namespace == "gorules") || ownRuntime
	case ports.LanguagePython:
		// Within class Cart, __total means _Cart__total.
		mangled := method && strings.HasPrefix(name, "_") && strings.Index(name, "__") > 1
		return strings.HasPrefix(name, "_") && strings.HasSuffix(name, "_") || mangled || strings.HasPrefix(name, "pytest_") || isOneOf(name, "lambda_handler handler")
	case ports.LanguageJavaScript, ports.LanguageTypeScript:
		if method {
			return strings.HasPrefix(name, "[") || isOneOf(name, "constructor toString toJSON valueOf then next return throw handleEvent")
		}
		// Other scripts on a page look for their hooks among the globals.
		return function.isGlobalInScript() && strings.HasSuffix(strings.ToLower(name), "callback") || isOneOf(name, "getServerSideProps getStaticProps getStaticPaths generateMetadata generateStaticParams middleware "+
			"loader action handler activate deactivate GET HEAD POST PUT PATCH DELETE OPTIONS")
	case ports.LanguageRust:
		// An underscore tells the compiler that a function is there only to be compiled.
		return strings.HasPrefix(name, "_")
	case ports.LanguageSwift:
		return isOneOf(name, "init deinit subscript callAsFunction")
	default:
		return false
	}
}

// importsGoInternals reports a file that could be part of Go itself: one that imports no ordinary package.
func importsGoInternals(file *corpus.File) bool {
	return !slices.ContainsFunc(file.Imports, func(imported ports.Import) bool {
		return imported.Path != "unsafe" && !strings.HasPrefix(imported.Path, "internal/")
	})
}

// isStandardGoMethod reports whether an interface of Go's standard library has a method.
func isStandardGoMethod(name string) bool {
	return startsWithAny(name, "Marshal", "Unmarshal", "Gob", "Read", "Write", "Append") || isOneOf(name,
		"String GoString Format Error Unwrap Is As Close Seek Flush Len Less Swap Push Pop ServeHTTP RoundTrip Header Hijack "+
			"Scan Value Set Get IsBoolFlag Name Size Mode ModTime IsDir Sys Type Info Open Stat Glob Sub Lock Unlock "+
			"Deadline Done Err Timeout Temporary Network Accept Addr LocalAddr RemoteAddr SetDeadline SetReadDeadline SetWriteDeadline "+
			"Sum Reset BlockSize Enabled Handle WithAttrs WithGroup LogValue Visit Pos End Sign Public Equal IsZero Generate "+
			"At Bounds ColorModel RGBA UnreadByte UnreadRune Int63 Uint64 Seed")
}
