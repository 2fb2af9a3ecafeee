package openssh

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"sync"
	"time"

	"golang.org/x/crypto/ssh"
)

// The messages of a control socket, from OpenSSH's PROTOCOL.mux.
const (
	muxVersion      = 4
	muxHello        = 0x00000001
	muxNewSession   = 0x10000002
	muxAliveCheck   = 0x10000004
	muxNewForward   = 0x10000008
	muxDenied       = 0x80000002
	muxFailure      = 0x80000003
	muxExit         = 0x80000004
	muxAlive        = 0x80000005
	muxOpened       = 0x80000006
	muxNoTerminal   = 0x80000008
	muxLongest      = 256 << 10
	muxNoEscapeChar = 0xffffffff
)

// answerTime bounds a question that a master answers by itself.
const answerTime = 10 * time.Second

var errRefused = errors.New("the server refused")

// master is an ssh that has logged in, and opens sessions for whoever asks at its socket.
type master struct {
	socket, address string
	pid             int
	dropbear        bool

	// watch stays open, which keeps a user's master from leaving as idle.
	mu    sync.Mutex
	watch *control
}

func (d *Dialer) attach(ctx context.Context, socket string, to Route) (*master, error) {
	m := &master{socket: socket, address: to.Settings.Address()}
	var err error
	if m.watch, err = m.dial(ctx); err != nil {
		return nil, err
	}
	context.AfterFunc(d.life, m.watch.close)
	if m.pid, err = m.ping(); err != nil {
		return nil, err
	}
	return m, nil
}

func (m *master) ping() (pid int, err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	_ = m.watch.SetDeadline(time.Now().Add(answerTime))
	_ = m.watch.send(struct{ Kind, ID uint32 }{Kind: muxAliveCheck}) // If this fails, so does the reading.
	kind, body, err := m.watch.receive()
	if err != nil || kind != muxAlive || len(body) < 4 {
		m.watch.close()
		return 0, fmt.Errorf("the link to %s was lost: ssh has ended", m.address)
	}
	return int(binary.BigEndian.Uint32(body)), nil
}

// lost says that the link has ended, or returns nil while it is up.
func (m *master) lost() error {
	_, err := m.ping()
	return err
}

// open asks for a channel that the master joins to the files. Closing the result closes the channel.
func (m *master) open(ctx context.Context, request any, files ...*os.File) (*control, error) {
	c, err := m.dial(ctx)
	if err != nil {
		return nil, err
	}
	defer context.AfterFunc(ctx, c.close)()
	err = c.send(request)
	for _, file := range files {
		err = errors.Join(err, sendFile(c.UnixConn, file))
	}
	if err == nil {
		err = c.awaitOpened()
	}
	if err != nil {
		c.close()
		return nil, err
	}
	return c, nil
}

func (m *master) dial(ctx context.Context) (*control, error) {
	conn, err := new(net.Dialer).DialUnix(ctx, "unix", nil, &net.UnixAddr{Name: m.socket, Net: "unix"})
	if err != nil {
		return nil, err
	}
	c := &control{conn}
	_ = c.SetDeadline(time.Now().Add(answerTime))
	_ = c.send(struct{ Kind, Version uint32 }{muxHello, muxVersion}) // If this fails, so does the reading.
	if kind, _, err := c.receive(); err != nil || kind != muxHello {
		c.close()
		return nil, fmt.Errorf("no ssh answers at %s", m.socket)
	}
	return c, c.SetDeadline(time.Time{})
}

// control is one connection to a master's socket.
type control struct{ *net.UnixConn }

func (c *control) send(message any) error {
	_, err := c.Write(ssh.Marshal(struct{ Packet []byte }{ssh.Marshal(message)}))
	return err
}

// receive returns a message's kind, and what follows the number that each starts with.
func (c *control) receive() (kind uint32, body []byte, err error) {
	var head struct{ Length, Kind, ID uint32 }
	if err := binary.Read(c, binary.BigEndian, &head); err != nil {
		return 0, nil, err
	}
	if head.Length < 8 || head.Length > muxLongest {
		return 0, nil, errors.New("ssh sent a message that cannot be read")
	}
	body = make([]byte, head.Length-8)
	_, err = io.ReadFull(c, body)
	return head.Kind, body, err
}

func (c *control) awaitOpened() error {
	switch kind, _, err := c.receive(); {
	case err != nil, kind == muxOpened:
		return err
	case kind == muxFailure:
		return errRefused
	case kind == muxDenied:
		return errors.New("your ControlMaster was not allowed to share its connection")
	default:
		return fmt.Errorf("ssh sent the unknown message %#x", kind)
	}
}

// awaitExit returns the command's status as soon as the server has told it.
func (c *control) awaitExit() (status int, told bool) {
	for {
		kind, body, err := c.receive()
		if err != nil || kind == muxNoTerminal {
			c.close()
			return 0, false
		}
		if kind == muxExit && len(body) >= 4 {
			return int(binary.BigEndian.Uint32(body)), true
		}
	}
}

func (c *control) close() { _ = c.Close() }

// sessionRequest asks for a command. Its three streams follow it.
type sessionRequest struct {
	Kind, ID                        uint32
	Reserved                        string
	Terminal, X11, Agent, Subsystem uint32
	Escape                          uint32
	TerminalType, Command           string
	Env                             []byte `ssh:"rest"`
}

// forwardRequest asks for a connection from the server. Its two streams follow it.
type forwardRequest struct {
	Kind, ID       uint32
	Reserved, Host string
	Port           uint32
}
