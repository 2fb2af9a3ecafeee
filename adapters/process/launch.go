package process

import (
	"context"

	"homeboy/ports"
)

// Launch implements ports.Launcher. The program starts in the home folder, so
// that it does not keep the working folder busy.
func (r *Runner) Launch(args ...string) error {
	cmd, err := r.prepare(context.Background(), ports.Process{Args: args, Dir: r.station.Home})
	if err != nil {
		return err
	}
	cmd.SysProcAttr = detached()
	if err := cmd.Start(); err != nil {
		return err
	}
	go func() { _ = cmd.Wait() }() // A long run would otherwise keep a zombie.
	return nil
}
