// Package cicomment keeps one pull request comment up to date, with a section for each job.
package cicomment

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// The markers are exactly those of earlier versions, so that their comments are adopted.
const (
	oldMarker     = "<!-- homeboy-action-results -->"
	resultsPrefix = "<!-- homeboy-action-results:"
	keyPrefix     = resultsPrefix + "key="
	sectionPrefix = "<!-- homeboy-action-section:key="
	markerEnd     = " -->"
	startSuffix   = ":start" + markerEnd
	endSuffix     = ":end" + markerEnd
	legacyKey     = "legacy"
)

// maxBody is in bytes, which are never fewer than the characters that GitHub counts.
const maxBody = 65535

// Comment is one run's part of a comment.
type Comment struct {
	Key, SectionKey string
	// Heading and Footer stand around all sections.
	Heading, Section, Footer string
	// CutNote ends a section that was cut short.
	CutNote string
}

// sections holds each section's text by its key.
type sections map[string]string

// markerSafe keeps a key from ending its marker early.
func markerSafe(key string) string {
	return strings.NewReplacer("-->", "--&gt;", "--!>", "--!&gt;", "\r", " ", "\n", " ").Replace(key)
}

func between(line, prefix, suffix string) (string, bool) {
	rest, starts := strings.CutPrefix(strings.TrimSpace(line), prefix)
	inner, ends := strings.CutSuffix(rest, suffix)
	return inner, starts && ends
}

// parse returns the sections of a body, if it belongs to the key.
func parse(body, key string) (found sections, matches bool) {
	lines := strings.Split(strings.ReplaceAll(body, "\r\n", "\n"), "\n")
	for _, line := range lines {
		if its, keyed := between(line, keyPrefix, markerEnd); keyed {
			return parseSections(lines), its == key
		}
	}
	name := legacyKey
	var kept []string
	for _, line := range lines {
		if job, named := between(line, resultsPrefix, markerEnd); named {
			name = job
		} else if strings.TrimSpace(line) == oldMarker {
			matches = true
		} else {
			kept = append(kept, line)
		}
	}
	return sections{name: strings.TrimSpace(strings.Join(kept, "\n"))}, matches
}

func parseSections(lines []string) sections {
	found, open, start := sections{}, "", -1
	for at, line := range lines {
		if key, starts := between(line, sectionPrefix, startSuffix); starts {
			open, start = key, at+1
		} else if key, ends := between(line, sectionPrefix, endSuffix); ends && key == open && start >= 0 {
			found[key], start = strings.TrimSpace(strings.Join(lines[start:at], "\n")), -1
		}
	}
	return found
}

func rank(key string) int {
	return slices.Index([]bool{
		strings.Contains(key, "lint"), key == "build", strings.Contains(key, "test"), strings.Contains(key, "audit"), key != legacyKey, true,
	}, true)
}

// render cuts the longest sections, as far as the whole needs it.
func (c Comment) render(all sections) string {
	keys := slices.SortedFunc(maps.Keys(all), func(a, b string) int { return cmp.Or(rank(a)-rank(b), strings.Compare(a, b)) })
	room, fitted := maxBody-len(c.join(keys, nil)), sections{}
	for i, key := range slices.SortedStableFunc(slices.Values(keys), func(a, b string) int { return len(all[a]) - len(all[b]) }) {
		fitted[key] = Cut(all[key], room/(len(keys)-i), c.CutNote)
		room -= len(fitted[key])
	}
	return c.join(keys, fitted)
}

func (c Comment) join(keys []string, all sections) string {
	parts := []string{keyPrefix + c.Key + markerEnd + "\n" + c.Heading}
	for _, key := range keys {
		parts = append(parts, sectionPrefix+key+startSuffix+"\n"+all[key]+"\n"+sectionPrefix+key+endSuffix)
	}
	return strings.Join(append(parts, c.Footer), "\n\n")
}
