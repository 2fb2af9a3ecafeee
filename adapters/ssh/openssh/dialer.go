// Package openssh reaches servers through the user's own ssh.
//
// ssh makes the connection, as a ControlMaster, and so decides whom to trust and
// how to log in. Sessions are then asked for at its control socket.
package openssh

import (
	"context"
	"errors"
	"sync"
	"time"

	"homeboy/adapters/ssh/internal/hostkeys"
	"homeboy/adapters/ssh/internal/memo"
	"homeboy/adapters/ssh/internal/sshconfig"
	"homeboy/ports"
)

// Tools is what this adapter shares with the built-in client.
type Tools struct {
	Station   ports.Workstation
	Processes ports.Processes
	Secrets   ports.Secrets
	Prompter  ports.Prompter
	Reporter  ports.Reporter
	HostKeys  *hostkeys.Store

	// These limits apply where ssh_config sets none. Waits has the pause before each further try.
	Connect, AliveInterval time.Duration
	Waits                  []time.Duration
}

// Route is a destination with what ssh_config says about the way there.
type Route struct {
	ports.Destination
	Settings sshconfig.Settings
	Jumps    []sshconfig.Settings
	// SecondTry means that the built-in client's login has failed, so no password
	// is sent again and nobody is asked anything again.
	SecondTry bool
}

// Dialer keeps one connection for each destination. It is safe for parallel use.
type Dialer struct {
	tools Tools
	hosts memo.Map[ports.Destination, *host]
	// typed holds what a person has answered, so that they are asked once.
	typed memo.Map[question, ports.Secret]
	// life ends every master, and open counts them.
	life context.Context
	open sync.WaitGroup
}

// NewDialer returns a dialer, and the function that closes its connections.
func NewDialer(tools Tools) (*Dialer, func()) {
	life, end := context.WithCancel(context.Background())
	d := &Dialer{tools: tools, life: life}
	d.hosts.Stale = func(h *host) bool { return h.first.lost() != nil }
	return d, func() {
		end()
		d.open.Wait()
	}
}

// Dial returns a host as ports.Dialer promises.
func (d *Dialer) Dial(ctx context.Context, to Route) (ports.Host, error) {
	reached, err := d.hosts.Get(ctx, to.Destination, func() (*host, error) {
		if live := d.usersMaster(ctx, to); live != nil {
			return newHost(d, to, live), nil
		}
		own, err := d.connect(ctx, to)
		if err != nil {
			return nil, err
		}
		return newHost(d, to, own), nil
	})
	if err != nil {
		return nil, err
	}
	return reached, nil
}

// usersMaster returns the user's own ControlMaster if it is live. It does not
// tell which host key it was shown, so it is of no use to a server with pins.
func (d *Dialer) usersMaster(ctx context.Context, to Route) *master {
	if to.Settings.ControlPath == "" || to.HostKeys != "" {
		return nil
	}
	live, _ := d.attach(ctx, to.Settings.ControlPath, to) // A dead socket means a new connection, as to ssh.
	return live
}

// connect starts a master of our own, trying again where that could help.
func (d *Dialer) connect(ctx context.Context, to Route) (*master, error) {
	for try := 0; ; try++ {
		started, err := d.login(ctx, to)
		failure, ok := errors.AsType[*ports.ConnectError](err)
		if !ok || failure.Failure != ports.Unreachable || try == len(d.tools.Waits) {
			return started, err
		}
		select {
		case <-time.After(d.tools.Waits[try]):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}
