package ssh

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net"
)

// DialTCP implements ports.Network.
func (h *host) DialTCP(ctx context.Context, address string) (net.Conn, error) {
	return h.dial(ctx, "tcp", address)
}

// DialSocket implements ports.SocketDialer.
func (h *host) DialSocket(ctx context.Context, path string) (net.Conn, error) {
	return h.dial(ctx, "unix", path)
}

func (h *host) dial(ctx context.Context, network, address string) (net.Conn, error) {
	channel, err := h.client.DialContext(ctx, network, address)
	if err != nil {
		return nil, fmt.Errorf("%s did not connect to %s: %w", h.route.HostName, address, cmp.Or(h.lost(), err))
	}
	return withDeadlines(channel), nil
}

// withDeadlines puts a pipe in front of a channel, which has none of its own.
func withDeadlines(channel net.Conn) net.Conn {
	near, far := net.Pipe()
	pass := func(to, from net.Conn) {
		_, _ = io.Copy(to, from) // The caller sees any failure as the connection's end.
		_ = to.Close()
	}
	go pass(channel, far)
	go pass(far, channel)
	return near
}
