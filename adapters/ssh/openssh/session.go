package openssh

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"errors"
	"io"
	"os"
	"strconv"
	"sync/atomic"

	"homeboy/adapters/internal/shellrun"
	"homeboy/ports"
)

//go:embed parent.sh
var parentScript string

// leaderMarker starts the line on which parentScript gives its process id.
const leaderMarker = "homeboy-leader-"

// session is a waiting sh on the server. It implements shellrun.Shell.
type session struct {
	*command
	host                  *host
	stdin, stdout, stderr *os.File
	// leader is the id of the script's process group, and opening the output that came before it was known.
	leader  atomic.Int64
	opening []byte
}

func (h *host) startShell(ctx context.Context, alone bool) (*session, error) {
	farIn, stdin, inErr := os.Pipe()
	stdout, farOut, outErr := os.Pipe()
	stderr, farErr, errErr := os.Pipe()
	defer closeAll(farIn, farOut, farErr)
	s := &session{host: h, stdin: stdin, stdout: stdout, stderr: stderr}
	err := errors.Join(inErr, outErr, errErr)
	if err == nil {
		s.command, err = h.start(ctx, alone, sessionRequest{Command: h.login.Command(shellrun.Bootstrap)}, farIn, farOut, farErr)
	}
	if err != nil {
		closeAll(stdin, stdout, stderr)
		return nil, err
	}
	// It fails only if the shell has gone, which running a script reports.
	_, _ = stdin.Write(append(shellrun.OwnGroup(), shellrun.Prelude(parentScript)...))
	return s, nil
}

func (s *session) Stdin() io.WriteCloser { return s.stdin }

func (s *session) Stdout() io.Reader { return output{s, s.stdout} }

func (s *session) Stderr() io.Reader { return output{s, s.stderr} }

// Signal runs kill in another session, or on another connection if the server allows no more on this one.
func (s *session) Signal(ctx context.Context, pid int, signal shellrun.Signal) error {
	killer, err := s.host.startShell(ctx, s.master.dropbear)
	if errors.Is(err, errRefused) {
		killer, err = inTurn(ctx, s.host, func() (*session, error) { return s.host.startShell(ctx, true) })
	}
	if err != nil {
		return err
	}
	// Closing is how this script is given up: stopping it would need yet another.
	defer context.AfterFunc(ctx, killer.Close)()
	_, err = shellrun.Run(context.WithoutCancel(ctx), killer, ports.Script{Text: shellrun.SignalScript(signal, cmp.Or(int(s.leader.Load()), pid))})
	return err
}

// Sync takes a round trip: asking for a session does, whatever the answer.
func (s *session) Sync() {
	if probe, err := s.host.startShell(s.host.dialer.life, s.master.dropbear); err == nil {
		closeAll(probe.stdin)
		_, _ = probe.Wait()
		probe.Close()
	}
}

func (s *session) Close() {
	s.control.close()
	closeAll(s.stdin, s.stdout, s.stderr)
}

func (s *session) lookForLeader(data []byte) {
	s.opening = append(s.opening, data...)
	for {
		line, rest, whole := bytes.Cut(s.opening, []byte("\n"))
		if !whole {
			return
		}
		s.opening = rest
		if _, number, found := bytes.Cut(line, []byte(leaderMarker)); found {
			if pid, err := strconv.Atoi(string(number)); err == nil && pid > 1 {
				s.leader.Store(int64(pid))
				return
			}
		}
	}
}

// output tells a stream that has ended from one whose link has.
type output struct {
	session *session
	pipe    *os.File
}

func (o output) Read(buffer []byte) (int, error) {
	n, err := o.pipe.Read(buffer)
	if o.pipe == o.session.stdout && o.session.leader.Load() == 0 {
		o.session.lookForLeader(buffer[:n])
	}
	if err != nil {
		return n, cmp.Or(o.session.master.lost(), io.EOF)
	}
	return n, nil
}
