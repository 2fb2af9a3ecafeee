package openssh

import (
	"cmp"
	"context"
	"io"
	"os"

	"github.com/creack/pty"
	"golang.org/x/term"

	"homeboy/adapters/internal/shellrun"
	"homeboy/ports"
)

// RunOnTerminal implements ports.Terminals.
func (h *host) RunOnTerminal(ctx context.Context, script ports.TerminalScript) (int, error) {
	start := func(size shellrun.Size) (shellrun.TerminalShell, error) {
		return inTurn(ctx, h, func() (shellrun.TerminalShell, error) { return h.startOnTerminal(ctx, size) })
	}
	return h.login.Attach(ctx, h, func() (int, error) { return shellrun.Attach(ctx, script, start) })
}

// startOnTerminal gives the master a terminal here, from which it takes the size and modes of the server's.
func (h *host) startOnTerminal(ctx context.Context, size shellrun.Size) (shellrun.TerminalShell, error) {
	near, far, err := pty.Open()
	if err != nil {
		return nil, err
	}
	defer closeAll(far)
	shell := terminalShell{terminal: near}
	shell.setSize(size)
	request := sessionRequest{Terminal: 1, TerminalType: cmp.Or(h.dialer.tools.Station.Getenv("TERM"), "xterm"), Command: h.login.Command(shellrun.TerminalBootstrap)}
	if shell.command, err = h.start(ctx, h.first.dropbear, request, far, far, far); err != nil {
		closeAll(near)
		return nil, err
	}
	// The modes have been sent, and from now on only the server's terminal may act on keys.
	if _, err := term.MakeRaw(int(far.Fd())); err != nil {
		shell.Close()
		return nil, err
	}
	return shell, nil
}

// terminalShell implements shellrun.TerminalShell.
type terminalShell struct {
	*command
	terminal *os.File
}

func (t terminalShell) Stdin() io.WriteCloser { return t.terminal }

func (t terminalShell) Stdout() io.Reader { return t.terminal }

func (t terminalShell) Resize(size shellrun.Size) {
	t.setSize(size)
	tellResize(t.master.pid)
}

func (t terminalShell) setSize(size shellrun.Size) {
	_ = pty.Setsize(t.terminal, &pty.Winsize{Cols: size.Columns, Rows: size.Rows}) // It fails only once closed.
}

func (t terminalShell) Close() {
	t.control.close()
	closeAll(t.terminal)
}
