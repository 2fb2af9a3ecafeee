package openssh

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
)

// ssh asks its questions by running a link to this program, which hands them to
// the Homeboy that started ssh through a socket. So no answer is ever in an
// argument, a variable or a file.
const (
	askpassVariable = "HOMEBOY_ASKPASS"
	askpassLink     = "homeboy"
	askpassSocket   = "questions"
)

// prompt is one run of SSH_ASKPASS.
type prompt struct {
	Text string
	// Kind is "confirm", "none" for a notice, or empty.
	Kind string

	conn net.Conn
}

// Askpass does the work of SSH_ASKPASS, and reports whether this process was started as that.
func Askpass(args []string, getenv func(string) string, stdout io.Writer) (status int, asked bool) {
	folder := getenv(askpassVariable)
	if folder == "" || len(args) != 2 || args[0] != filepath.Join(folder, askpassLink) {
		return 0, false
	}
	conn, err := new(net.Dialer).DialContext(context.Background(), "unix", filepath.Join(folder, askpassSocket))
	if err != nil {
		return 1, true
	}
	defer func() { _ = conn.Close() }()
	if json.NewEncoder(conn).Encode(prompt{Text: args[1], Kind: getenv("SSH_ASKPASS_PROMPT")}) != nil {
		return 1, true
	}
	if n, err := io.Copy(stdout, conn); n == 0 || err != nil {
		return 1, true
	}
	return 0, true
}

func askpassEnv(folder string) []string {
	return []string{askpassVariable + "=" + folder, "SSH_ASKPASS=" + filepath.Join(folder, askpassLink), "SSH_ASKPASS_REQUIRE=force"}
}

func (p prompt) reply(answer string) {
	_, _ = fmt.Fprintln(p.conn, answer) // If ssh has gone, its end is reported.
	_ = p.conn.Close()
}

// questions is Homeboy's end of the socket.
type questions struct {
	asked    chan prompt
	listener net.Listener
	done     chan struct{}
}

func listenForQuestions(folder string) (*questions, error) {
	program, err := os.Executable()
	if err = errors.Join(err, os.Symlink(program, filepath.Join(folder, askpassLink))); err != nil {
		return nil, err
	}
	listener, err := new(net.ListenConfig).Listen(context.Background(), "unix", filepath.Join(folder, askpassSocket))
	if err != nil {
		return nil, err
	}
	q := &questions{asked: make(chan prompt), listener: listener, done: make(chan struct{})}
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			go q.receive(conn)
		}
	}()
	return q, nil
}

func (q *questions) receive(conn net.Conn) {
	defer func() { _ = conn.Close() }()
	asked := prompt{conn: conn}
	if json.NewDecoder(conn).Decode(&asked) != nil {
		return
	}
	select {
	case q.asked <- asked:
	case <-q.done:
	}
	<-q.done
}

func (q *questions) close() {
	_ = q.listener.Close()
	close(q.done)
}
