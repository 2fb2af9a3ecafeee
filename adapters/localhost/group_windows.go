package localhost

import (
	"errors"
	"os"
	"syscall"

	"homeboy/adapters/internal/shellrun"
)

// detached keeps a console's Ctrl-C from the shell.
func detached() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

// signalGroup can only kill, so TERM is left to the end of the script's input.
func signalGroup(leader *os.Process, signal shellrun.Signal) error {
	if signal != shellrun.Kill {
		return nil
	}
	if err := leader.Kill(); !errors.Is(err, os.ErrProcessDone) && !errors.Is(err, syscall.EINVAL) {
		return err
	}
	return nil
}
