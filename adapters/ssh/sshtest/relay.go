//go:build unix

package sshtest

import (
	"errors"
	"net"
	"net/netip"
	"os/exec"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// Relay stands between clients and a server, on a port of 127.0.0.1.
type Relay struct {
	Host string
	Port int

	tb          testing.TB
	serve       func(*net.TCPConn) (*exec.Cmd, error)
	running     sync.WaitGroup
	connections atomic.Int32
	sent        atomic.Int64
	cutAfter    atomic.Int64
	latency     atomic.Int64
	silent      atomic.Bool

	mu    sync.Mutex
	conns []net.Conn
}

func newRelay(tb testing.TB, serve func(*net.TCPConn) (*exec.Cmd, error)) *Relay {
	tb.Helper()
	listener, err := listen()
	check(tb, err)
	r := &Relay{Host: "127.0.0.1", Port: int(address(listener).Port()), tb: tb, serve: serve}
	accepting := make(chan struct{})
	go func() {
		defer close(accepting)
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			r.connect(client)
		}
	}()
	tb.Cleanup(func() {
		_ = listener.Close()
		<-accepting
		r.Cut()
		r.running.Wait()
	})
	return r
}

// Connections counts the connections so far, ended ones too.
func (r *Relay) Connections() int { return int(r.connections.Load()) }

// Sent counts the bytes that clients have sent, over all connections.
func (r *Relay) Sent() int64 { return r.sent.Load() }

// CutAfter makes each later connection drop once its client has sent that many
// bytes, the handshake included. Zero turns this off.
func (r *Relay) CutAfter(bytes int64) { r.cutAfter.Store(bytes) }

// Delay makes a round trip take that much longer on each later connection.
func (r *Relay) Delay(roundTrip time.Duration) { r.latency.Store(int64(roundTrip)) }

// Cut drops the connections that are open.
func (r *Relay) Cut() {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, conn := range r.conns {
		_ = conn.Close()
	}
	r.conns = nil
}

// Silence makes the relay accept connections and keep them, but pass nothing
// either way, not even a close. A connection that has lost bytes stays broken.
func (r *Relay) Silence(silent bool) { r.silent.Store(silent) }

func (r *Relay) connect(client net.Conn) {
	r.connections.Add(1)
	near, far, err := connectedPair()
	var sshd *exec.Cmd
	if err == nil {
		sshd, err = r.serve(far)
		_ = far.Close()
	}
	if err != nil {
		r.tb.Errorf("cannot start sshd: %v", errors.Join(err, client.Close()))
		return
	}
	r.mu.Lock()
	r.conns = append(r.conns, client, near)
	r.mu.Unlock()
	limit := r.cutAfter.Load()
	oneWay := time.Duration(r.latency.Load()) / 2
	r.running.Go(func() { r.carry(near, client, oneWay, limit, &r.sent) })
	r.running.Go(func() { r.carry(client, near, oneWay, 0, new(atomic.Int64)) })
	r.running.Go(func() { _ = sshd.Wait() }) // It reports a dropped link as a failure.
}

// carry copies one direction until it ends, or limit bytes have passed.
func (r *Relay) carry(to, from net.Conn, delay time.Duration, limit int64, count *atomic.Int64) {
	send, flush := delayed(to, delay)
	buffer := make([]byte, 64<<10)
	for passed := int64(0); limit == 0 || passed < limit; {
		n, err := from.Read(buffer)
		if limit > 0 {
			n = min(n, int(limit-passed))
		}
		passed += int64(n)
		count.Add(int64(n))
		if !r.silent.Load() && n > 0 {
			send(buffer[:n])
		}
		if err != nil {
			break
		}
	}
	flush()
	if !r.silent.Load() {
		_, _ = to.Close(), from.Close()
	}
}

func listen() (*net.TCPListener, error) {
	return net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
}

func address(listener *net.TCPListener) netip.AddrPort {
	return netip.MustParseAddrPort(listener.Addr().String())
}

// connectedPair returns both ends of a TCP connection, which is what sshd expects.
func connectedPair() (near, far *net.TCPConn, err error) {
	listener, err := listen()
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = listener.Close() }()
	if near, err = net.DialTCP("tcp", nil, net.TCPAddrFromAddrPort(address(listener))); err != nil {
		return nil, nil, err
	}
	far, err = listener.AcceptTCP()
	return near, far, err
}
