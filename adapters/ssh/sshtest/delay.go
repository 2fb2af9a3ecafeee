//go:build unix

package sshtest

import (
	"bytes"
	"io"
	"time"
)

// delayed returns a function that writes each piece after the delay, while later
// ones are already on their way, and one that waits until the last has arrived.
func delayed(to io.Writer, delay time.Duration) (send func([]byte), flush func()) {
	write := func(data []byte) { _, _ = to.Write(data) } // The other direction notices a closed peer.
	if delay == 0 {
		return write, func() {}
	}
	type piece struct {
		data []byte
		due  time.Time
	}
	const mostInFlight = 1024
	pieces, arrived := make(chan piece, mostInFlight), make(chan struct{})
	go func() {
		defer close(arrived)
		for next := range pieces {
			time.Sleep(time.Until(next.due))
			write(next.data)
		}
	}()
	send = func(data []byte) { pieces <- piece{bytes.Clone(data), time.Now().Add(delay)} }
	return send, func() {
		close(pieces)
		<-arrived
	}
}
