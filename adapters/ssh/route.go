package ssh

import (
	"context"
	"fmt"

	"homeboy/adapters/internal/shellrun"
	"homeboy/adapters/ssh/internal/sshconfig"
	"homeboy/ports"
)

// maxJumps is far above any real chain, and catches hosts that jump through each other.
const maxJumps = 10

// route is the way to one account on one server.
type route struct {
	sshconfig.Settings
	// via is the last jump host on the way, if there is any.
	via *route
	// hostKeys are the destination's pins, which do not apply to its jump hosts.
	hostKeys string
	login    shellrun.Login
}

// key is the same for routes that can share a connection.
func (r *route) key() string {
	settings := r.Settings
	settings.Jumps, settings.Arguments, settings.ControlPath = nil, nil, ""
	if r.via == nil {
		return fmt.Sprintf("%#v %q", settings, r.hostKeys)
	}
	return fmt.Sprintf("%#v %q via %s", settings, r.hostKeys, r.via.key())
}

func targetOf(to ports.Destination) sshconfig.Target {
	if to.Port == sshconfig.StandardPort {
		to.Port = 0
	}
	return sshconfig.Target{Host: to.Host, User: to.User, Port: to.Port}
}

// routeTo lays a server's own settings over those of ssh_config.
func (d *Dialer) routeTo(ctx context.Context, to ports.Destination) (*route, error) {
	found, err := d.resolve(ctx, targetOf(to), nil, 0)
	if err != nil {
		return nil, err
	}
	found.hostKeys = to.HostKeys
	if to.IdentityFile != "" {
		found.IdentityFiles, found.IdentitiesOnly, found.DefaultIdentities = []string{to.IdentityFile}, true, false
	}
	if to.ForwardAgent && found.ForwardedAgent == "" {
		if found.ForwardedAgent = found.Agent; found.Agent == "" {
			d.reporter.Warn(fmt.Sprintf("no agent is forwarded to %s: SSH_AUTH_SOCK is not set, or IdentityAgent is none", to.Host))
		}
	}
	return found, nil
}

// resolve follows ssh: in a chain of jump hosts, each is reached through those
// before it, and only the first by a proxy of its own.
func (d *Dialer) resolve(ctx context.Context, target sshconfig.Target, before []sshconfig.Target, depth int) (*route, error) {
	if depth > maxJumps {
		return nil, fmt.Errorf("the ProxyJump settings of %s form a loop", target.Host)
	}
	settings, err := d.config.Resolve(ctx, target)
	if err != nil {
		return nil, err
	}
	if len(before) > 0 {
		settings.Jumps, settings.ProxyCommand = before, ""
	}
	found := &route{Settings: settings}
	if last := len(settings.Jumps) - 1; last >= 0 {
		found.via, err = d.resolve(ctx, settings.Jumps[last], settings.Jumps[:last], depth+1)
	}
	return found, err
}
