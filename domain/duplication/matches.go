package duplication

import (
	"cmp"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

// span is a run of a file's tokens, without the one at end.
type span struct{ start, end int }

func (s span) length() int { return s.end - s.start }

func (s span) within(other span) span {
	return span{max(s.start, other.start), min(s.end, other.end)}
}

// match is a span that another file also holds, offset tokens further on.
type match struct {
	span

	other  *corpus.File
	offset int
}

// search looks for the copies of one stretch of a file.
type search struct {
	index   *windowIndex
	file    *corpus.File
	hashes  []uint64
	stretch span
}

// next gives the matches that begin together first, looking from a token on.
func (s *search) next(from int) (matches []match) {
	last := s.stretch.end - width
	at := from
	for ; at <= last && len(matches) == 0; at++ {
		if s.index.mayHold(s.hashes[at]) {
			matches = s.appendMatches(matches, at)
		}
	}
	if len(matches) == 0 {
		return nil
	}
	// Each copy is met within a stride of its start. Looking two strides on, and keeping
	// one, makes the result the same wherever the other file's indexed windows fall.
	for last = min(last, at+2*stride); at <= last; at++ {
		matches = s.appendMatches(matches, at)
	}
	earliest := max(from, slices.MinFunc(matches, func(a, b match) int { return a.start - b.start }).start)
	matches = slices.DeleteFunc(matches, func(m match) bool { return m.start > earliest+stride })
	slices.SortFunc(matches, func(a, b match) int {
		return cmp.Or(b.length()-a.length(), a.start-b.start, strings.Compare(a.other.Path, b.other.Path), a.offset-b.offset)
	})
	return matches
}

// appendMatches grows the window at a token against each of its occurrences.
func (s *search) appendMatches(matches []match, at int) []match {
	for place := range s.index.places(s.hashes[at]) {
		if len(matches) == 4*maxPlaces {
			break
		}
		found := match{other: s.index.files[place.file], offset: int(place.token) - at}
		if found.other == s.file || found.other.Family() != s.file.Family() || slices.ContainsFunc(matches, func(known match) bool {
			return known.other == found.other && known.offset == found.offset && known.end > at
		}) {
			continue
		}
		limits := s.stretch.within(span{-found.offset, len(found.other.Tokens) - found.offset})
		found.span = grow(s.file.Tokens, found.other.Tokens, found.offset, at, limits)
		if found.length() >= minTokens && found.end >= at+width {
			matches = append(matches, found)
		}
	}
	return matches
}

func grow(own, other []ports.Token, offset, at int, limits span) span {
	run := span{at, at}
	for run.end < limits.end && own[run.end].Hash == other[run.end+offset].Hash {
		run.end++
	}
	for run.start > limits.start && own[run.start-1].Hash == other[run.start-1+offset].Hash {
		run.start--
	}
	return run
}
