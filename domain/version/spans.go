package version

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// anyVersion matches every version, and is short enough for users to read in their config.
const anyVersion = `\d[\w.+-]*\w`

// unixLines ends every line as patterns expect.
func unixLines(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// versionSpans gives the start and end in text of each match's first group,
// less the space around it.
func versionSpans(pattern *regexp.Regexp, text string) [][2]int {
	// joined holds the offset in plain of each line end that has lost its CR.
	var joined []int
	for at := range len(text) - 1 {
		if text[at] == '\r' && text[at+1] == '\n' {
			joined = append(joined, at-len(joined))
		}
	}
	original := func(offset int) int {
		lost, _ := slices.BinarySearch(joined, offset)
		return offset + lost
	}
	var spans [][2]int
	plain := unixLines(text)
	for _, match := range pattern.FindAllStringSubmatchIndex(plain, -1) {
		if match[2] < 0 {
			continue
		}
		group := strings.TrimLeftFunc(plain[match[2]:match[3]], unicode.IsSpace)
		if start := match[3] - len(group); group != "" {
			spans = append(spans, [2]int{original(start), original(start + len(strings.TrimSpace(group)))})
		}
	}
	return spans
}
