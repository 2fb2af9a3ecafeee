package dbshell

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"strings"

	"homeboy/domain/fault"
	"homeboy/ports"
)

// Session is one connection to a database, which holds its locks until it ends.
// The first statement that fails ends it. Dump and Load may run beside anything.
type Session struct {
	Database
	packer  packer
	input   *io.PipeWriter
	answers *bufio.Reader
	ended   chan struct{}
	err     error
}

const endOfAnswer = "homeboy:end"

// Open connects. The session ends with ctx at the latest.
func (d Database) Open(ctx context.Context) (*Session, error) {
	statements, input := io.Pipe()
	answers, output := io.Pipe()
	s := &Session{Database: d, input: input, answers: bufio.NewReader(answers), ended: make(chan struct{})}
	go func() {
		defer close(s.ended)
		err := d.run(ctx, ports.Script{Stdin: statements, Stdout: output}, "session")
		s.err = cmp.Or[error](err, fault.New(fault.RemoteCommandFailed, "the connection to database %q has ended", d.Name))
		_, _ = statements.Close(), output.Close()
	}()
	name, _ := s.answers.ReadString('\n') // The first statement reports a failure.
	if !d.Near {
		s.packer = packer(strings.TrimSpace(name))
	}
	// A switch that waits for a table holds up the site's own queries, so it must not wait long.
	_, err := s.Ask("SET SESSION wait_timeout = 86400, lock_wait_timeout = 20, foreign_key_checks = 0, autocommit = 1, sql_mode = ''")
	return s, err
}

// Ask runs statements, and returns the rows of their answers.
func (s *Session) Ask(statements string) ([][]string, error) {
	go func() { _, _ = io.WriteString(s.input, statements+";\nSELECT '"+endOfAnswer+"';\n") }() // The reader learns of a failure.
	unescape := strings.NewReplacer(`\\`, `\`, `\t`, "\t", `\n`, "\n", `\0`, "\x00")
	var rows [][]string
	for {
		line, err := s.answers.ReadString('\n')
		if err != nil {
			<-s.ended
			return nil, s.err
		}
		if line = strings.TrimRight(line, "\r\n"); line == endOfAnswer {
			return rows, nil
		}
		row := strings.Split(line, "\t")
		for at := range row {
			row[at] = unescape.Replace(row[at])
		}
		rows = append(rows, row)
	}
}

// Value returns the first value of an answer, or "" if there is none.
func (s *Session) Value(query string) (string, error) {
	rows, err := s.Ask(query)
	if len(rows) == 0 {
		return "", err
	}
	return rows[0][0], nil
}

// Whole runs a statement in full or not at all. The client would run what it has
// of a plain one when the link is cut, and half a RENAME TABLE can be valid.
func (s *Session) Whole(statement string) error {
	_, err := s.Ask("SET @whole = " + Text(statement) + "; PREPARE whole FROM @whole; EXECUTE whole")
	return err
}

// Close ends the session, and waits for that.
func (s *Session) Close() {
	_ = s.input.Close()
	_, _ = io.Copy(io.Discard, s.answers)
	<-s.ended
}
