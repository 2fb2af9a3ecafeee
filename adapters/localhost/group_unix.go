//go:build unix

package localhost

import (
	"errors"
	"os"
	"syscall"

	"homeboy/adapters/internal/shellrun"
)

// detached gives the shell a session of its own, as sshd does. A terminal's
// Ctrl-C then reaches only Homeboy, and a prompt on /dev/tty fails at once.
func detached() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }

func signalGroup(leader *os.Process, signal shellrun.Signal) error {
	number := syscall.SIGTERM
	if signal == shellrun.Kill {
		number = syscall.SIGKILL
	}
	if err := syscall.Kill(-leader.Pid, number); !errors.Is(err, syscall.ESRCH) {
		return err
	}
	return nil
}
