// Package ssh runs scripts on servers, over one connection to each but Dropbear.
package ssh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"homeboy/adapters/ssh/internal/hostkeys"
	"homeboy/adapters/ssh/internal/identity"
	"homeboy/adapters/ssh/internal/memo"
	"homeboy/adapters/ssh/internal/sshconfig"
	"homeboy/ports"
)

// Timing holds the limits that apply where ssh_config sets none.
type Timing struct {
	// Connect bounds one try, from name lookup to the end of authentication.
	Connect time.Duration
	// Waits has the pause before each further try.
	Waits []time.Duration
	// A link ends when AliveCount keepalives in a row, AliveInterval apart, go unanswered.
	AliveInterval time.Duration
	AliveCount    int
}

// StandardTiming returns the limits that the manual states.
func StandardTiming() Timing {
	return Timing{
		Connect: 10 * time.Second, Waits: []time.Duration{2 * time.Second, 5 * time.Second},
		AliveInterval: 15 * time.Second, AliveCount: 3,
	}
}

// Dialer is the built-in client. It implements ports.Dialer.
type Dialer struct {
	timing    Timing
	processes ports.Processes
	reporter  ports.Reporter
	config    *sshconfig.Resolver
	hostKeys  *hostkeys.Store
	keyring   *identity.Keyring
	// terminalType is the TERM of interactive sessions.
	terminalType string

	hosts memo.Map[string, *host]
	// life ends every connection and proxy, and open counts them.
	life context.Context
	open sync.WaitGroup
}

// NewDialer returns a dialer, and the function that closes its connections.
func NewDialer(
	station ports.Workstation, timing Timing, processes ports.Processes,
	secrets ports.Secrets, prompter ports.Prompter, reporter ports.Reporter,
) (*Dialer, func()) {
	life, end := context.WithCancel(context.Background())
	d := &Dialer{
		timing: timing, processes: processes, reporter: reporter, life: life,
		config:   sshconfig.NewResolver(station, processes),
		hostKeys: hostkeys.NewStore(prompter, reporter),
		keyring:  identity.NewKeyring(secrets, prompter, reporter),

		terminalType: cmp.Or(station.Getenv("TERM"), "xterm"),
	}
	d.hosts.Stale = func(h *host) bool { return h.link.ended() }
	return d, func() {
		end()
		d.open.Wait()
	}
}

// Dial implements ports.Dialer.
func (d *Dialer) Dial(ctx context.Context, to ports.Destination) (ports.Host, error) {
	route, err := d.routeTo(ctx, to)
	if err != nil {
		return nil, misconfigured(ctx, err)
	}
	needs := route.needs(ctx)
	if what := named(needs, sshconfig.Safety); what != "" {
		return nil, cannotApply(to, what, "the built-in client was asked for", `Remove the server's "transport": "builtin", or take that option out of ssh_config.`)
	}
	if what := named(needs, sshconfig.Effect); what != "" {
		d.reporter.Warn(fmt.Sprintf("the built-in client goes on to %s without %s", to.Host, what))
	}
	return d.ready(ctx, route)
}

// ready returns a route's host, with a shell on its way.
func (d *Dialer) ready(ctx context.Context, route *route) (ports.Host, error) {
	reached, err := d.reach(ctx, route)
	if err != nil {
		return nil, err
	}
	reached.warmUp()
	return reached, nil
}

// Redirects implements ports.Dialer.
func (d *Dialer) Redirects(ctx context.Context, to ports.Destination) (bool, error) {
	redirected, err := d.config.Redirects(ctx, targetOf(to))
	if err != nil {
		return false, misconfigured(ctx, err)
	}
	return redirected, nil
}

func misconfigured(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return &ports.ConnectError{Failure: ports.Misconfigured, Err: err, Hints: []string{
		"Check the server's host and user, and your ssh_config. HOMEBOY_SSH_CONFIG names a file to use in its place.",
	}}
}

// reach returns the one connection of a route.
func (d *Dialer) reach(ctx context.Context, to *route) (*host, error) {
	return d.hosts.Get(ctx, to.key(), func() (*host, error) { return d.connect(ctx, to) })
}

// connect makes a new connection, trying again where that could help.
func (d *Dialer) connect(ctx context.Context, to *route) (*host, error) {
	for try := 0; ; try++ {
		jump, err := d.reachJump(ctx, to)
		if err != nil {
			return nil, err
		}
		connected, err := d.attempt(ctx, to, jump)
		if _, final := errors.AsType[*ports.ConnectError](err); err == nil || final {
			return connected, err
		}
		if try == len(d.timing.Waits) {
			return nil, &ports.ConnectError{
				Failure: ports.Unreachable,
				Err:     fmt.Errorf("%s was not reached in %d tries: %w", to.Address(), try+1, err),
				Hints:   []string{"Check the host and port, and that the server is up and lets this machine in."},
			}
		}
		if err := sleep(ctx, d.timing.Waits[try]); err != nil {
			return nil, err
		}
	}
}

// reachJump returns the route's jump host, if it has one. The jump host has had
// its own tries, so its failure is final.
func (d *Dialer) reachJump(ctx context.Context, to *route) (*host, error) {
	if to.via == nil {
		return nil, nil
	}
	jump, err := d.reach(ctx, to.via)
	if failure, ok := errors.AsType[*ports.ConnectError](err); ok {
		return nil, &ports.ConnectError{Failure: failure.Failure, Err: fmt.Errorf("jump host: %w", failure.Err), Hints: failure.Hints}
	}
	return jump, err
}

func sleep(ctx context.Context, span time.Duration) error {
	select {
	case <-time.After(span):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
