package sshconfig

import (
	"fmt"
	"net"
	"strconv"
	"strings"
	"unicode"
)

// check refuses the names that OpenSSH refuses. They reach a shell through
// ProxyCommand and Match exec, where they must not become options or commands.
func (t Target) check() error {
	const special = "'`\";&<>|(){}$"
	unusable := func(name, forbidden string) bool {
		return strings.HasPrefix(name, "-") || strings.ContainsAny(name, forbidden) || strings.HasSuffix(name, `\`) ||
			strings.ContainsFunc(name, func(r rune) bool { return unicode.IsControl(r) || unicode.IsSpace(r) })
	}
	if t.Host == "" || unusable(t.Host, special+`\,@/*?`) {
		return fmt.Errorf("%q is not a host name or address", t.Host)
	}
	if unusable(strings.TrimSuffix(t.User, "$"), special) {
		return fmt.Errorf("%q is not a user name", t.User)
	}
	return nil
}

// parseJumps reads a list of [ssh://][user@]host[:port].
func parseJumps(list string) ([]Target, error) {
	if list == "" {
		return nil, nil
	}
	var jumps []Target
	for hop := range strings.SplitSeq(list, ",") {
		var jump Target
		jump.Host = strings.TrimPrefix(hop, "ssh://")
		if at := strings.LastIndex(jump.Host, "@"); at >= 0 {
			jump.User, jump.Host = jump.Host[:at], jump.Host[at+1:]
		}
		if host, port, err := net.SplitHostPort(jump.Host); err == nil {
			number, err := strconv.ParseUint(port, 10, 16)
			if err != nil {
				return nil, fmt.Errorf("ProxyJump %q has a bad port", hop)
			}
			jump.Host, jump.Port = host, int(number)
		}
		jumps = append(jumps, jump)
	}
	return jumps, nil
}
