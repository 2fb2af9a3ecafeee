package ssh

import (
	"cmp"
	"context"
	"errors"
	"io"
	"sync"

	"golang.org/x/crypto/ssh"

	"homeboy/adapters/internal/shellrun"
	"homeboy/ports"
)

// maxDrops is how many sessions in a row a server may close before they start.
const maxDrops = 6

var errDropped = errors.New("the server closed it before it started")

// session is one channel with a waiting sh. It implements shellrun.Shell.
type session struct {
	host    *host
	channel ssh.Channel
	// writing orders writes and the end of input, which the library does not.
	writing sync.Mutex

	exited chan struct{}
	status int
	// untold is set if the channel closed with no exit status.
	untold bool
}

// open starts a shell, unless the server refuses another session.
func (h *host) open(ctx context.Context) (*session, error) {
	s, err := h.start(ctx, func(s *session) error { return s.exec(h.login.Command(shellrun.Bootstrap)) })
	if err == nil && (!h.serverIs("OpenSSH") || h.login.Wrapped()) {
		// It fails only if the shell has gone, which running a script reports.
		_, _ = s.Stdin().Write(shellrun.OwnGroup())
	}
	return s, err
}

// start opens a session, on which exec asks for a command. One that the server
// closes before then has been sent no script, which makes another try safe.
func (h *host) start(ctx context.Context, exec func(*session) error) (*session, error) {
	for try := 1; ; try++ {
		s, err := h.openChannel(ctx)
		if err != nil {
			return nil, err
		}
		if err := exec(s); !errors.Is(err, errDropped) || try == maxDrops {
			return s, err
		}
		if err := sleep(ctx, firstRefusalWait<<try); err != nil {
			return nil, err
		}
	}
}

func (h *host) openChannel(ctx context.Context) (*session, error) {
	if err := cmp.Or(ctx.Err(), h.lost()); err != nil {
		return nil, err
	}
	h, err := h.pool.take(ctx, h)
	if err != nil {
		return nil, err
	}
	channel, requests, err := h.client.OpenChannel("session", nil)
	if err != nil {
		h.pool.put(h)
		return nil, cmp.Or(h.lost(), err)
	}
	h.sessions.Add(1)
	s := &session{host: h, channel: channel, exited: make(chan struct{})}
	go s.follow(requests)
	if h.forwardsAgent {
		// If this fails, so does the next request.
		_, _ = channel.SendRequest("auth-agent-req@openssh.com", false, nil)
	}
	return s, nil
}

func (s *session) exec(command string) error {
	// Waiting costs nothing: OpenSSH takes no input until it has answered this.
	return s.demand("exec", ssh.Marshal(struct{ Command string }{command}), "the server runs no commands for this user")
}

// demand makes a request without which the session is of no use.
func (s *session) demand(request string, payload []byte, refusal string) error {
	accepted, err := s.channel.SendRequest(request, true, payload)
	if accepted {
		return nil
	}
	s.Close()
	if errors.Is(err, io.EOF) {
		err = errDropped
	}
	return cmp.Or(s.host.lost(), err, errors.New(refusal))
}

// follow reads the server's requests until the channel has closed.
func (s *session) follow(requests <-chan *ssh.Request) {
	defer s.host.release()
	for request := range requests {
		if status, ok := exitStatus(request); ok && !s.hasEnded() {
			s.status = status
			s.end()
		}
		_ = request.Reply(false, nil) // It fails only if the channel is closing.
	}
	if !s.hasEnded() {
		s.untold = true
		s.end()
	}
}

// end frees the connection first, so that the caller's next script finds it idle.
func (s *session) end() {
	s.host.pool.put(s.host)
	close(s.exited)
}

func exitStatus(request *ssh.Request) (int, bool) {
	var exit struct{ Status uint32 }
	var signal struct {
		Name string
		Rest []byte `ssh:"rest"`
	}
	switch {
	case request.Type == "exit-status" && ssh.Unmarshal(request.Payload, &exit) == nil:
		return int(exit.Status), true
	case request.Type == "exit-signal" && ssh.Unmarshal(request.Payload, &signal) == nil:
		// The signals of RFC 4254, by their numbers on Linux. Any other gives 255.
		return 128 + cmp.Or(map[string]int{
			"HUP": 1, "INT": 2, "QUIT": 3, "ILL": 4, "ABRT": 6, "FPE": 8, "KILL": 9,
			"USR1": 10, "SEGV": 11, "USR2": 12, "PIPE": 13, "ALRM": 14, "TERM": 15,
		}[signal.Name], 127), true
	}
	return 0, false
}

func (s *session) hasEnded() bool {
	select {
	case <-s.exited:
		return true
	default:
		return false
	}
}

func (s *session) Stdin() io.WriteCloser { return input{s} }

func (s *session) Stdout() io.Reader { return output{s.channel, s.host} }

func (s *session) Stderr() io.Reader { return output{s.channel.Stderr(), s.host} }

func (s *session) Wait() (int, error) {
	<-s.exited
	if s.untold {
		return 0, cmp.Or(s.host.lost(), errors.New("the server closed the session without an exit status"))
	}
	return s.status, nil
}

// Signal runs kill in another session. SSH's own signal request would be simpler,
// but OpenSSH ignores it for forced commands, and in most releases for root.
func (s *session) Signal(ctx context.Context, pid int, signal shellrun.Signal) error {
	h := s.host
	killer, err := claim(ctx, h.begin(ctx, h.open))
	if refused(err) {
		if h, err = h.spare.Get(ctx, struct{}{}, func() (*host, error) { return h.dialer.connect(ctx, h.route) }); err == nil {
			killer, err = h.session(ctx)
		}
	}
	if err != nil {
		return err
	}
	// Closing is how this script is given up: stopping it would need yet another.
	done := make(chan error, 1)
	defer killer.Close()
	go func() {
		_, err := shellrun.Run(context.WithoutCancel(ctx), killer, ports.Script{Text: shellrun.SignalScript(signal, pid)})
		done <- err
	}()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return errors.New("the server did not answer")
	}
}

func (s *session) Sync() { s.host.ping() }

// Close does not wait, since a write can block for as long as a link is silent.
func (s *session) Close() { go func() { _ = s.channel.Close() }() }

type input struct{ *session }

func (i input) Write(data []byte) (int, error) {
	i.writing.Lock()
	defer i.writing.Unlock()
	return i.channel.Write(data)
}

func (i input) Close() error {
	i.writing.Lock()
	defer i.writing.Unlock()
	return i.channel.CloseWrite()
}

// output tells a stream that has ended from one whose link has.
type output struct {
	stream io.Reader
	host   *host
}

func (o output) Read(buffer []byte) (int, error) {
	n, err := o.stream.Read(buffer)
	if err != nil {
		return n, cmp.Or(o.host.lost(), err)
	}
	return n, nil
}
