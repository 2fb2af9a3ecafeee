package openssh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/crypto/ssh"

	"homeboy/adapters/internal/shellrun"
	"homeboy/adapters/ssh/internal/wildcard"
	"homeboy/ports"
)

// A session that the server refuses is asked for again, after waits that double.
// So many refusals in a row, with no session of ours to explain them, mean that it allows none.
const (
	firstRefusalWait   = 5 * time.Millisecond
	longestRefusalWait = 2 * time.Second
	maxBareRefusals    = 9
)

// host implements ports.Host.
type host struct {
	dialer *Dialer
	to     Route
	first  *master
	login  shellrun.Login

	// sessions counts the open ones, and freed tells that one has ended.
	sessions atomic.Int32
	freed    chan struct{}

	// idle has the connections that can be had for one session alone. Dropbear may
	// drop a connection on which one command ends while another starts, and a full
	// server needs a second connection to stop a script.
	mu   sync.Mutex
	idle []*master
	// connecting admits one login at a time, since Dropbear refuses more than a few.
	connecting sync.Mutex
}

func newHost(dialer *Dialer, to Route, first *master) *host {
	h := &host{dialer: dialer, to: to, first: first, freed: make(chan struct{}, 1)}
	if first.dropbear {
		h.idle = []*master{first}
	}
	return h
}

// Run implements ports.Host.
func (h *host) Run(ctx context.Context, script ports.Script) (int, error) {
	return h.login.Run(ctx, func(ctx context.Context) (shellrun.Shell, error) {
		shell, err := inTurn(ctx, h, func() (*session, error) { return h.startShell(ctx, h.first.dropbear) })
		if err != nil {
			return nil, fmt.Errorf("%w: %w", ports.ErrNeverStarted, err)
		}
		return shell, nil
	}, script)
}

// inTurn calls open until the server has room.
func inTurn[T any](ctx context.Context, h *host, open func() (T, error)) (T, error) {
	for wait, bare := firstRefusalWait, 0; ; wait = min(2*wait, longestRefusalWait) {
		opened, err := open()
		if err == nil {
			return opened, nil
		}
		if bare++; h.sessions.Load() > 0 {
			bare = 0
		}
		if !errors.Is(err, errRefused) || bare == maxBareRefusals {
			return opened, fmt.Errorf("cannot open a session on %s: %w", h.first.address, err)
		}
		select {
		case <-h.freed:
			wait, bare = firstRefusalWait, 0
		case <-time.After(wait):
		case <-ctx.Done():
		}
	}
}

// command is a running command.
type command struct {
	master  *master
	control *control
	exited  chan struct{}
	status  int
	told    bool
}

// start runs a command on the files, on a connection to itself if alone is set.
func (h *host) start(ctx context.Context, alone bool, request sessionRequest, files ...*os.File) (*command, error) {
	m, err := h.take(ctx, alone)
	if err != nil {
		return nil, err
	}
	request.Kind, request.Escape, request.Env = muxNewSession, muxNoEscapeChar, h.sentEnv()
	if h.to.Settings.ForwardedAgent != "" {
		request.Agent = 1
	}
	control, err := m.open(ctx, request, files...)
	if err != nil {
		h.put(m, alone)
		return nil, cmp.Or(ctx.Err(), m.lost(), err)
	}
	h.sessions.Add(1)
	started := &command{master: m, control: control, exited: make(chan struct{})}
	go func() {
		started.status, started.told = control.awaitExit()
		h.put(m, alone && started.told)
		close(started.exited)
		h.sessions.Add(-1)
		select {
		case h.freed <- struct{}{}:
		default:
		}
	}()
	return started, nil
}

// Wait implements shellrun.Shell.
func (c *command) Wait() (int, error) {
	if <-c.exited; !c.told {
		return 0, cmp.Or(c.master.lost(), errors.New("the server closed the session without an exit status"))
	}
	return c.status, nil
}

func (h *host) take(ctx context.Context, alone bool) (*master, error) {
	if !alone || ctx.Err() != nil {
		return h.first, ctx.Err()
	}
	if idle := h.takeIdle(); idle != nil {
		return idle, nil
	}
	h.connecting.Lock()
	defer h.connecting.Unlock()
	if idle := h.takeIdle(); idle != nil {
		return idle, nil
	}
	return h.dialer.connect(ctx, h.to)
}

func (h *host) takeIdle() *master {
	h.mu.Lock()
	defer h.mu.Unlock()
	for len(h.idle) > 0 {
		next := h.idle[0]
		if h.idle = h.idle[1:]; next.lost() == nil {
			return next
		}
	}
	return nil
}

func (h *host) put(idle *master, alone bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if alone {
		h.idle = append(h.idle, idle)
	}
}

// sentEnv lists the variables of SendEnv. The master adds those of SetEnv.
func (h *host) sentEnv() (list []byte) {
	for _, pair := range h.dialer.tools.Station.Env {
		if name, _, _ := strings.Cut(pair, "="); wildcard.MatchList(h.to.Settings.SendEnv, name) {
			list = append(list, ssh.Marshal(struct{ Pair string }{pair})...)
		}
	}
	return list
}

// DialTCP implements ports.Network.
func (h *host) DialTCP(ctx context.Context, address string) (net.Conn, error) {
	name, port, err := net.SplitHostPort(address)
	number, portErr := strconv.ParseUint(port, 10, 16)
	if err := cmp.Or(err, portErr); err != nil {
		return nil, err
	}
	near, far, err := socketPair()
	if err != nil {
		return nil, err
	}
	defer closeAll(far)
	control, err := h.first.open(ctx, forwardRequest{Kind: muxNewForward, Host: name, Port: uint32(number)}, far, far)
	if err != nil {
		_ = near.Close()
		return nil, fmt.Errorf("%s did not connect to %s: %w", h.to.Settings.HostName, address, cmp.Or(ctx.Err(), h.first.lost(), err))
	}
	return forwarded{near, control}, nil
}

// forwarded is a connection that lasts as long as its control does.
type forwarded struct {
	net.Conn
	control *control
}

func (f forwarded) Close() error {
	defer f.control.close()
	return f.Conn.Close()
}

func closeAll(files ...*os.File) {
	for _, file := range files {
		_ = file.Close()
	}
}
