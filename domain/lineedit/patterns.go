package lineedit

import (
	"cmp"
	"strings"

	"homeboy/domain/fault"
)

// DeleteHolding removes every line that holds the literal pattern.
func DeleteHolding(pattern string) Edit {
	return func(text string) (Result, error) {
		if pattern == "" || strings.Contains(pattern, "\n") {
			return Result{}, fault.Invalid("pattern", "the pattern must be some text within one line")
		}
		var result Result
		var kept strings.Builder
		for i, line := range split(text) {
			if strings.Contains(line, pattern) {
				result.Changes = append(result.Changes, Change{Line: i + 1, Original: body(line), Operation: "delete"})
			} else {
				kept.WriteString(line)
			}
		}
		result.Text = kept.String()
		return result, nil
	}
}

// ReplaceFirst replaces the first occurrence of a literal pattern, which may span lines.
func ReplaceFirst(pattern, content string) Edit {
	return func(text string) (Result, error) { return replace(text, pattern, content, 1, "replace") }
}

// ReplaceAll replaces every occurrence of a literal pattern, which may span lines.
func ReplaceAll(pattern, content string) Edit {
	return func(text string) (Result, error) { return replace(text, pattern, content, len(text), "replace_all") }
}

func replace(text, pattern, content string, most int, operation string) (Result, error) {
	if pattern == "" {
		return Result{}, fault.Invalid("pattern", "the pattern is empty")
	}
	if !strings.Contains(text, pattern) {
		pattern = withEnding(pattern, "\r\n")
	}
	total := strings.Count(text, pattern)
	result := Result{Remaining: max(total-most, 0)}
	usual := split(text).endingNear(len(text))
	var out strings.Builder
	oldNumber, newNumber := 1, 1
	for left := min(most, total); left > 0; {
		start, end, count := nextRun(text, pattern, left)
		run := text[start:end]
		fresh := strings.Replace(run, pattern, withEnding(content, cmp.Or(ending(run), usual)), count)
		skipped := strings.Count(text[:start], "\n")
		result.Changes = append(result.Changes, pair(split(run), split(fresh), oldNumber+skipped, newNumber+skipped, operation)...)
		out.WriteString(text[:start] + fresh)
		oldNumber += skipped + strings.Count(run, "\n")
		newNumber += skipped + strings.Count(fresh, "\n")
		text, left = text[end:], left-count
	}
	result.Text = out.String() + text
	return result, nil
}

// nextRun finds the whole lines around the first occurrence, widened by each
// further one that starts in them, and counts those occurrences.
func nextRun(text, pattern string, most int) (start, end, count int) {
	at := strings.Index(text, pattern)
	start = strings.LastIndexByte(text[:at], '\n') + 1
	for {
		count++
		at += len(pattern)
		if at > end {
			end = len(text)
			if rest := strings.IndexByte(text[at-1:], '\n'); rest >= 0 {
				end = at + rest
			}
		}
		next := strings.Index(text[at:], pattern)
		if count == most || next < 0 || at+next >= end {
			return start, end, count
		}
		at += next
	}
}

// withEnding lets text that was typed with plain newlines fit a CRLF file.
func withEnding(text, end string) string {
	if strings.Contains(text, "\r") {
		return text
	}
	return strings.ReplaceAll(text, "\n", end)
}
