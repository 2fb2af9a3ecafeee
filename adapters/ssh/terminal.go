package ssh

import (
	"context"
	"fmt"

	"golang.org/x/crypto/ssh"

	"homeboy/adapters/internal/shellrun"
	"homeboy/ports"
)

// RunOnTerminal implements ports.Terminals.
func (h *host) RunOnTerminal(ctx context.Context, script ports.TerminalScript) (int, error) {
	return h.login.Attach(ctx, h, func() (int, error) { return h.attach(ctx, script) })
}

func (h *host) attach(ctx context.Context, script ports.TerminalScript) (int, error) {
	return shellrun.Attach(ctx, script, func(size shellrun.Size) (shellrun.TerminalShell, error) {
		h.dropWarm(ctx)
		return claim(ctx, h.begin(ctx, h.inTurn(func(ctx context.Context) (*session, error) {
			return h.start(ctx, func(s *session) error { return s.execOnTerminal(size) })
		})))
	})
}

func (s *session) execOnTerminal(size shellrun.Size) error {
	h := s.host
	// RFC 4254 section 6.2. The one mode is IUTF8, so that erasing takes a whole character.
	request := ssh.Marshal(struct {
		Term                         string
		Columns, Rows, Width, Height uint32
		Modes                        []byte
	}{Term: h.dialer.terminalType, Columns: uint32(size.Columns), Rows: uint32(size.Rows), Modes: []byte{ssh.IUTF8, 0, 0, 0, 1, 0}})
	if err := s.demand("pty-req", request, fmt.Sprintf("%s gives this user no terminal", h.route.HostName)); err != nil {
		return err
	}
	return s.exec(h.login.Command(shellrun.TerminalBootstrap))
}

// Resize implements shellrun.TerminalShell.
func (s *session) Resize(size shellrun.Size) {
	// It fails only if the session is ending.
	_, _ = s.channel.SendRequest("window-change", false, ssh.Marshal(struct{ Columns, Rows, Width, Height uint32 }{
		Columns: uint32(size.Columns), Rows: uint32(size.Rows),
	}))
}
