package shellrun

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// A daemon that a script starts may hold its output open for ever. Once the
// script has ended, the rest of its output is awaited for quietTicks ticks in
// which the caller is keeping up, or until more has come than any buffer on the
// way could have held.
const (
	tick        = 10 * time.Millisecond
	quietTicks  = 50
	maxBuffered = 8 << 20
)

// output is the state of a script's two output streams.
type output struct {
	// writing counts the writes that are waiting on the caller.
	writing atomic.Int32
	passed  atomic.Int64
	failed  atomic.Bool

	// Each write holds turns: for reading, unless both streams share a writer.
	turns  sync.RWMutex
	sealed bool

	mu       sync.Mutex
	greeting []string
	// cut is why a stream ended early.
	cut error
}

func (r *run) passStdout() {
	stream := bufio.NewReader(r.shell.Stdout())
	pid, greeting := skipGreeting(stream, r.marker)
	r.pid = pid
	close(r.greeted)
	r.pass(r.script.Stdout, stream, greeting)
}

func (r *run) passStderr() {
	stream := bufio.NewReader(r.shell.Stderr())
	_, greeting := skipGreeting(stream, r.marker)
	r.pass(r.script.Stderr, stream, greeting)
}

// pass copies a stream to its end. It keeps reading after the caller's writer
// fails, so that the script is not held up as it cleans up.
func (r *run) pass(to io.Writer, from io.Reader, greeting string) {
	shared := sameWriter(r.script.Stdout, r.script.Stderr)
	buffer := make([]byte, bufferSize)
	for {
		n, err := from.Read(buffer)
		r.output.passed.Add(int64(n))
		if n > 0 && to != nil {
			if err := r.output.write(to, buffer[:n], shared); err != nil {
				r.abort(streamError{fmt.Errorf("cannot pass on the command's output: %w", err)})
				r.output.failed.Store(true)
				to = nil
			}
		}
		if err != nil {
			r.output.ended(greeting, err)
			return
		}
	}
}

func sameWriter(a, b io.Writer) bool {
	return a != nil && reflect.ValueOf(a).Comparable() && a == b
}

func (o *output) write(to io.Writer, data []byte, shared bool) error {
	o.writing.Add(1)
	defer o.writing.Add(-1)
	turn := o.turns.RLocker()
	if shared {
		turn = &o.turns
	}
	turn.Lock()
	defer turn.Unlock()
	if o.sealed {
		return nil
	}
	_, err := to.Write(data)
	return err
}

// seal gives the writers back to the caller: nothing is written after it.
func (o *output) seal() {
	o.turns.Lock()
	defer o.turns.Unlock()
	o.sealed = true
}

func (o *output) ended(greeting string, err error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if greeting != "" {
		o.greeting = append(o.greeting, greeting)
	}
	if !errors.Is(err, io.EOF) {
		o.cut = err
	}
}

// greetings quotes what a login printed in place of running the script.
func (o *output) greetings() string {
	if len(o.greeting) == 0 {
		return ""
	}
	return fmt.Sprintf(", saying %q", strings.Join(o.greeting, "\n"))
}

// awaitEnd reports whether the streams of an ended script reach their end.
func (o *output) awaitEnd(drained <-chan struct{}, synchronize func()) bool {
	ticks := time.NewTicker(tick)
	defer ticks.Stop()
	limit := o.passed.Load() + maxBuffered
	for quiet := 0; quiet < quietTicks && o.passed.Load() < limit; {
		select {
		case <-drained:
			return true
		case <-ticks.C:
		}
		if o.writing.Load() > 0 {
			continue
		}
		// A slow link can be quiet with output still on its way.
		if quiet++; quiet%(quietTicks/2) == 0 {
			synchronize()
		}
	}
	return false
}
