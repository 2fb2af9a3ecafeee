package docclaim

import (
	"path"
	"slices"
	"strings"
	"unicode"

	"homeboy/domain/corpus"
)

// isAboutOthers reports a claim that does not hold because it is not about this
// code base as it stands: it names the reader's files, a dependency, output or the past.
func (c Checker) isAboutOthers(page Page, claim Claim) bool {
	if c.layout == nil || len(c.layout.tree.Files) < leastLayout {
		return false
	}
	before, after := page.sentence(claim)
	switch {
	case isHistory(page.Name), says(before+" "+after, "removed, deleted, renamed, no longer, formerly, previously, used to, changed from, moved from"):
		return true
	case claim.Kind == Class:
		return claim.Confidence == Example || !c.Declared.hasNamespaceOf(claim.Text)
	case c.layout.holdsBelow(claim), c.layout.isMade(claim), isPlaceholder(claim.Text), isDomain(path.Base(claim.Text)):
		return true
	case c.layout.hasMoved(claim) && c.startsInside(page, claim):
		return false
	case says(before, "your, create, creates, creating, add, put, generate, generates, generated, written to, writes, copy, e.g, for example, for instance, such as"):
		return true
	case c.layout.isSource(claim):
		return !c.startsInside(page, claim) && (claim.Confidence != Real || !startsAsCode(claim.Text) || corpus.IsIndex(claim.Text))
	}
	// A name that many files have, such as README.md, is likely to be in the reader's project too.
	return !c.startsInside(page, claim) || page.demonstrates(claim) || len(c.layout.namesakes(claim)) > 1
}

// startsAsCode reports a path in a customary folder for code, which this code base may once have had.
func startsAsCode(text string) bool {
	top, _, _ := strings.Cut(path.Clean(text), "/")
	return slices.Contains(strings.Fields("src lib inc includes app classes core pkg internal cmd crates packages tests"), top)
}

// hasNamespaceOf tells the code base's classes from those of its dependencies, which may share a vendor's name.
func (d Declared) hasNamespaceOf(class string) bool {
	segments := classSegments(class)
	return d[strings.Join(segments[:len(segments)-1], `\`)+`\`]
}

// isHistory reports a page that, like a changelog, rightly names what is gone.
func isHistory(name string) bool {
	return says(strings.ReplaceAll(name, ".", " "), "upgrade, upgrading, changelog, changes, history, release notes, migrating")
}

func isPlaceholder(text string) bool {
	return says(strings.ReplaceAll(text, ".", " "), "foo, bar, baz, my, some, your, xyz, path to")
}

// says reports whether a text holds one of some phrases, as whole words in any case.
func says(text, phrases string) bool {
	var words []string
	for word := range strings.FieldsFuncSeq(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && r != '.' }) {
		words = append(words, strings.Trim(word, "."))
	}
	spaced := " " + strings.Join(words, " ") + " "
	return slices.ContainsFunc(strings.Split(phrases, ", "), func(phrase string) bool { return strings.Contains(spaced, " "+phrase+" ") })
}

// sentence gives the prose before and after a claim in its sentence, which may start on the line above.
func (p Page) sentence(claim Claim) (before, after string) {
	before, after, _ = strings.Cut(p.Lines[claim.Line-1].Text, claim.Text)
	if opener := strings.TrimSpace(before); claim.Line > 1 && !p.Lines[claim.Line-2].Fenced && strings.IndexAny(opener, "-*|#") != 0 {
		before = withoutCode(p.Lines[claim.Line-2].Text) + " " + before
	}
	before = strings.NewReplacer("e.g. ", "e.g ", "E.g. ", "e.g ").Replace(withoutCode(before))
	if at := strings.LastIndex(before, ". "); at >= 0 {
		before = before[at:]
	}
	after, _, _ = strings.Cut(withoutCode(strings.TrimPrefix(after, "`")), ". ")
	return before, after
}

func withoutCode(text string) string {
	var prose []string
	for i, part := range strings.Split(text, "`") {
		if i%2 == 0 {
			prose = append(prose, part)
		}
	}
	return strings.Join(prose, " ")
}

// demonstrates reports a path that the page's own examples work with.
func (p Page) demonstrates(claim Claim) bool {
	name := path.Clean(claim.Text)
	if claim.Kind == File {
		name = path.Base(name)
	}
	for _, line := range p.Lines {
		if line.Fenced && hasWord(line.Text, name) {
			return true
		}
	}
	return false
}
