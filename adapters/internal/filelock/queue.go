package filelock

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

const (
	queueSuffix = ".queue"
	// servedFile holds the name of the ticket that last got the lock.
	servedFile = "served"
	// longestSilence is how long a waiter keeps its place without a sign of life,
	// so that a suspended process holds nobody up.
	longestSilence = 3 * time.Second
)

// queue is a folder with a ticket for each waiter. It exists only while somebody
// waits. It decides only who tries next, while the lock itself shuts others out,
// so a failure here can cost a waiter its place and nothing more. That is why
// errors are dropped, and why a program that knows of no queue is still excluded.
type queue string

func (q queue) path(name string) string { return filepath.Join(string(q), name) }

// tickets returns the names in order of arrival.
func (q queue) tickets() []string {
	entries, _ := os.ReadDir(string(q))
	var names []string
	for _, entry := range entries {
		if name := entry.Name(); strings.HasSuffix(name, readerSuffix) || strings.HasSuffix(name, writerSuffix) {
			names = append(names, name)
		}
	}
	return names
}

// stillWaits reports whether a ticket's owner is there, and clears it away if not.
func (q queue) stillWaits(name string) bool {
	probe := flock.New(q.path(name), flock.SetFlag(os.O_RDONLY))
	abandoned, _ := probe.TryRLock()
	_ = probe.Unlock()
	info, err := os.Stat(probe.Path())
	if errors.Is(err, fs.ErrNotExist) {
		return false
	}
	if err == nil && !abandoned && time.Since(info.ModTime()).Abs() < longestSilence {
		return true
	}
	_ = os.Remove(probe.Path())
	return false
}

func (q queue) lastServed() string {
	name, _ := os.ReadFile(q.path(servedFile))
	return string(name)
}

func (q queue) removeIfEmpty() {
	if !slices.ContainsFunc(q.tickets(), q.stillWaits) {
		_ = os.Remove(q.path(servedFile))
		_ = os.Remove(string(q))
	}
}
