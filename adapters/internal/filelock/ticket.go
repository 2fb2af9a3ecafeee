package filelock

import (
	"crypto/rand"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

const (
	readerSuffix = ".reader"
	writerSuffix = ".writer"
	// heartbeat is how often a waiter dates its ticket.
	heartbeat = longestSilence / 10
)

// ticket is a place in a queue: a numbered file that its owner keeps locked, so
// that others can tell when the owner has died. One that cannot be written still
// lets those who came earlier go first.
type ticket struct {
	queue queue
	name  string
	mode  Mode
	// others are the queue's tickets at the last look, and served its last served one.
	others []string
	served string

	file  *flock.Flock
	dated time.Time
	// met is set once there has been a queue, which may then need clearing away.
	met bool
}

// newTicket takes the number after the last. Those who come together share one.
func newTicket(q queue, mode Mode) *ticket {
	last := 0
	for _, name := range q.tickets() {
		digits, _, _ := strings.Cut(name, "-")
		number, _ := strconv.Atoi(digits)
		last = max(last, number)
	}
	suffix := readerSuffix
	if mode == Exclusive {
		suffix = writerSuffix
	}
	return &ticket{queue: q, mode: mode, met: last > 0, name: fmt.Sprintf("%012d-%s%s", last+1, rand.Text(), suffix)}
}

// isNext reports whether nobody has to go first. Readers need not wait for readers.
func (t *ticket) isNext() bool {
	t.others = t.queue.tickets()
	return !slices.ContainsFunc(t.others, func(other string) bool {
		return other < t.name && (t.mode == Exclusive || strings.HasSuffix(other, writerSuffix)) && t.queue.stillWaits(other)
	})
}

// show puts the ticket in the queue, or back in it if it was taken for abandoned.
func (t *ticket) show() {
	if t.file == nil || !slices.Contains(t.others, t.name) {
		t.unlock()
		t.met = true
		_ = os.Mkdir(string(t.queue), 0o777) // The umask says who shares the store.
		file := flock.New(t.queue.path(t.name), flock.SetPermissions(0o644))
		if locked, _ := file.TryLock(); !locked {
			return
		}
		t.file, t.dated = file, time.Time{}
	}
	if now := time.Now(); now.Sub(t.dated) >= heartbeat {
		t.dated = now
		_ = os.Chtimes(t.file.Path(), now, now)
	}
}

// movedUp reports whether somebody ahead has got the lock since the last call.
// One who merely gave up does not count, or a stuck holder would never be noticed.
func (t *ticket) movedUp() bool {
	served := t.queue.lastServed()
	if served == "" || served == t.served || served > t.name {
		return false
	}
	t.served = served
	return true
}

func (t *ticket) markServed() {
	if t.met {
		_ = os.WriteFile(t.queue.path(servedFile), []byte(t.name), 0o666)
	}
}

func (t *ticket) leave() {
	if t.met {
		t.unlock() // Windows removes no open file.
		_ = os.Remove(t.queue.path(t.name))
		t.queue.removeIfEmpty()
	}
}

func (t *ticket) unlock() {
	if t.file != nil {
		_ = t.file.Unlock()
		t.file = nil
	}
}
