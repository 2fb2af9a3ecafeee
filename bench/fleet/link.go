//go:build linux

package main

import (
	"bytes"
	"net"
	"sync"
	"sync/atomic"
	"time"
)

type linkShape struct {
	roundTrip time.Duration
	megabits  float64
}

// link delays every connection, and makes them share one uplink.
type link struct {
	shape  linkShape
	server string
	// sent counts the bytes that clients have sent.
	sent, connections atomic.Int64

	booking sync.Mutex
	freeAt  time.Time
}

func (l *link) serve(listener net.Listener) {
	for {
		client, err := listener.Accept()
		if err != nil {
			return
		}
		l.connections.Add(1)
		go l.join(client)
	}
}

func (l *link) join(client net.Conn) {
	time.Sleep(l.shape.roundTrip) // TCP's own handshake
	server, err := net.Dial("tcp", l.server)
	if err != nil {
		_ = client.Close()
		return
	}
	go l.delay(client, server, func(int) time.Time { return time.Now() })
	l.delay(server, client, l.book)
}

// book returns when so many more bytes will have left the uplink.
func (l *link) book(size int) time.Time {
	l.sent.Add(int64(size))
	l.booking.Lock()
	defer l.booking.Unlock()
	if now := time.Now(); l.freeAt.Before(now) {
		l.freeAt = now
	}
	if l.shape.megabits > 0 {
		l.freeAt = l.freeAt.Add(time.Duration(float64(size) * 8 / l.shape.megabits * float64(time.Microsecond)))
	}
	return l.freeAt
}

// delay copies one direction. Each packet arrives half a round trip after it leaves.
func (l *link) delay(to, from net.Conn, leaves func(size int) time.Time) {
	type packet struct {
		data    []byte
		arrives time.Time
	}
	inFlight := make(chan packet, 1024)
	go func() {
		for next := range inFlight {
			time.Sleep(time.Until(next.arrives))
			_, _ = to.Write(next.data) // the other direction notices a closed end
		}
		_ = to.Close()
	}()
	defer close(inFlight)
	buffer := make([]byte, 32<<10)
	for {
		size, err := from.Read(buffer)
		if err != nil {
			return
		}
		inFlight <- packet{bytes.Clone(buffer[:size]), leaves(size).Add(l.shape.roundTrip / 2)}
	}
}
