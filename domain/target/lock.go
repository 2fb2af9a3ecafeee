package target

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"time"

	"homeboy/domain/fault"
	"homeboy/domain/phrase"
	"homeboy/domain/shell"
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
	// Standby may hold a shell on the host, which spares the start of one.
	Standby *Standby
	// NeedsBase refuses a place whose Base is not there, before anything is made.
	NeedsBase bool
}

// Survey is a way to learn what is live.
type Survey int

// The kinds of survey.
const (
	// HashInPlace reads the live files, unless their times prove them untouched.
	HashInPlace Survey = iota
	// HashACopy is another name for that.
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
	token   string
	release context.CancelFunc
	// left is true once the server has said that it has unlocked.
	left bool
	// unsent holds lines that are in the ledger, but not yet in the server's log.
	unsent []string

	host  abilities
	me    account
	rules *matcher
	seen  view
	// owner gets the files that have none of their own.
	owner string
	// newSeals are yet to be logged. sealsInUse are those that still vouch for a file.
	newSeals, sealsInUse map[seal]bool
	// precious names twins that hold files which could not be taken out.
	precious map[string]bool

	progress
}

// abilities says what a server has for a place.
type abilities struct {
	zstd, aclTools bool
	// trustsTimes is true if a file's change time shows every change.
	trustsTimes bool
	// elsewhere is true if the vault is on another filesystem, so that no twin can stand.
	elsewhere bool
}

// progress is how far a deploy has come.
type progress struct {
	// stage names the twin that is staged, and staged lists what is in it.
	stage  string
	staged listing
	// unprepared is what was staged before hooks ran there, if any did.
	unprepared listing
	// newPacks are made, but count only if the switch happens.
	newPacks map[string]int
	// outgoing is what was live before the switch, and incoming what is now.
	outgoing, incoming storedRelease
	// traded is the last switch, which is the way back if no better can be planned.
	traded stepPlan
	// expected lists what has gone live, with the work of its hooks. beforeWork
	// lists the live files, as long as no command may have changed them.
	expected, beforeWork listing
	// worked is true if the hooks changed any of them.
	worked bool
	// stagedFiles is the listing under which the incoming release was kept, if it was.
	stagedFiles int
	// upload and uploaded are the folder and the artifact of an install in place.
	upload   string
	uploaded *Cargo
}

// Lock takes a place's lock on the server, finishes whatever an interrupted
// deploy left there, and surveys it. If the link or this process dies, the
// server frees the lock by itself.
func Lock(ctx context.Context, host ports.Host, place Place, claim Claim) (*Locked, error) {
	held, release := context.WithCancel(context.WithoutCancel(ctx))
	talk := claim.Standby.take()
	if talk == nil || talk.hasEnded() {
		talk = newConversation(host, changingScripts())
	}
	locked := &Locked{
		talk: talk, claim: claim, token: newToken(), release: release,
		newSeals: map[seal]bool{}, sealsInUse: map[seal]bool{}, precious: map[string]bool{},
	}
	if err := locked.open(ctx, place); err != nil {
		locked.Close()
		return nil, err
	}
	go locked.beat(held)
	return locked, nil
}

// Close frees the lock. What was staged but not switched to is removed.
func (l *Locked) Close() {
	if l.release(); l.left {
		l.talk.hangUp()
	} else {
		l.talk.close()
	}
}

// RemoveOnLeaving has paths removed when the lock is freed, even if this client is lost.
func (l *Locked) RemoveOnLeaving(paths ...string) {
	l.talk.tell(assign("more", " "+shell.Join(paths...)) + "; litter=$litter$more")
}

// Lost reports whether the server's shell has gone, so that nothing more can be asked.
func (l *Locked) Lost() bool { return l.talk.hasEnded() }

// contend returns the answer to a request, once it could be made under the lock.
func (l *Locked) contend(ctx context.Context, place Place, work string) (answer, error) {
	holder := strings.Join(strings.Fields(l.claim.Who), " ")
	if !l.claim.When.IsZero() {
		holder += " since " + l.claim.When.UTC().Format(time.RFC3339)
	}
	vet := call("refuse_base", place.Base)
	if l.claim.NeedsBase {
		vet = call("test", "-d", place.Base) + " && " + vet
	}
	request := steps(place.aim(), call("show_access", place.Base),
		vet+" && "+call("take_lock", l.token, holder, l.claim.Owner, newToken())+" && "+block(work))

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
			l.talk.tell("beat")
		case <-held.Done():
			return
		}
	}
}

// ask is the conversation's, and keeps the warnings of the answer.
func (l *Locked) ask(ctx context.Context, calls ...string) (answer, error) {
	reply, err := l.talk.ask(ctx, steps(calls...))
	l.hear(reply)
	return reply, err
}

func (l *Locked) hear(reply answer) {
	l.Warnings, l.left = append(l.Warnings, reply["warning"]...), reply.has("left")
	if reply.has("not-given") {
		l.warnOfOwner(reply.text("not-given"))
	}
	if reply.has("found") {
		l.warn("files that belong to no release were kept in %s: %s", path.Join(l.vault, "found."+l.token), phrase.FirstFew(reply["found"]))
	}
	if reply.has("set-aside") {
		l.warn("no permission to remove some old files, so they were set aside for their owner to delete: %s", phrase.FirstFew(reply["set-aside"]))
	}
}

func (l *Locked) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(l.Warnings, warning) {
		l.Warnings = append(l.Warnings, warning)
	}
}

// log enters a change in the ledger. The server gets it with the next flush.
func (l *Locked) log(next change) {
	l.unsent = append(l.unsent, l.book.add(next))
	l.History = l.book.history()
}

// flush returns the call that hands the unsent lines to a function of vault.sh.
func (l *Locked) flush(function string) string {
	if len(l.unsent) == 0 {
		return ""
	}
	lines := strings.Join(l.unsent, "\n")
	l.unsent = nil
	return call(function, lines)
}

// Unlock breaks a place's lock, and returns who held it, if anyone did.
func Unlock(ctx context.Context, host ports.Host, place Place) ([]string, error) {
	talk := newConversation(host, changingScripts())
	defer talk.hangUp()
	reply, err := talk.ask(ctx, steps(place.aim(), "find_vault", "break_locks"))
	return reply["broken"], err
}
