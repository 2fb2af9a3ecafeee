package process

import (
	"cmp"
	"context"
	"os/exec"
	"syscall"

	"homeboy/ports"
)

// shellCommand writes the command line itself, since cmd does not undo Go's quoting of arguments.
func shellCommand(ctx context.Context, station ports.Workstation, line string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, cmp.Or(station.Getenv("ComSpec"), "cmd.exe"))
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /S /C "` + line + `"`}
	return cmd
}

// stopOnCancel keeps the default, which kills the program at once.
func stopOnCancel(*exec.Cmd) (sweep func()) { return func() {} }

func detached() *syscall.SysProcAttr {
	const createNoWindow = 0x08000000
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP | createNoWindow}
}
