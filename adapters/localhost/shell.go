package localhost

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"slices"

	"homeboy/adapters/internal/exitstatus"
	"homeboy/adapters/internal/posixsh"
	"homeboy/adapters/internal/shellrun"
	"homeboy/ports"
)

// shell is a local sh. Only this process holds the far end of its input, so the
// input ends when this process does, however it dies.
type shell struct {
	command               *exec.Cmd
	stdin, stdout, stderr *os.File
}

func startShell(station ports.Workstation) (*shell, error) {
	command, err := shellCommand(station, shellrun.Bootstrap)
	if err != nil {
		return nil, err
	}
	childIn, stdin, inErr := os.Pipe()
	stdout, childOut, outErr := os.Pipe()
	stderr, childErr, errErr := os.Pipe()
	defer closeAll(childIn, childOut, childErr)

	command.Stdin, command.Stdout, command.Stderr = childIn, childOut, childErr
	command.SysProcAttr = detached()

	started := &shell{command: command, stdin: stdin, stdout: stdout, stderr: stderr}
	err = errors.Join(inErr, outErr, errErr)
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		started.Close()
		return nil, err
	}
	return started, nil
}

func shellCommand(station ports.Workstation, bootstrap string) (*exec.Cmd, error) {
	// The script is stopped by signals to its group, never by a context.
	command, err := posixsh.Command(context.Background(), bootstrap, append(slices.Clone(station.Env), "HOME="+station.Home, "PWD="+station.Home))
	if err != nil {
		return nil, err
	}
	command.Dir = station.Home
	return command, nil
}

func (s *shell) Stdin() io.WriteCloser { return s.stdin }

func (s *shell) Stdout() io.Reader { return endsOnClose{s.stdout} }

func (s *shell) Stderr() io.Reader { return endsOnClose{s.stderr} }

func (s *shell) Wait() (int, error) {
	if err := s.command.Wait(); s.command.ProcessState == nil {
		return 0, err
	}
	return exitstatus.Of(s.command.ProcessState), nil
}

func (s *shell) Signal(_ context.Context, _ int, signal shellrun.Signal) error {
	return signalGroup(s.command.Process, signal)
}

// Sync has nothing to wait for: a pipe holds no output in transit.
func (s *shell) Sync() {}

func (s *shell) Close() { closeAll(s.stdin, s.stdout, s.stderr) }

func closeAll(files ...*os.File) {
	for _, file := range files {
		_ = file.Close()
	}
}

// endsOnClose reads a pipe, and takes our own closing of it for its end.
type endsOnClose struct{ pipe *os.File }

func (e endsOnClose) Read(buffer []byte) (int, error) {
	n, err := e.pipe.Read(buffer)
	if errors.Is(err, os.ErrClosed) {
		return n, io.EOF
	}
	return n, err
}
