package filelock_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gofrs/flock"

	"homeboy/adapters/internal/filelock"
	"homeboy/ports"
)

// line is a lock with callers, on a clock that moves only while all of them sleep.
type line struct {
	t       *testing.T
	path    string
	callers sync.WaitGroup

	mu     sync.Mutex
	served []string
}

func inLine(t *testing.T, test func(*line)) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "store.lock")
	synctest.Test(t, func(t *testing.T) {
		test(&line{t: t, path: path})
		if _, err := os.Stat(path + ".queue"); !errors.Is(err, os.ErrNotExist) {
			t.Errorf("the queue is left behind: %v", err)
		}
	})
}

// use waits for the lock, and holds it for a while.
func (l *line) use(name string, mode filelock.Mode, hold time.Duration) {
	unlock, err := filelock.File(l.t.Context(), l.path, mode)
	if err != nil {
		l.t.Errorf("%s: %v", name, err)
		return
	}
	defer unlock()
	l.mu.Lock()
	l.served = append(l.served, name)
	l.mu.Unlock()
	time.Sleep(hold)
}

// arrive returns once a new caller has the lock or is waiting for it.
func (l *line) arrive(name string, mode filelock.Mode, hold time.Duration) {
	l.callers.Go(func() { l.use(name, mode, hold) })
	synctest.Wait()
}

func (l *line) expect(order string) {
	l.t.Helper()
	l.callers.Wait()
	if got := strings.Join(l.served, " "); got != order {
		l.t.Errorf("served %s, want %s", got, order)
	}
}

// hold locks a file directly, as a program does that knows of no queue.
func hold(t *testing.T, path string) (unlock func()) {
	t.Helper()
	lock := flock.New(path)
	if locked, err := lock.TryLock(); !locked {
		t.Fatalf("cannot lock %s: %v", path, err)
	}
	return func() { _ = lock.Unlock() }
}

func TestFirstComeFirstServed(t *testing.T) {
	inLine(t, func(l *line) {
		l.callers.Go(func() {
			l.use("first", filelock.Exclusive, time.Second)
			l.use("again", filelock.Exclusive, time.Second)
		})
		synctest.Wait()
		const order = "a b read c d e f g read h i j"
		for name := range strings.FieldsSeq(order) {
			mode := filelock.Exclusive
			if name == "read" {
				mode = filelock.Shared
			}
			l.arrive(name, mode, 50*time.Millisecond)
		}
		l.expect("first " + order + " again")
	})
}

func TestReadersShareButDoNotStarveAWriter(t *testing.T) {
	inLine(t, func(l *line) {
		start := time.Now()
		l.arrive("early", filelock.Shared, time.Second)
		l.arrive("early", filelock.Shared, time.Second)
		l.arrive("writer", filelock.Exclusive, time.Second)
		for range 3 {
			time.Sleep(500 * time.Millisecond)
			l.arrive("late", filelock.Shared, time.Second)
		}
		l.expect("early early writer late late late")
		if took := time.Since(start).Round(time.Second); took != 3*time.Second {
			l.t.Errorf("took %v, so the readers did not share", took)
		}
	})
}

func TestAMovingQueueOutlastsTheTimeout(t *testing.T) {
	inLine(t, func(l *line) {
		for name := range strings.FieldsSeq("a b c d") {
			l.arrive(name, filelock.Exclusive, ports.StoreWait*2/3)
		}
		l.expect("a b c d")
	})
}

func TestAStuckHolderFailsEachWaiterInTime(t *testing.T) {
	inLine(t, func(l *line) {
		defer hold(l.t, l.path)()
		for range 3 {
			l.callers.Go(func() {
				start := time.Now()
				_, err := filelock.File(l.t.Context(), l.path, filelock.Exclusive)
				if waited := time.Since(start).Round(time.Second); !errors.Is(err, ports.ErrStoreBusy) || waited != ports.StoreWait {
					l.t.Errorf("got %v after %v", err, waited)
				}
			})
			time.Sleep(5 * time.Second)
		}
		l.callers.Wait()
	})
}

func TestACancelledWaiterLeavesTheQueue(t *testing.T) {
	inLine(t, func(l *line) {
		l.arrive("a", filelock.Exclusive, 2*ports.StoreWait)
		ctx, cancel := context.WithTimeout(l.t.Context(), ports.StoreWait*3/2)
		defer cancel()
		l.callers.Go(func() {
			if _, err := filelock.Patiently(ctx, l.path); !errors.Is(err, context.DeadlineExceeded) {
				l.t.Errorf("got %v, want the context's error", err)
			}
		})
		time.Sleep(ports.StoreWait * 4 / 3)
		l.arrive("b", filelock.Exclusive, 0)
		l.expect("a b")
	})
}

func TestAWaiterThatHasStoppedIsPassedOver(t *testing.T) {
	// A killed process leaves its ticket unlocked, and a suspended one stops dating it.
	for state, want := range map[string]time.Duration{"killed": 0, "suspended": 3 * time.Second} {
		inLine(t, func(l *line) {
			start := time.Now()
			ticket := filepath.Join(l.path+".queue", "000000000001-X.writer")
			err := errors.Join(os.Mkdir(filepath.Dir(ticket), 0o755), os.WriteFile(ticket, nil, 0o600), os.Chtimes(ticket, start, start))
			if err != nil {
				l.t.Fatal(err)
			}
			if state == "suspended" {
				defer hold(l.t, ticket)()
			}
			l.use("next", filelock.Exclusive, 0)
			if waited := time.Since(start).Round(time.Second); waited != want {
				l.t.Errorf("waited %v behind a %s waiter, want %v", waited, state, want)
			}
		})
	}
}

func TestWaitingWorksWhereNoQueueCanBeMade(t *testing.T) {
	inLine(t, func(l *line) {
		// Root may write anywhere, so a link to nothing stands in for a closed folder.
		if err := os.Symlink("absent", l.path+".queue"); err != nil {
			l.t.Fatal(err)
		}
		l.arrive("writer", filelock.Exclusive, time.Second)
		l.arrive("reader", filelock.Shared, 0)
		l.expect("writer reader")
	})
}
