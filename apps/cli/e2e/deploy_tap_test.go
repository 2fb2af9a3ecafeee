//go:build unix

package e2e_test

import (
	"fmt"
	"io"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

// meter counts the bytes that go one way, and can act at an exact one.
type meter struct {
	mu         sync.Mutex
	passed, at int
	act        func()
}

// after restarts the count. Once that many bytes have passed, the rest waits for act.
func (m *meter) after(bytes int, act func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.passed, m.at, m.act = 0, bytes, act
}

func (m *meter) total() int {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.passed
}

// count says how many of some bytes may pass before an act that is due.
func (m *meter) count(bytes int) (int, func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	before, act := m.at-m.passed, m.act
	if m.passed += bytes; act == nil || before > bytes {
		return bytes, func() {}
	}
	m.act = nil
	return before, act
}

func (m *meter) carry(to io.WriteCloser, from io.Reader) {
	defer func() { _ = to.Close() }()
	buffer := make([]byte, 32<<10)
	for {
		n, err := from.Read(buffer)
		before, act := m.count(n)
		_, _ = to.Write(buffer[:before]) // The other direction notices a closed peer.
		act()
		if _, _ = to.Write(buffer[before:n]); err != nil {
			return
		}
	}
}

// tap meters what the client sends and receives.
type tap struct {
	sent, received meter
}

// newTap leads the shop's connections through a tap.
func (s *shop) newTap() *tap {
	listener, port := listenOnLoopback(s.t)
	tapped := &tap{}
	go func() {
		for client, err := listener.AcceptTCP(); err == nil; client, err = listener.AcceptTCP() {
			server, err := net.DialTCP("tcp", nil, &net.TCPAddr{IP: net.ParseIP(s.server.Host), Port: s.server.Port})
			if err != nil {
				_ = client.Close()
				continue
			}
			go tapped.sent.carry(server, client)
			go tapped.received.carry(client, server)
		}
	}()
	sshtest.Append(s.t, s.server.KnownHosts, fmt.Sprintf("[%s]:%d %s", s.server.Host, port, sshtest.Read(s.t, s.server.HostKey+".pub")))
	s.set("server", "web", record{"port": port})
	return tapped
}

func listenOnLoopback(t *testing.T) (*net.TCPListener, int) {
	t.Helper()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	return listener, int(netip.MustParseAddrPort(listener.Addr().String()).Port())
}

// writeProgram saves a shell script as a program. A child writes it, since a
// file that this process had open while another test forked could not be run.
func writeProgram(t *testing.T, path, script string) string {
	t.Helper()
	must(t, os.WriteFile(path+".text", []byte("#!/bin/sh\n"+script+"\n"), 0o644))
	newSandbox(t, "filesystem").shell(filepath.Dir(path), fmt.Sprintf("install -m 755 %[1]s.text %[1]s", filepath.Base(path)))
	return path
}

// plainTempDir has a path that any user can enter, and that needs no quoting.
func plainTempDir(t *testing.T) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "e2e") //nolint:usetesting // See above.
	must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	must(t, os.Chmod(dir, 0o755))
	return dir
}
