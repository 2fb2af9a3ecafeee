// Package dbshell drives the MariaDB or MySQL tools of the machine that a site is on.
package dbshell

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"homeboy/domain/fault"
	"homeboy/domain/remote"
	"homeboy/domain/shell"
	"homeboy/ports"
)

//go:embed tools.sh
var tools string

// Login says how a machine reaches a database. Socket is used if it exists, or if there is no Host.
type Login struct {
	Host, Port, Socket string
	Name, User         string
	Password           ports.Secret
}

// Database is one database, as a machine sees it.
type Database struct {
	Login
	Machine ports.Host
	// Near is true for this machine, where compression would only cost time.
	Near bool
	// LoginHint says where to mend a login that fails.
	LoginHint string
}

// run calls a function of tools.sh.
func (d Database) run(ctx context.Context, script ports.Script, call ...string) error {
	// Scripts wait for their turn where a server limits them, and ours could be waiting for each other.
	ctx, giveUp := context.WithCancelCause(ctx)
	defer giveUp(nil)
	patience := time.AfterFunc(time.Minute, func() { giveUp(errNoTurn) })
	defer patience.Stop()
	var complaints Ending
	script.Stderr = io.MultiWriter(&complaints, stopper{patience})
	script.Text = fmt.Sprintf("echo >&2; host=%s port=%s socket=%s name=%s user=%s password=%s\n%s\n%s",
		shell.Quote(d.Host), shell.Quote(d.Port), shell.Quote(d.Socket), shell.Quote(d.Name), shell.Quote(d.User),
		shell.Quote(d.Password.Reveal()), tools, shell.Join(call...))
	status, err := d.Machine.Run(ctx, script)
	if errors.Is(context.Cause(ctx), errNoTurn) {
		return fault.New(fault.RemoteCommandTimeout, "%w", errNoTurn).Hint("A restore or a copy runs up to four commands at once: see MaxSessions in its sshd_config.")
	}
	if err != nil || status == 0 {
		return remote.Fault(err)
	}
	return d.failure(status, string(complaints))
}

var errNoTurn = errors.New("the server did not start a command within a minute")

// stopper stops a timer at the first sign of life.
type stopper struct{ timer *time.Timer }

func (s stopper) Write(data []byte) (int, error) {
	s.timer.Stop()
	return len(data), nil
}

// RefusalError is a statement that the database server turned down.
type RefusalError struct {
	Number int
	Text   string
}

func (r *RefusalError) Error() string { return r.Text }

func (d Database) failure(status int, complaints string) error {
	// The client quotes the failed statement first, which may hold the site's data.
	if at := strings.LastIndex(complaints, "\nERROR "); at >= 0 {
		complaints = complaints[at:]
	}
	said := strings.TrimSpace(complaints)
	if password := d.Password.Reveal(); password != "" {
		said = strings.ReplaceAll(said, password, "***")
	}
	if said == "" {
		said = "its tool ended with status " + strconv.Itoa(status)
	}
	var number int
	_, _ = fmt.Sscanf(said, "ERROR %d", &number) // Other text leaves it 0.
	failure := fault.New(fault.RemoteCommandFailed, "database %q: %s", d.Name, said)
	// The numbers from 2000 are the client's own, and the others here say that the server hung up.
	if number > 0 && number/1000 != 2 && number != 1053 && number != 1317 && number != 1927 {
		failure = fault.New(fault.RemoteCommandFailed, "database %q: %w", d.Name, &RefusalError{number, said})
	}
	switch number {
	case 1044, 1045, 1049, 1698, 2002, 2003, 2005:
		return failure.Hint("%s", d.LoginHint)
	case 3, 1021, 1030, 1114, 1180:
		return failure.Hint("The database's disk may be full. It needs room for both the old and the new tables until the switch.")
	case 1142, 1227:
		return failure.Hint("Grant that right to the database user %q.", d.User)
	case 1153, 2006:
		return failure.Hint("If the database is up, a row may be larger than its max_allowed_packet.")
	case 1205:
		return failure.Hint("A long query or another backup holds the tables. Try again when it has ended.")
	}
	if status == 127 {
		return failure.Hint("Install the MariaDB or MySQL client tools on the site's machine.")
	}
	return failure
}

// Ending keeps the last few kilobytes that are written to it.
type Ending []byte

func (e *Ending) Write(data []byte) (int, error) {
	const kept = 2048
	*e = append(*e, data[max(0, len(data)-kept):]...)
	*e = (*e)[max(0, len(*e)-kept):]
	return len(data), nil
}

// Name quotes the name of a table.
func Name(name string) string { return "`" + strings.ReplaceAll(name, "`", "``") + "`" }

// Text writes a string so that it means the same in every SQL mode.
func Text(text string) string { return fmt.Sprintf("_utf8mb4 X'%x'", text) }
