package duplication

import (
	"fmt"
	"slices"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/ports"
)

// block is a copied span, with the matches that were found for it, longest first.
type block struct {
	span

	matches []match
}

// blocks reports the runs of a file that other files hold too, outside the
// functions that are already reported as duplicates.
func (x *windowIndex) blocks(file *corpus.File, signs *signs, reported map[*ports.Function]bool) (findings []finding.Finding) {
	seeker := search{index: x, file: file, hashes: windowHashes(file.Tokens)}
	for _, seeker.stretch = range stretches(file, reported) {
		for _, copied := range seeker.blocks(signs) {
			findings = append(findings, copied.report(file))
		}
	}
	return findings
}

// stretches gives what is left of a file without some of its functions.
func stretches(file *corpus.File, reported map[*ports.Function]bool) (left []span) {
	from := 0
	for i := range file.Functions {
		if function := &file.Functions[i]; reported[function] && function.TokenEnd > from {
			left = append(left, span{from, firstOnLine(file.Tokens, function.Lines.Start)})
			from = function.TokenEnd
		}
	}
	left = append(left, span{from, len(file.Tokens)})
	return slices.DeleteFunc(left, func(stretch span) bool { return stretch.length() < minTokens })
}

func (s *search) blocks(signs *signs) (blocks []block) {
	for from := s.stretch.start; ; {
		matches := s.next(from)
		if len(matches) == 0 {
			return blocks
		}
		copied := block{signs.trim(s.file, matches[0].span), matches}
		from = matches[0].end
		if copied.length() < minTokens || !signs.worthSharing(s.file, copied.span) {
			continue
		}
		for len(blocks) > 0 && blocks[len(blocks)-1].start >= copied.start {
			blocks = blocks[:len(blocks)-1]
		}
		if len(blocks) == 0 || copied.end-blocks[len(blocks)-1].end >= minTokens-stride/2 {
			blocks = append(blocks, copied)
		}
	}
}

func placeOf(file *corpus.File, run span) finding.Place {
	return finding.Place{File: file.Path, StartLine: int(file.Tokens[run.start].Line), EndLine: int(file.Tokens[run.end-1].Line)}
}

// others gives the places that hold most of the block, each once.
func (b block) others() (places []finding.Place) {
	for _, found := range b.matches {
		shared := found.within(b.span)
		if 4*shared.length() < 3*b.length() {
			continue
		}
		place := placeOf(found.other, span{shared.start + found.offset, shared.end + found.offset})
		if !slices.ContainsFunc(places, func(known finding.Place) bool {
			return known.File == place.File && known.StartLine <= place.EndLine && place.StartLine <= known.EndLine
		}) {
			places = append(places, place)
		}
	}
	return places
}

func (b block) report(file *corpus.File) finding.Finding {
	at, others := placeOf(file, b.span), b.others()
	where := elsewhere(others[0], len(others))
	if len(others) > maxRelated {
		where, others = elsewhere(others[0], 1)+" and many other places", others[:maxRelated]
	}
	found := finding.New(finding.DuplicateBlock, at, "",
		fmt.Sprintf("Duplicate block: these %d lines of code are also in %s", countLines(file.Tokens[b.start:b.end]), where),
		"Move the code to one place, and use it from each file")
	found.Related = others
	return found
}
