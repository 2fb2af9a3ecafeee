package target

import (
	"cmp"
	"context"
	"math/rand/v2"
	"path"
	"strings"
	"time"

	"homeboy/domain/fault"
	"homeboy/ports"
)

const (
	// heartbeat is well inside the two minutes after which a silent lock lapses.
	heartbeat = 20 * time.Second
	// tieGrace settles a tie, in which two contenders both stand back.
	tieGrace = 400 * time.Millisecond
	// cleanupGrace is how long a holder whose client is gone gets to clean up.
	cleanupGrace = time.Minute
)

// Claim says who wants a lock, and on what terms.
type Claim struct {
	// Who and When are shown to anyone who finds the target busy.
	Who  string
	When time.Time
	// Wait is how long to wait for a busy target.
	Wait time.Duration
	// Owner, as user[:group], gets new files. When empty, the old owner does.
	Owner string
	// Survey says what to do about the live files.
	Survey Survey
}

// Survey is a way to learn what is live.
type Survey int

// The kinds of survey.
const (
	// HashInPlace reads the live files.
	HashInPlace Survey = iota
	// HashACopy copies them to the stage and reads that, so that one pass serves
	// both the drift check and the proof of the stage. Stage needs it.
	HashACopy
	// NoSurvey is for a strategy that has its own record.
	NoSurvey
)

// Locked is a place that this run alone may change. The caller closes it.
type Locked struct {
	State
	// Warnings collects what the server could not do, but did without.
	Warnings []string

	talk    *conversation
	claim   Claim
	release context.CancelFunc
	// left is true once the server has said that it has unlocked.
	left bool
	// workDir is private to this run, on the target's filesystem.
	workDir string
	// staged lists what the next switch puts live.
	staged listing
	// outgoing is what was live before the switch, and incoming what is now.
	outgoing, incoming Release
	// unpublished holds the calls that will record an install in place.
	unpublished []string
}

// Lock takes a place's lock on the server, finishes whatever an interrupted
// deploy left there, and surveys it. If the link or this process dies, the
// server frees the lock by itself.
func Lock(ctx context.Context, host ports.Host, place Place, claim Claim) (*Locked, error) {
	held, release := context.WithCancel(context.WithoutCancel(ctx))
	locked := &Locked{talk: newConversation(host, changingScripts()), claim: claim, release: release}
	if err := locked.open(ctx, place); err != nil {
		locked.Close()
		return nil, err
	}
	go locked.beat(held)
	return locked, nil
}

// Close frees the lock. A stage that was not switched to is removed.
func (l *Locked) Close() {
	if l.release(); l.left {
		l.talk.hangUp()
	} else {
		l.talk.close()
	}
}

func (l *Locked) open(ctx context.Context, place Place) error {
	reply, err := l.contend(ctx, place)
	if err != nil {
		return err
	}
	if l.State, err = parseState(place, reply); err != nil {
		return err
	}
	l.workDir = reply.text("work")
	if l.claim.Survey == NoSurvey {
		return nil
	}
	if err := refuseUnsafe(place, reply); err != nil {
		return err
	}
	l.live, err = parseListing(reply.text("live"))
	return err
}

func (l *Locked) contend(ctx context.Context, place Place) (answer, error) {
	mayBeElsewhere := ""
	if place.StatePath != "" || place.File != "" {
		mayBeElsewhere = "yes"
	}
	work := steps(call("begin_work", mayBeElsewhere), "show_work", place.describe())
	switch l.claim.Survey {
	case HashInPlace:
		work = steps(work, "survey")
	case HashACopy:
		work = steps(work, "survey_copy")
	case NoSurvey:
	}
	holder := strings.Join(strings.Fields(l.claim.Who), " ") + " since " + l.claim.When.UTC().Format(time.RFC3339)
	request := steps(place.aim(), place.checkBase(), call("take_lock", newToken(), holder, l.claim.Owner)+" && { "+work+"; }")

	for waited := time.Duration(0); ; {
		reply, err := l.talk.ask(ctx, request)
		patience := max(l.claim.Wait, tieGrace)
		switch {
		case err != nil:
			return nil, err
		case reply.has("leaving"):
			patience = max(patience, cleanupGrace)
		case !reply.has("held"):
			return reply, nil
		}
		if waited >= patience {
			return nil, busy(place, cmp.Or(reply.text("held"), reply.text("leaving"), "another deploy"))
		}
		pause := 50*time.Millisecond + rand.N(min(waited/4+100*time.Millisecond, time.Second)) //nolint:gosec // jitter, not a secret
		select {
		case <-time.After(pause):
			waited += pause
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func busy(place Place, holder string) error {
	return fault.New(fault.DeployLocked, "%s is locked by %s", place.Dir, holder).
		With(fault.Details{"holder": holder}).
		Hint("Wait for it with --lock-wait 2m. If that deploy is stuck, break its lock with `homeboy unlock`.")
}

func (l *Locked) beat(held context.Context) {
	pulse := time.NewTicker(heartbeat)
	defer pulse.Stop()
	for {
		select {
		case <-pulse.C:
			l.talk.send(held, "beat")
		case <-held.Done():
			return
		}
	}
}

// ask is the conversation's, and keeps the warnings of the answer.
func (l *Locked) ask(ctx context.Context, calls ...string) (answer, error) {
	reply, err := l.talk.ask(ctx, steps(calls...))
	l.Warnings, l.left = append(l.Warnings, reply["warning"]...), reply.has("left")
	return reply, err
}

// refuseUnsafe turns down a target that a rename cannot replace whole.
func refuseUnsafe(place Place, reply answer) error {
	name := path.Join(place.Dir, place.File)
	wanted, noun := "d", "folder"
	if place.File != "" {
		wanted, noun = "-", "regular file"
	}
	switch stat := reply.text("stat"); {
	case strings.HasPrefix(stat, "l"):
		return fault.New(fault.DeployBadTarget, "%s is a symbolic link", name).
			Hint("Set remote_path to what it points at, or remove the link.")
	case stat != "" && !strings.HasPrefix(stat, wanted):
		return fault.New(fault.DeployBadTarget, "%s is not a %s", name, noun).Hint("Check the component's remote_path.")
	}
	unescape := strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`)
	for line := range strings.Lines(reply.text("mounts")) {
		if columns := strings.Fields(line); len(columns) > 1 {
			if mount := unescape.Replace(columns[1]); strings.HasPrefix(mount+"/", reply.text("real-path")+"/") {
				return fault.New(fault.DeployBadTarget, "%s cannot be replaced, because a filesystem is mounted on %s", name, mount).
					Hint("Mount it outside the target, and reach it through a preserved link.")
			}
		}
	}
	return nil
}

// Unlock breaks a place's lock, and returns who held it, if anyone did.
func Unlock(ctx context.Context, host ports.Host, place Place) ([]string, error) {
	talk := newConversation(host, changingScripts())
	defer talk.hangUp()
	reply, err := talk.ask(ctx, steps(place.aim(), "find_vault", "break_locks"))
	return reply["broken"], err
}
