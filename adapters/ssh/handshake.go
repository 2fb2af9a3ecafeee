package ssh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"

	"golang.org/x/crypto/ssh"

	"homeboy/adapters/ssh/internal/agentlink"
	"homeboy/adapters/ssh/internal/hostkeys"
	"homeboy/adapters/ssh/internal/identity"
	"homeboy/ports"
)

// proxyPatience is how many times longer a ProxyCommand may take, since it may have a person sign in.
const proxyPatience = 30

// attempt makes one try. A *ports.ConnectError means that another would not help.
func (d *Dialer) attempt(ctx context.Context, to *route, jump *host) (*host, error) {
	known, err := d.hostKeys.Lookup(ctx, to.Settings)
	if err != nil {
		return nil, err
	}
	if err := known.Pin(to.hostKeys); err != nil {
		return nil, err
	}
	// Prompts and passphrases are shared with other connections, so they get the
	// caller's context and not this try's.
	usual := d.timing.Connect
	if to.ProxyCommand != "" {
		usual *= proxyPatience
	}
	timed, clock := startCountdown(ctx, cmp.Or(to.ConnectTimeout, usual))
	defer clock.stop()
	login := d.keyring.Login(to.Settings, clock.pause)
	config, err := clientConfig(ctx, to, known, login, clock)
	if err != nil {
		return nil, misconfigured(ctx, err)
	}

	link, err := d.openLink(timed, to, jump)
	if err != nil {
		return nil, cmp.Or(context.Cause(timed), err)
	}
	spare := context.AfterFunc(timed, func() { link.end(context.Cause(timed)) })
	conn, channels, requests, err := ssh.NewClientConn(link, to.Address(), config)
	if !spare() {
		return nil, cmp.Or(context.Cause(timed), err)
	}
	if err != nil {
		return nil, explain(err, link, login)
	}
	return d.adopt(to, link, ssh.NewClient(conn, channels, requests)), nil
}

func clientConfig(ctx context.Context, to *route, known *hostkeys.Known, login *identity.Login, clock *countdown) (*ssh.ClientConfig, error) {
	algorithms, err := chooseAlgorithms(to.Settings)
	return &ssh.ClientConfig{
		Config:            ssh.Config{KeyExchanges: algorithms.KeyExchanges, Ciphers: algorithms.Ciphers, MACs: algorithms.MACs},
		User:              to.User,
		HostKeyAlgorithms: known.Prefer(algorithms.HostKeys),
		HostKeyCallback: func(_ string, _ net.Addr, key ssh.PublicKey) error {
			defer clock.pause()()
			return known.Check(ctx, key)
		},
		AuthCallback: func(state *ssh.ClientAuthContext) (ssh.AuthMethod, error) {
			return login.Next(ctx, state.AllowedMethods), nil
		},
	}, err
}

// explain sorts a failed handshake into those worth another try and the rest.
func explain(err error, link *link, login *identity.Login) error {
	if _, ok := errors.AsType[*ssh.AlgorithmNegotiationError](err); ok {
		return &ports.ConnectError{Failure: ports.Misconfigured, Err: err, Hints: []string{
			"Allow one of the server's algorithms in ssh_config, with Ciphers, KexAlgorithms, MACs or HostKeyAlgorithms.",
		}}
	}
	if failure, ok := errors.AsType[*ports.ConnectError](err); ok && !login.Begun() {
		return failure
	}
	if broken := link.failure(); broken != nil {
		return fmt.Errorf("the handshake did not finish: %w", broken)
	}
	if login.Begun() {
		return login.Refusal()
	}
	return err
}

// adopt makes a host of a connection, and looks after it until the dialer closes.
func (d *Dialer) adopt(to *route, link *link, client *ssh.Client) *host {
	connected := &host{
		login: &to.login, dialer: d, route: to, link: link, client: client,
		freed: make(chan struct{}, 1), warm: make(chan (<-chan opening), 1),
	}
	if connected.serverIs("dropbear") {
		connected.pool = newPool(connected)
	}
	if to.ForwardedAgent != "" {
		err := agentlink.Forward(d.life, client, to.ForwardedAgent)
		if connected.forwardsAgent = err == nil; err != nil {
			d.reporter.Warn(fmt.Sprintf("no agent is forwarded to %s: %v", to.HostName, err))
		}
	}
	interval, count := d.timing.AliveInterval, d.timing.AliveCount
	if to.AliveInterval > 0 {
		interval, count = to.AliveInterval, cmp.Or(to.AliveCount, count)
	}
	d.open.Go(func() { connected.keepAlive(d.life, interval, count) })
	return connected
}
