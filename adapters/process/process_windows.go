package process

import (
	"os/exec"
	"syscall"
)

// stopOnCancel keeps the default, which kills the program at once.
func stopOnCancel(*exec.Cmd) (sweep func()) { return func() {} }

func detached() *syscall.SysProcAttr {
	const createNoWindow = 0x08000000
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP | createNoWindow}
}
