package sqltext

import (
	"errors"
	"fmt"
	"net/netip"
	"strconv"
	"strings"
)

// Address is where a database listens. What was not given is zero.
type Address struct {
	Host   string
	Port   int
	Socket string
}

// ParseHost reads a host as wp-config.php writes it: HOST, HOST:PORT, HOST:/socket,
// HOST:PORT:/socket or /socket. An IPv6 address needs brackets to take a port.
func ParseHost(text string) (Address, error) {
	var address Address
	rest := strings.TrimSpace(text)
	if strings.HasPrefix(rest, "/") {
		return Address{Socket: rest}, nil
	}
	if strings.Contains(rest, "://") {
		return Address{}, errors.New("it is a URL, where HOST, HOST:PORT or HOST:/socket is needed")
	}
	if host, socket, found := strings.Cut(rest, ":/"); found {
		rest, address.Socket = host, "/"+socket
	}
	if _, err := netip.ParseAddr(rest); err == nil {
		address.Host = rest
		return address, nil
	}
	host, port, hasPort := strings.Cut(rest, ":")
	if inner, after, closed := strings.Cut(rest, "]"); closed && strings.HasPrefix(inner, "[") {
		host, port, hasPort = inner[1:], strings.TrimPrefix(after, ":"), after != ""
	}
	number, err := strconv.ParseUint(port, 10, 16)
	if hasPort && (err != nil || number == 0) {
		return Address{}, fmt.Errorf("%q is not HOST, HOST:PORT with a port from 1 to 65535, or HOST:/socket", text)
	}
	address.Host, address.Port = host, int(number)
	return address, nil
}
