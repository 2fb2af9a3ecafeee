package shellrun

import (
	"context"
	"errors"
	"fmt"
	"io"
)

// bufferSize is the most that one SSH packet carries.
const bufferSize = 32 << 10

// streamError is a failure of one of the caller's streams.
type streamError struct{ error }

func (e streamError) Unwrap() error { return e.error }

// feed sends the script and then the caller's input, waiting for no answer. A
// failed write is no error here: a script need not read all of its input.
func (r *run) feed(ctx context.Context) {
	stdin := r.shell.Stdin()
	framed := frame(r.script.Text, r.marker)
	last := len(framed) - 1
	if _, err := stdin.Write(framed[:last]); err != nil {
		return
	}
	r.sent.Store(true)
	if _, err := stdin.Write(framed[last:]); err != nil {
		return
	}
	if r.script.Stdin == nil {
		r.endInput()
	}
	if r.holdsInput {
		if <-r.greeted; r.pid == 0 {
			return
		}
		r.started.Store(true)
	}
	if r.script.Stdin != nil && r.passStdin(ctx, stdin) {
		r.endInput()
	}
}

// passStdin reports whether it passed on the whole of the caller's input.
func (r *run) passStdin(ctx context.Context, to io.Writer) bool {
	buffer := make([]byte, bufferSize)
	for ctx.Err() == nil {
		n, err := r.script.Stdin.Read(buffer)
		if n > 0 {
			if _, err := to.Write(buffer[:n]); err != nil {
				return false
			}
		}
		if errors.Is(err, io.EOF) {
			return ctx.Err() == nil
		}
		if err != nil {
			r.abort(streamError{fmt.Errorf("cannot read the command's input: %w", err)})
		}
	}
	return false
}

func (r *run) endInput() {
	// Closing fails only when the shell has gone, which watch reports.
	_ = r.shell.Stdin().Close()
}
