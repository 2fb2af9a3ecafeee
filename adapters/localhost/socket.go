package localhost

import (
	"context"
	"net"
)

// DialSocket implements ports.SocketDialer.
func (*Host) DialSocket(ctx context.Context, path string) (net.Conn, error) {
	return new(net.Dialer).DialContext(ctx, "unix", path)
}
