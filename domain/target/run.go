package target

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Output is what a user's command gave, cut to its last 64 KiB.
type Output struct {
	Status         int
	Stdout, Stderr string
}

// Complaint words a failure: the status, the first line that the command said,
// the line that names the cause, and the end.
func (o Output) Complaint() string {
	const endSize, lineSize = 1000, 400
	stderr, stdout := strings.TrimSpace(o.Stderr), strings.TrimSpace(o.Stdout)
	said := cmp.Or(stderr, stdout)
	if said == "" {
		return fmt.Sprintf("exit status %d", o.Status)
	}
	first, _, _ := strings.Cut(said, "\n")
	kept := said
	if len(said) > endSize+lineSize {
		kept = first[:min(len(first), lineSize)] + "\n...\n" + said[len(said)-endSize:]
	}
	// PHP prints a fatal error on stdout, or after a screen of notices.
	cause := causeIn(stderr, stdout)
	if cause = cause[:min(len(cause), lineSize)]; !strings.Contains(kept, cause) {
		kept = cause + "\n" + kept
	}
	return fmt.Sprintf("exit status %d: %s", o.Status, strings.ToValidUTF8(kept, ""))
}

// causeIn finds the first line that reads like a crash, or else like an error.
// Of a long line, such as a page of HTML, it drops what comes well before.
func causeIn(streams ...string) string {
	for _, sign := range []string{`fatal error|parse error|uncaught |panic: `, `(?:error|exception|fatal):`} {
		line := regexp.MustCompile(`(?i).{0,80}(?:` + sign + `).*`)
		for _, stream := range streams {
			if found := line.FindString(stream); found != "" {
				return strings.TrimSpace(found)
			}
		}
	}
	return ""
}

// Run runs a user's command under the lock, in dir or else the login folder. If
// ctx ends, the command is stopped and the lock is still held.
func (l *Locked) Run(ctx context.Context, dir, command string) (Output, error) {
	if err := ctx.Err(); err != nil {
		return Output{}, err
	}
	l.talk.tell(call("run", dir, command))
	l.beforeWork = nil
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
		l.talk.tell(call("stop", step.signal))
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
