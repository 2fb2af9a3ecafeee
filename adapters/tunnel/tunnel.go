// Package tunnel forwards loopback ports through a ports.Network.
package tunnel

import (
	"context"
	"io"
	"net"
	"net/netip"
	"strconv"
	"sync"

	"homeboy/ports"
)

// Forwarder implements ports.Tunnels.
type Forwarder struct{}

// Forward implements ports.Tunnels.
func (Forwarder) Forward(ctx context.Context, tunnel ports.Tunnel) error {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(tunnel.LocalPort)))
	if err != nil {
		return err
	}
	var links sync.WaitGroup
	defer links.Wait()
	open, closeAll := context.WithCancel(ctx)
	defer closeAll()
	context.AfterFunc(open, func() { _ = listener.Close() })

	tunnel.Listening(int(netip.MustParseAddrPort(listener.Addr().String()).Port()))
	for ctx.Err() == nil {
		near, err := listener.Accept()
		if err == nil {
			links.Go(func() { link(open, tunnel, near) })
		} else if ctx.Err() == nil {
			return err
		}
	}
	return nil
}

func link(ctx context.Context, tunnel ports.Tunnel, near net.Conn) {
	defer func() { _ = near.Close() }()
	far, err := dial(ctx, tunnel)
	if err != nil {
		if ctx.Err() == nil {
			tunnel.Failed(err)
		}
		return
	}
	hangUp := func() { _, _ = near.Close(), far.Close() }
	defer hangUp()
	defer context.AfterFunc(ctx, hangUp)()
	var upstream sync.WaitGroup
	upstream.Go(func() { pass(far, near) })
	pass(near, far)
	upstream.Wait()
}

func dial(ctx context.Context, tunnel ports.Tunnel) (net.Conn, error) {
	network, err := tunnel.Through(ctx)
	if err != nil {
		return nil, err
	}
	return network.DialTCP(ctx, net.JoinHostPort(tunnel.Host, strconv.Itoa(tunnel.Port)))
}

// pass copies one direction. After a clean end, the other may still carry an answer.
func pass(to, from net.Conn) {
	_, err := io.Copy(to, from)
	if half, can := to.(interface{ CloseWrite() error }); can && err == nil && half.CloseWrite() == nil {
		return
	}
	_ = to.Close()
}
