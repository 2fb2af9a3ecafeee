package ssh

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"sync/atomic"
)

// link carries one connection's bytes, and remembers why it ended. The library
// reports a lost link as a plain end of file, the same as a finished command.
type link struct {
	net.Conn
	// heard is set by every read, and cleared by the keepalives.
	heard atomic.Bool

	once  sync.Once
	done  chan struct{}
	cause error
}

func newLink(conn net.Conn) *link { return &link{Conn: conn, done: make(chan struct{})} }

func (l *link) Read(buffer []byte) (int, error) {
	n, err := l.Conn.Read(buffer)
	l.heard.Store(true)
	if errors.Is(err, io.EOF) {
		l.end(errors.New("the connection was closed from the other end"))
	} else if err != nil {
		l.end(err)
	}
	return n, err
}

// Close is how the library ends a link.
func (l *link) Close() error {
	l.end(nil)
	return nil
}

// end closes the link. Only the first cause counts.
func (l *link) end(cause error) {
	l.once.Do(func() {
		l.cause = cause
		close(l.done)
		_ = l.Conn.Close()
	})
}

func (l *link) ended() bool {
	select {
	case <-l.done:
		return true
	default:
		return false
	}
}

// failure returns what broke the link, or nil if it is up or the library closed it.
func (l *link) failure() error {
	if !l.ended() {
		return nil
	}
	return l.cause
}

// openLink connects directly, or through the jump host or proxy command. Go
// turns Nagle's algorithm off on TCP, so a small write leaves at once.
func (d *Dialer) openLink(ctx context.Context, to *route, jump *host) (*link, error) {
	switch {
	case jump != nil:
		channel, err := jump.client.DialContext(ctx, "tcp", to.Address())
		if err != nil {
			return nil, fmt.Errorf("the jump host %s did not open the way: %w", jump.route.HostName, err)
		}
		return bridge(channel, channel, func() error { return jump.link.failure() }), nil
	case to.ProxyCommand != "":
		return d.startProxy(to.ProxyCommand)
	}
	conn, err := new(net.Dialer).DialContext(ctx, to.Network, to.Address())
	if err != nil {
		return nil, err
	}
	return newLink(conn), nil
}

// bridge makes a link of two streams. Closing it frees its reader and writer at
// once, even if the streams are stuck. why explains an end of input, if it can.
func bridge(from io.Reader, to io.WriteCloser, why func() error) *link {
	near, far := net.Pipe()
	bridged := newLink(near)
	go func() {
		_, _ = io.Copy(to, far) // A failure here also ends the other direction.
		_ = to.Close()
	}()
	go func() {
		_, _ = io.Copy(far, from)
		if cause := why(); cause != nil {
			bridged.end(cause)
		}
		_ = far.Close()
	}()
	return bridged
}
