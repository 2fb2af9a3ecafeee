//go:build unix

package process

import (
	"os"
	"os/exec"
	"syscall"
)

// stopOnCancel makes cancelling ask the program to end, and returns a function
// that kills whatever it leaves behind.
//
// At a terminal the program stays in our process group: only there can it
// prompt, and Ctrl-C reaches all of its children anyway.
func stopOnCancel(cmd *exec.Cmd) (sweep func()) {
	if hasTerminal() {
		cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
		return func() {}
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGTERM) }
	return func() {
		if cmd.Process != nil {
			_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
		}
	}
}

func hasTerminal() bool {
	terminal, err := os.Open("/dev/tty")
	if err != nil {
		return false
	}
	_ = terminal.Close()
	return true
}

func detached() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }
