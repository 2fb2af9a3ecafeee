package ssh

import (
	"context"
	"errors"
	"slices"

	"golang.org/x/crypto/ssh"

	"homeboy/adapters/ssh/internal/sshconfig"
	"homeboy/adapters/ssh/openssh"
	"homeboy/ports"
)

// Chooser implements ports.Dialer with the built-in client where that does what
// ssh would, and with the user's own ssh everywhere else.
type Chooser struct {
	*Dialer
	openssh *openssh.Dialer
}

// NewChooser returns a chooser, and the function that ends each ssh that it started.
func NewChooser(builtin *Dialer, station ports.Workstation, secrets ports.Secrets, prompter ports.Prompter) (*Chooser, func()) {
	other, closeAll := openssh.NewDialer(openssh.Tools{
		Station: station, Processes: builtin.processes, Secrets: secrets, Prompter: prompter, Reporter: builtin.reporter,
		HostKeys: builtin.hostKeys, Connect: builtin.timing.Connect, Waits: builtin.timing.Waits, AliveInterval: builtin.timing.AliveInterval,
	})
	return &Chooser{Dialer: builtin, openssh: other}, closeAll
}

// Dial implements ports.Dialer.
func (c *Chooser) Dial(ctx context.Context, to ports.Destination) (ports.Host, error) {
	if to.Transport == ports.TransportBuiltin {
		return c.Dialer.Dial(ctx, to)
	}
	route, err := c.routeTo(ctx, to)
	if err != nil {
		return nil, misconfigured(ctx, err)
	}
	needs := route.needs(ctx)
	if to.Transport == ports.TransportOpenSSH {
		needs = append(needs, sshconfig.Need{What: `"transport": "openssh"`, Weight: sshconfig.Effect})
	}
	switch {
	case !openssh.Supported:
		return c.withoutSSH(ctx, to, route, needs, "ssh for Windows cannot share its connection")
	case !c.config.HasSSH():
		return c.withoutSSH(ctx, to, route, needs, "ssh is not installed")
	case len(needs) > 0:
		return c.openssh.Dial(ctx, route.forSSH(to))
	}
	host, err := c.ready(ctx, route)
	if err != nil {
		return c.fallBack(ctx, route.forSSH(to), err)
	}
	return host, nil
}

// fallBack lets ssh try where it may have an algorithm or a way to log in that the
// built-in client lacks. A rejected host key is final.
func (c *Chooser) fallBack(ctx context.Context, to openssh.Route, first error) (ports.Host, error) {
	if _, none := errors.AsType[*ssh.AlgorithmNegotiationError](first); none {
		return c.openssh.Dial(ctx, to)
	}
	if !failedAs(first, ports.AuthRejected) {
		return nil, first
	}
	to.SecondTry = true
	host, err := c.openssh.Dial(ctx, to)
	if err != nil && ctx.Err() == nil && !failedAs(err, ports.HostKeyRejected) {
		return nil, first
	}
	return host, err
}

func (c *Chooser) withoutSSH(ctx context.Context, to ports.Destination, route *route, needs []sshconfig.Need, why string) (ports.Host, error) {
	if what := named(needs, sshconfig.Effect); what != "" {
		return nil, cannotApply(to, what, why,
			"Run Homeboy where OpenSSH is installed, or take that setting away. HOMEBOY_SSH_CONFIG names a file to use in place of ssh_config.")
	}
	host, err := c.ready(ctx, route)
	if failure, ok := errors.AsType[*ports.ConnectError](err); ok && failure.Failure == ports.AuthRejected && len(needs) > 0 {
		hint := cannotApply(to, named(needs, sshconfig.Comfort), why, "").Error()
		return nil, &ports.ConnectError{Failure: failure.Failure, Err: failure.Err, Hints: slices.Concat([]string{"Note that " + hint + "."}, failure.Hints)}
	}
	return host, err
}

func failedAs(err error, kind ports.ConnectFailure) bool {
	failure, ok := errors.AsType[*ports.ConnectError](err)
	return ok && failure.Failure == kind
}

func (r *route) forSSH(to ports.Destination) openssh.Route {
	found := openssh.Route{Destination: to, Settings: r.Settings}
	for hop := r.via; hop != nil; hop = hop.via {
		found.Jumps = append(found.Jumps, hop.Settings)
	}
	return found
}
