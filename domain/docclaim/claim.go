// Package docclaim finds what a component's docs say about its files and
// classes, and tells which of those claims no longer hold.
package docclaim

import (
	"path"
	"slices"
	"strings"
	"unicode"

	"homeboy/domain/markdown"
)

// Kind is what a claim names. Its value is the word for it in messages.
type Kind string

// The kinds of claim.
const (
	File   Kind = "file"
	Folder Kind = "folder"
	Class  Kind = "class"
)

// Confidence says how sure it is that a claim is about this code base.
type Confidence string

// The confidences.
const (
	Real    Confidence = "real"
	Unclear Confidence = "unclear"
	Example Confidence = "example"
)

const (
	shortestFile   = 5
	shortestFolder = 4
)

// Claim is a path or a class that a page names.
type Claim struct {
	Kind Kind
	// Text is as the page spells it, without backticks.
	Text       string
	Line       int
	Confidence Confidence
}

// claimsOn gives the distinct claims of a line of prose.
func claimsOn(line markdown.Line, number int) []Claim {
	var claims []Claim
	add := func(kind Kind, text string) {
		if claim := (Claim{kind, text, number, confidence(kind, text, line.Text)}); !slices.Contains(claims, claim) {
			claims = append(claims, claim)
		}
	}
	for _, span := range line.Spans() {
		if kind, isPath := pathKind(span); isPath {
			add(kind, span)
		}
	}
	for _, class := range classesIn(line.Text) {
		add(Class, class)
	}
	return claims
}

// pathKind refuses what has spaces, wildcards or placeholders, and so any URL.
func pathKind(span string) (kind Kind, isPath bool) {
	foreign := func(r rune) bool { return !inWord(r) && !strings.ContainsRune("./-+@", r) }
	first, rest, hasSlash := strings.Cut(span, "/")
	if !hasSlash || strings.ContainsFunc(span, foreign) || strings.HasPrefix(span, "@") || strings.Contains(span, "...") ||
		isDomain(first) || isMediaType(first, rest) {
		return "", false
	}
	if strings.HasSuffix(span, "/") {
		return Folder, len(span) >= shortestFolder
	}
	return File, len(span) >= shortestFile && isSuffix(strings.TrimPrefix(path.Ext(span), "."))
}

// isSuffix tells src/a.js from HTTP/1.1 and net/http.Client.
func isSuffix(text string) bool {
	if !strings.ContainsFunc(text, unicode.IsLetter) || strings.ContainsAny(text, "-+@") {
		return false
	}
	return !startsUpper(text) || text == strings.ToUpper(text)
}

func isDomain(segment string) bool {
	const topLevels = ".com .org .net .io .dev .co .edu .gov .info .biz .ai .cloud .blog .site .xyz .me .us .uk .de .fr .eu .nl .ca .au .cc .in .test .local .example"
	suffix := path.Ext(segment)
	return strings.HasPrefix(segment, "www.") || suffix != segment && slices.Contains(strings.Fields(topLevels), suffix)
}

// isMediaType tells application/vnd.ms-excel from application/config.php.
func isMediaType(first, rest string) bool {
	return slices.Contains(strings.Fields("application text image audio video font model message multipart"), first) &&
		!strings.Contains(rest, "/") && (hasPrefix(rest, "vnd. prs. x. x-") || strings.Contains(rest, "+"))
}

// classesIn takes capitalised names joined by backslashes, but no Windows path.
func classesIn(text string) []string {
	if !strings.Contains(text, `\`) {
		return nil
	}
	var classes []string
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !inWord(r) && !strings.ContainsRune(`\:.%~$/`, r) }) {
		word, _, _ = strings.Cut(word, "::")
		word = strings.TrimRight(strings.TrimLeft(word, `\_`), ".:_")
		segments := classSegments(word)
		if len(segments) > 1 && !strings.HasSuffix(word, `\`) && !strings.ContainsAny(word, ":.%~$/") &&
			!strings.HasPrefix(word, "HKEY_") && !slices.ContainsFunc(segments, func(name string) bool { return !startsUpper(name) }) {
			classes = append(classes, word)
		}
	}
	return classes
}

// classSegments allows for the doubled backslashes of prose and of strings.
func classSegments(class string) []string {
	return strings.FieldsFunc(class, func(r rune) bool { return r == '\\' })
}

func confidence(kind Kind, text, line string) Confidence {
	placeholder := func(segment string) bool {
		return hasPrefix(segment, "My Your Example Sample Foo Bar Test Demo Dummy Fake")
	}
	line = strings.ToLower(line)
	onLine := func(phrase string) bool { return strings.Contains(line, phrase) }
	switch {
	case kind == Class && slices.ContainsFunc(classSegments(text), placeholder):
		return Example
	case strings.Contains(text, "your-"), slices.ContainsFunc([]string{"example", "e.g.", "for instance", "sample", "such as"}, onLine):
		return Unclear
	}
	return Real
}

func hasPrefix(text, prefixes string) bool {
	return slices.ContainsFunc(strings.Fields(prefixes), func(prefix string) bool { return strings.HasPrefix(text, prefix) })
}

func inWord(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func startsUpper(text string) bool { return strings.IndexFunc(text, unicode.IsUpper) == 0 }
