package localhost

import (
	"context"
	"fmt"
	"io"
	"os"
	"syscall"

	"github.com/creack/pty"

	"homeboy/adapters/internal/shellrun"
	"homeboy/ports"
)

// RunOnTerminal implements ports.Terminals. The script gets a terminal of its
// own, as under sshd, so that Ctrl-C and Ctrl-Z never reach Homeboy.
func (h *Host) RunOnTerminal(ctx context.Context, script ports.TerminalScript) (int, error) {
	return shellrun.Attach(ctx, script, func(size shellrun.Size) (shellrun.TerminalShell, error) {
		command, err := shellCommand(h.station, shellrun.TerminalBootstrap)
		if err != nil {
			return nil, err
		}
		terminal, err := pty.StartWithSize(command, &pty.Winsize{Cols: size.Columns, Rows: size.Rows})
		if err != nil {
			return nil, fmt.Errorf("cannot start sh on a terminal in %s: %w", h.station.Home, err)
		}
		return terminalShell{shell: &shell{command: command}, terminal: terminal}, nil
	})
}

// terminalShell implements shellrun.TerminalShell.
type terminalShell struct {
	shell    *shell
	terminal *os.File
}

func (t terminalShell) Stdin() io.WriteCloser { return t.terminal }

func (t terminalShell) Stdout() io.Reader { return t.terminal }

func (t terminalShell) Wait() (int, error) { return t.shell.Wait() }

func (t terminalShell) Resize(size shellrun.Size) {
	_ = pty.Setsize(t.terminal, &pty.Winsize{Cols: size.Columns, Rows: size.Rows}) // It fails only once closed.
}

// Close sends the hangup itself, since a read in progress keeps the terminal open.
func (t terminalShell) Close() {
	_ = t.shell.command.Process.Signal(syscall.SIGHUP) // It fails if the shell has ended.
	_ = t.terminal.Close()
}
