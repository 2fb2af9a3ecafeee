// Package localhost runs scripts on this machine, as a server would.
package localhost

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"
	"sync"

	"homeboy/adapters/internal/shellrun"
	"homeboy/ports"
)

// Host implements ports.LocalHost.
type Host struct {
	station   ports.Workstation
	addresses func() []netip.Addr
}

// New returns this machine as a host, whose login folder is the user's home.
func New(station ports.Workstation) *Host {
	return &Host{station: station, addresses: sync.OnceValue(ownAddresses)}
}

// Run implements ports.Host.
func (h *Host) Run(ctx context.Context, script ports.Script) (int, error) {
	shell, err := startShell(h.station)
	if err != nil {
		return 0, fmt.Errorf("%w: cannot start sh in %s: %w", ports.ErrNeverStarted, h.station.Home, err)
	}
	return shellrun.Run(ctx, shell, script)
}

// DialTCP implements ports.Network.
func (h *Host) DialTCP(ctx context.Context, address string) (net.Conn, error) {
	return new(net.Dialer).DialContext(ctx, "tcp", address)
}

// HasName implements ports.LocalHost. The rest of 127.0.0.0/8 does not count:
// people give those addresses to tunnels and containers.
func (h *Host) HasName(host string) bool {
	if strings.EqualFold(strings.TrimSuffix(host, "."), "localhost") {
		return true
	}
	address, err := netip.ParseAddr(strings.Trim(host, "[]"))
	if err != nil {
		return false
	}
	return slices.Contains(h.addresses(), address.Unmap().WithZone(""))
}

func ownAddresses() []netip.Addr {
	own := []netip.Addr{netip.AddrFrom4([4]byte{127, 0, 0, 1}), netip.IPv6Loopback()}
	// An address that cannot be listed is reached by SSH, which is safe.
	assigned, _ := net.InterfaceAddrs()
	for _, address := range assigned {
		if prefix, err := netip.ParsePrefix(address.String()); err == nil {
			own = append(own, prefix.Addr().Unmap())
		}
	}
	return own
}
