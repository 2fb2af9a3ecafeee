package refactor

import "strings"

const byteOrderMark = "\ufeff"

// Match is one replacement: a whole line, or in the file context the matched text.
type Match struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Before string `json:"before"`
	After  string `json:"after"`
}

// apply shows the pattern neither a byte-order mark nor CRLF, and keeps both.
func (r *Rule) apply(file, text string) (string, []Match) {
	body := strings.TrimPrefix(text, byteOrderMark)
	mark := text[:len(text)-len(body)]
	isCRLF := strings.Contains(body, "\r\n") && strings.Count(body, "\r\n") == strings.Count(body, "\n") && !strings.Contains(r.Find, `\r`)
	if isCRLF {
		body = strings.ReplaceAll(body, "\r\n", "\n")
	}
	replace := r.replaceLines
	if r.Context == fileContext {
		replace = r.replaceAcrossLines
	}
	body, matches := replace(file, body)
	if len(matches) == 0 {
		return text, nil
	}
	if isCRLF {
		body = strings.ReplaceAll(body, "\n", "\r\n")
	}
	return mark + body, matches
}

func (r *Rule) replaceLines(file, text string) (string, []Match) {
	var out strings.Builder
	var matches []Match
	number := 0
	for line := range strings.Lines(text) {
		number++
		before := line
		if ended, found := strings.CutSuffix(line, "\n"); found {
			before = strings.TrimSuffix(ended, "\r")
		}
		after := r.pattern.ReplaceAllString(before, *r.Replace)
		if after != before {
			matches = append(matches, Match{File: file, Line: number, Before: before, After: after})
		}
		out.WriteString(after)
		out.WriteString(line[len(before):])
	}
	return out.String(), matches
}

func (r *Rule) replaceAcrossLines(file, text string) (string, []Match) {
	var out strings.Builder
	var matches []Match
	line, copied := 1, 0
	for _, span := range r.pattern.FindAllStringSubmatchIndex(text, -1) {
		between, before := text[copied:span[0]], text[span[0]:span[1]]
		after := string(r.pattern.ExpandString(nil, *r.Replace, text, span))
		line += strings.Count(between, "\n")
		if after != before {
			matches = append(matches, Match{File: file, Line: line, Before: before, After: after})
		}
		line += strings.Count(before, "\n")
		out.WriteString(between)
		out.WriteString(after)
		copied = span[1]
	}
	out.WriteString(text[copied:])
	return out.String(), matches
}
