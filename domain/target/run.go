package target

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// Output is what a user's command gave, cut to its last 64 KiB.
type Output struct {
	Status         int
	Stdout, Stderr string
}

// Complaint words a failure: the status, and the end of what the command said.
func (o Output) Complaint() string {
	const limit = 1000
	said := strings.TrimSpace(o.Stderr)
	if said == "" {
		said = strings.TrimSpace(o.Stdout)
	}
	if said == "" {
		return fmt.Sprintf("exit status %d", o.Status)
	}
	return fmt.Sprintf("exit status %d: %s", o.Status, strings.ToValidUTF8(said[max(0, len(said)-limit):], ""))
}

// Run runs a user's command under the lock, in dir or else the login folder. If
// ctx ends, the command is stopped and the lock is still held.
func (l *Locked) Run(ctx context.Context, dir, command string) (Output, error) {
	if err := ctx.Err(); err != nil {
		return Output{}, err
	}
	l.talk.send(ctx, call("run", dir, command))
	reply, err := l.talk.await(ctx)
	if err != nil && ctx.Err() != nil {
		return Output{}, errors.Join(err, l.stop(ctx))
	}
	if err != nil {
		return Output{}, err
	}
	status, err := strconv.Atoi(reply.text("status"))
	return Output{Status: status, Stdout: reply.text("out"), Stderr: reply.text("err")}, err
}

// stop ends the running command and takes its answer, which would otherwise be
// mistaken for that of the next request.
func (l *Locked) stop(ctx context.Context) error {
	for _, step := range []struct {
		signal string
		wait   time.Duration
	}{{"TERM", 2 * time.Second}, {"KILL", farewellTimeout}} {
		l.talk.send(ctx, call("stop", step.signal))
		patience, cancel := context.WithTimeout(context.WithoutCancel(ctx), step.wait)
		_, err := l.talk.await(patience)
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) {
			return err
		}
	}
	l.talk.abort()
	return errors.New("the command could not be stopped")
}

// ReadVersion returns the content of the live version file, or "" if there is none.
func (l *Locked) ReadVersion(ctx context.Context) (string, error) {
	reply, err := l.ask(context.WithoutCancel(ctx), l.Place.showLiveVersion())
	return reply.text("version"), err
}
