package shellrun

import (
	"bufio"
	"bytes"
	"errors"
	"strconv"
)

// greetingKept is how much of a greeting's end is kept to explain a failure.
const greetingKept = 1024

// skipGreeting reads through the marker's line, and returns the process id on
// it. If the stream ends first, it returns 0 and the end of what was printed.
func skipGreeting(stream *bufio.Reader, marker string) (pid int, greeting string) {
	var seen []byte
	for {
		piece, err := stream.ReadSlice('\n')
		seen = append(seen, piece...)
		seen = seen[max(0, len(seen)-greetingKept):]
		if errors.Is(err, bufio.ErrBufferFull) {
			continue
		}
		if err != nil {
			return 0, string(bytes.TrimSpace(seen))
		}
		// A login that traces its commands prints the marker without a process id.
		if at := bytes.LastIndex(seen, []byte(marker)); at >= 0 {
			if pid, err := strconv.Atoi(string(bytes.TrimSpace(seen[at+len(marker):]))); err == nil && pid > 0 {
				return pid, ""
			}
		}
	}
}
