package overview

import (
	"io"
	"sync"

	"homeboy/domain/fault"
)

// maxInput is the most that is held for commands that have yet to read it.
const maxInput = 64 << 20

// sharedInput gives one stream to many readers. It reads only on demand, since
// the input of a script or an agent is often a pipe that nobody closes.
type sharedInput struct {
	source io.Reader
	// filling is held while waiting for the source, and guard only for a moment,
	// so that a reader that lags is not held up by one that waits.
	filling, guard sync.Mutex
	held           []byte
	err            error
}

// reader starts at the beginning. It is nil if there is no source.
func (s *sharedInput) reader() io.Reader {
	if s.source == nil {
		return nil
	}
	return &replay{input: s}
}

func (s *sharedInput) from(offset int) ([]byte, error) {
	s.guard.Lock()
	defer s.guard.Unlock()
	return s.held[offset:], s.err
}

// fill reads more, unless another reader has done so in the meantime.
func (s *sharedInput) fill(offset int, scratch []byte) {
	s.filling.Lock()
	defer s.filling.Unlock()
	if rest, err := s.from(offset); len(rest) > 0 || err != nil {
		return
	}
	count, err := s.source.Read(scratch)
	if offset+count > maxInput {
		count, err = 0, fault.Invalid("stdin", "the piped input is over the limit of %d MiB, so the command was stopped", maxInput>>20).
			Hint("Copy the data to the servers first.")
	}
	s.guard.Lock()
	defer s.guard.Unlock()
	s.held, s.err = append(s.held, scratch[:count]...), err
}

type replay struct {
	input  *sharedInput
	offset int
}

func (r *replay) Read(into []byte) (int, error) {
	rest, err := r.input.from(r.offset)
	if len(rest) == 0 && err == nil {
		r.input.fill(r.offset, into)
		rest, err = r.input.from(r.offset)
	}
	if len(rest) == 0 {
		return 0, err
	}
	count := copy(into, rest)
	r.offset += count
	return count, nil
}
