package command

import (
	"bytes"
	"io"
)

// indenter lays compact, valid JSON out as json.Indent does, but as a stream. An audit's
// result can run to 100 MB, and to hold it several times over took a third of the run.
type indenter struct {
	out     io.Writer
	pending []byte
	depth   int
	// err is that of the first write that failed.
	err error
}

// add takes the next piece, which must not end inside a string or an empty pair of brackets.
func (x *indenter) add(piece []byte) {
	const bufferSize = 64 << 10
	for at := 0; at < len(piece); {
		end := at + 1
		switch sign := piece[at]; sign {
		case '"':
			end = stringEnd(piece, at)
			x.pending = append(x.pending, piece[at:end]...)
		case '{', '[':
			x.pending = append(x.pending, sign)
			if end < len(piece) && (piece[end] == '}' || piece[end] == ']') {
				x.pending = append(x.pending, piece[end])
				end++
			} else {
				x.depth++
				x.newLine()
			}
		case '}', ']':
			x.depth--
			x.newLine()
			x.pending = append(x.pending, sign)
		case ',':
			x.pending = append(x.pending, sign)
			x.newLine()
		case ':':
			x.pending = append(x.pending, sign, ' ')
		default:
			x.pending = append(x.pending, sign)
		}
		if len(x.pending) >= bufferSize {
			x.flush()
		}
		at = end
	}
}

func (x *indenter) flush() {
	if x.err == nil {
		_, x.err = x.out.Write(x.pending)
	}
	x.pending = x.pending[:0]
}

func (x *indenter) newLine() {
	x.pending = append(x.pending, '\n')
	for range x.depth {
		x.pending = append(x.pending, ' ', ' ')
	}
}

// stringEnd gives the place after the string that starts at a quote.
func stringEnd(text []byte, start int) int {
	for at := start + 1; ; at++ {
		at += bytes.IndexByte(text[at:], '"')
		slashes := 0
		for text[at-1-slashes] == '\\' {
			slashes++
		}
		if slashes%2 == 0 {
			return at + 1
		}
	}
}
