package dumptext

import (
	"bytes"
	"slices"
	"strconv"
)

// parser walks the output of PHP's serialize, and searches its strings.
type parser struct {
	*searcher
	text      []byte
	pos, base int
}

// item passes one value, and reports whether it is sound.
func (p *parser) item(search bool) bool {
	if p.skip("N;") {
		return true
	}
	if p.pos+2 > len(p.text) || p.text[p.pos+1] != ':' {
		return false
	}
	kind := p.text[p.pos]
	p.pos += 2
	switch kind {
	case 'b', 'i', 'd', 'r', 'R':
		rest := bytes.TrimLeft(p.text[p.pos:], "0123456789+-.eEINFA")
		p.pos = len(p.text) - len(rest)
		return p.skip(";")
	case 's':
		return p.counted(`:"`, `";`, search)
	case 'E':
		return p.counted(`:"`, `";`, false)
	case 'a':
		return p.members(true)
	case 'O':
		return p.counted(`:"`, `":`, false) && p.members(false)
	case 'C':
		return p.counted(`:"`, `":`, false) && p.counted(":{", "}", true)
	}
	return false
}

// members passes keys and values. An object's keys are names in code, and stay.
func (p *parser) members(searchKeys bool) bool {
	count, ok := p.number()
	p.depth++
	ok = ok && p.skip(":{") && p.depth <= maxDepth
	for ; ok && count > 0; count-- {
		ok = p.item(searchKeys) && p.item(true)
	}
	p.depth--
	return ok && p.skip("}")
}

// counted passes a length and that many bytes, and corrects the one for edits to the other.
func (p *parser) counted(open, end string, search bool) bool {
	from := p.pos
	length, ok := p.number()
	to := p.pos
	if !ok || !p.skip(open) || length > len(p.text)-p.pos {
		return false
	}
	start := p.pos
	if p.pos += length; !p.skip(end) {
		return false
	}
	first := len(p.edits)
	if search {
		p.value(p.text[start:start+length], p.base+start)
	}
	growth := 0
	for _, e := range p.edits[first:] {
		growth += len(e.text) - (e.to - e.from)
	}
	if growth != 0 {
		p.edits = slices.Insert(p.edits, first, edit{p.base + from, p.base + to, strconv.Itoa(length + growth)})
	}
	return true
}

func (p *parser) number() (n int, ok bool) {
	for ; p.pos < len(p.text) && isDigit(p.text[p.pos]) && n <= MaxValue; p.pos++ {
		n, ok = n*10+int(p.text[p.pos]-'0'), true
	}
	return n, ok
}

func (p *parser) skip(text string) bool {
	end := p.pos + len(text)
	if end > len(p.text) || string(p.text[p.pos:end]) != text {
		return false
	}
	p.pos = end
	return true
}
