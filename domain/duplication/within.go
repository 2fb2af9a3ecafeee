package duplication

import (
	"fmt"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/ports"
)

const (
	minLines = 5
	// minTestLines is higher because a test goes through the same steps again on purpose.
	minTestLines = 2 * minLines
)

// codeLine is a line that holds more than brackets.
type codeLine struct {
	hash   uint64
	number int
	tokens []ports.Token
}

// repeatsWithin reports the longest repeat in each function of a file.
func repeatsWithin(file *corpus.File, signs *signs) (findings []finding.Finding) {
	var lines []codeLine
	for i := range file.Functions {
		function := &file.Functions[i]
		if function.Broken || function.Body.End-function.Body.Start+1 < 2*minLines {
			continue
		}
		lines = appendOwnLines(lines[:0], file, i)
		first, second, length := longestRepeat(lines, signs)
		if length == 0 || length < minTestLines && (file.Test || function.Test) {
			continue
		}
		place := func(start int) finding.Place {
			return finding.Place{File: file.Path, StartLine: lines[start].number, EndLine: lines[start+length-1].number}
		}
		found := finding.New(finding.IntraMethodDuplicate, place(first), function.Name,
			fmt.Sprintf("Duplicated block in `%s`: %d lines from line %d repeat at line %d", function.Name, length, lines[first].number, lines[second].number),
			"Remove the repeat if it is a slip, or move the lines into a function")
		found.Related = []finding.Place{place(second)}
		findings = append(findings, found)
	}
	return findings
}

// appendOwnLines gives a function's lines. A function inside it is judged by
// itself, and stands here as one line that is like no other.
func appendOwnLines(lines []codeLine, file *corpus.File, index int) []codeLine {
	add := func(tokens []ports.Token) {
		for _, line := range linesOf(tokens) {
			if !onlyPunctuation(line) {
				lines = append(lines, codeLine{caselessHash(line), int(line[0].Line), line})
			}
		}
	}
	from, to := file.Functions[index].TokenStart, file.Functions[index].TokenEnd
	for i := index + 1; i < len(file.Functions) && file.Functions[i].TokenStart < to; i++ {
		if inner := &file.Functions[i]; inner.TokenStart >= from && inner.TokenEnd <= to {
			add(file.Tokens[from:inner.TokenStart])
			lines = append(lines, codeLine{hash: uint64(i)})
			from = inner.TokenEnd
		}
	}
	add(file.Tokens[from:to])
	return lines
}

// longestRepeat gives the starts and the length of two equal runs that do not overlap.
func longestRepeat(lines []codeLine, signs *signs) (first, second, length int) {
	if len(lines) < 2*minLines {
		return 0, 0, 0
	}
	earliest := make(map[uint64]int, len(lines))
	covered := 0
	for at := 0; at+minLines <= len(lines); at++ {
		var hash uint64
		for _, line := range lines[at : at+minLines] {
			hash = (hash + line.hash) * mix
		}
		before, seen := earliest[hash]
		if !seen {
			earliest[hash] = at
			continue
		}
		if at < covered || before+minLines > at {
			continue
		}
		run := commonRun(lines[before:at], lines[at:])
		covered = at + run - minLines + 1
		if run > length && run >= minLines && doesWork(lines[at:at+run], signs) {
			first, second, length = before, at, run
		}
	}
	return first, second, length
}

func commonRun(a, b []codeLine) (run int) {
	for run < min(len(a), len(b)) && a[run].hash == b[run].hash {
		run++
	}
	return run
}

func doesWork(lines []codeLine, signs *signs) bool {
	gauge := signs.newMeter()
	for _, line := range lines {
		if len(line.tokens) == 0 {
			continue
		}
		if gauge.add(line.tokens); gauge.operations > 0 && gauge.fillsRun() {
			return true
		}
	}
	return false
}

func caselessHash(line []ports.Token) (hash uint64) {
	for _, token := range line {
		hash = (hash + uint64(token.Caseless()>>8)) * mix
	}
	return hash
}
