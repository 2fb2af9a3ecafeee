package database

import (
	"context"
	"errors"
	"fmt"
	"io"

	"homeboy/domain/execution"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// speak runs a job with Homeboy's own client. A statement that the server
// refuses ends as it would in the mysql client: with a message and status 1.
func (s *Service) speak(ctx context.Context, to link, work job, streams execution.Streams, outcome *Outcome) error {
	password, err := to.context.Expand(ctx, "{{db_password}}")
	if err != nil {
		return err
	}
	login := ports.SQLLogin{
		Through: to.address.from(to.host), Host: to.address.Host, Port: to.address.Port,
		Database: to.address.name, User: to.address.user, Password: ports.NewSecret(password),
	}
	outcome.Columns, outcome.Rows = []string{}, [][]Value{}
	err = s.send(ctx, login, work, streams.Out, outcome)
	refusal, refused := errors.AsType[*ports.SQLError](err)
	switch {
	case err == nil, errors.Is(err, errFull):
		outcome.end(0)
	case ctx.Err() != nil && work.effect != reads:
		return fmt.Errorf("the statement may or may not have run: %w", ctx.Err())
	case ctx.Err() != nil:
		return ctx.Err()
	case refused && !errors.Is(err, ports.ErrNoSession):
		outcome.Stderr = to.context.Mask(refusal.Error()) + "\n"
		outcome.end(1)
	default:
		return to.failure(err, work)
	}
	return nil
}

func (s *Service) send(ctx context.Context, login ports.SQLLogin, work job, stream io.Writer, outcome *Outcome) error {
	switch {
	case work.effect != reads:
		affected, err := s.Client.Exec(ctx, login, work.native)
		if err == nil && work.effect == deletes {
			outcome.RowsAffected = &affected
		}
		return err
	case stream != nil:
		lines := newTabbed(stream)
		err := s.Client.Query(ctx, login, work.native, lines)
		if unwritten := lines.out.Flush(); unwritten != nil {
			return fault.IO("write the rows", unwritten)
		}
		return err
	default:
		return s.Client.Query(ctx, login, work.native, &collector{outcome: outcome})
	}
}

func (l link) failure(err error, work job) error {
	if fault.Is(err, fault.IOError) {
		return err
	}
	cause := l.context.Mask(err.Error())
	failure := fault.New(fault.RemoteCommandFailed, "database %q at %s: %s", l.address.name, l.address, cause).
		With(fault.Details{"error": cause})
	_, refused := errors.AsType[*ports.SQLError](err)
	switch {
	case errors.Is(err, ports.ErrRowTooLarge):
		return failure.Hint("The limit for a row is %d MiB. Select part of the value with SUBSTRING, or use `homeboy db tunnel`.", ports.MaxRowSize>>20)
	case refused:
		return failure.Hint("Check database.name and database.user, and store the password with: homeboy secret set %s:db_password", l.site.ID)
	case errors.Is(err, ports.ErrNoSession):
		return failure.Hint("Check database.host and database.port. With use_ssh_tunnel they are as the server sees them, and its sshd must allow forwarding.")
	case work.effect != reads:
		return failure.Hint("The statement may or may not have run. Look before you repeat it.")
	}
	return failure.Hint("The connection broke before the answer was complete. Try again.")
}
