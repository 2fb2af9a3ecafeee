package ports

import (
	"context"
	"errors"
	"net"
)

// SocketDialer is a Network that also reaches the server's Unix sockets.
type SocketDialer interface {
	// DialSocket connects to a socket by its absolute path, and is otherwise as DialTCP.
	DialSocket(ctx context.Context, path string) (net.Conn, error)
}

// Socket is a Network on which every address leads to one Unix socket.
type Socket struct {
	On   Network
	Path string
}

// DialTCP implements Network.
func (s Socket) DialTCP(ctx context.Context, _ string) (net.Conn, error) {
	dialer, able := s.On.(SocketDialer)
	if !able {
		return nil, errors.New("this kind of connection cannot reach a socket: give the database's host and port")
	}
	return dialer.DialSocket(ctx, s.Path)
}
