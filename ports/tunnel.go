package ports

import "context"

// Tunnels forwards ports of this machine.
type Tunnels interface {
	// Forward listens on loopback until ctx ends, then closes every connection
	// and returns nil. An error means that it could not listen, or no longer can.
	Forward(ctx context.Context, tunnel Tunnel) error
}

// Tunnel leads from a loopback port to an address.
type Tunnel struct {
	// LocalPort 0 takes any free port.
	LocalPort int
	// Through is asked for each connection, so that a dropped link is made again.
	Through func(ctx context.Context) (Network, error)
	Host    string
	Port    int
	// Listening gets the local port once it is open.
	Listening func(port int)
	// Failed gets the reason why one connection could not be forwarded.
	Failed func(err error)
}
