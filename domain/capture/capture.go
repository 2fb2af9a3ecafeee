// Package capture collects a program's output for the envelope, within a limit.
package capture

import "fmt"

// Limit is how much of one stream an envelope holds.
const Limit = 16 << 20

// Tail keeps the end of a stream, which is where a program says what went wrong.
// The zero value is ready for use.
type Tail struct {
	kept    []byte
	dropped int
}

func (t *Tail) Write(data []byte) (int, error) {
	t.kept = append(t.kept, data...)
	// Trimming only at twice the limit keeps the copying linear.
	if len(t.kept) > 2*Limit {
		t.trim()
	}
	return len(data), nil
}

func (t *Tail) trim() {
	if excess := len(t.kept) - Limit; excess > 0 {
		t.kept, t.dropped = t.kept[:copy(t.kept, t.kept[excess:])], t.dropped+excess
	}
}

// Cut reports whether the start of the stream is left out.
func (t *Tail) Cut() bool { return t.dropped > 0 || len(t.kept) > Limit }

// String returns what was kept, after a line that says so if some was not.
func (t *Tail) String() string {
	if t.trim(); t.dropped > 0 {
		return fmt.Sprintf("[homeboy: the first %d bytes are left out; the limit is %d MiB]\n%s", t.dropped, Limit>>20, t.kept)
	}
	return string(t.kept)
}
