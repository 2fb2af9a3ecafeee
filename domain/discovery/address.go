package discovery

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/server"
	"homeboy/ports"
)

// serverAt gives the server that a typed address means. A new one has no id yet.
func (s *Setup) serverAt(ctx context.Context, address string, port int) (server.Server, error) {
	wanted, err := parseAddress(address, port)
	if err != nil {
		return wanted, err
	}
	named, err := s.Finder.Catalog.Server(ctx, wanted.Host)
	switch {
	case err == nil && cmp.Or(wanted.User, named.User) == named.User && cmp.Or(port, named.Port) == named.Port:
		return named, nil
	case err == nil:
		wanted.Host, wanted.Port = named.Host, cmp.Or(port, named.Port)
	case !fault.Is(err, fault.ConfigNotFound):
		return wanted, err
	}
	global, err := s.Settings.Load()
	if err != nil {
		return wanted, err
	}
	known, err := s.Finder.Catalog.Servers(ctx)
	if err != nil {
		return wanted, err
	}
	known = slices.DeleteFunc(known, func(one server.Server) bool {
		return !strings.EqualFold(one.Host, wanted.Host) || cmp.Or(wanted.User, one.User) != one.User || cmp.Or(wanted.Port, one.Port) != one.Port
	})
	if len(known) == 1 {
		return known[0], nil
	}
	wanted.Port = cmp.Or(wanted.Port, global.Defaults.Deploy.DefaultSSHPort)
	if wanted.User == "" {
		if wanted.User, err = s.Logins.UserFor(ctx, ports.Destination{Host: wanted.Host, Port: wanted.Port}); err != nil {
			return wanted, fault.Invalid("host", "cannot tell which user logs in to %s: %w", wanted.Host, err).Hint("Write the address as USER@HOST.")
		}
	}
	if at := slices.IndexFunc(known, func(one server.Server) bool { return one.User == wanted.User && one.Port == wanted.Port }); at >= 0 {
		return known[at], nil
	}
	return wanted, nil
}

func parseAddress(address string, port int) (server.Server, error) {
	at := strings.LastIndex(address, "@")
	parsed := server.Server{User: address[:max(at, 0)], Host: strings.TrimSpace(address[at+1:]), Port: port}
	host, tail, _ := strings.Cut(parsed.Host, ":")
	switch _, notNumber := strconv.Atoi(tail); {
	case port < 0 || port > 65535:
		return parsed, fault.Invalid("port", "--port must be from 1 to 65535, not %d", port)
	case notNumber == nil && host != "":
		return parsed, fault.Invalid("host", "%q holds a port", address).Hint("Give the host alone, and the port with --port %s.", tail)
	case parsed.Host == "" || at == 0 || strings.Contains(parsed.Host, "/"):
		return parsed, fault.Invalid("host", "%q is not the address of an SSH login", address).Hint("Write it as you would for ssh: [USER@]HOST.")
	}
	parsed.Host = strings.TrimSuffix(strings.TrimPrefix(parsed.Host, "["), "]")
	return parsed, nil
}
