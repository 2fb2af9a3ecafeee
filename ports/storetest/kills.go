package storetest

import (
	"fmt"
	"os"
	"strconv"
	"testing"
	"time"
)

const kills = 60

// Kills sends SIGKILL to a writing process at points spread over an update, and
// checks each time that the store is whole and has every confirmed update.
// Every other kill falls in the first update after a kill, which is the one
// that recovers. inspect sees the store as each kill leaves it.
//
// Like Processes, it must be the first thing that a top-level test does.
func Kills(t *testing.T, open Open, inspect func(Subject)) {
	t.Helper()
	if _, s, isChild := asChild(t, open); isChild {
		advanceUntilKilled(s)
	}
	s := New(t, open)
	var pace time.Duration
	for round := range kills {
		victim := startChild(s, "victim")
		confirmed := victim.next(s)
		if round%2 == 0 {
			start := time.Now()
			confirmed = victim.next(s)
			pace = time.Since(start)
		}
		time.Sleep(pace * time.Duration(round) / kills)
		s.Must(victim.Process.Kill())
		rest, _ := victim.finish()
		confirmed += len(rest)

		inspect(s)
		if got, err := currentGeneration(s); err != nil || got < confirmed || got > confirmed+1 {
			t.Fatalf("after kill %d the store is at generation %d, with %d confirmed: %v; output %q", round, got, confirmed, err, rest)
		}
	}
	_, err := advance(s)
	s.Must(err)
}

// advanceUntilKilled prints the generation that it finds, then each one that it
// commits. If the parent goes away, the broken pipe ends it.
func advanceUntilKilled(s Subject) {
	current, err := currentGeneration(s)
	for {
		s.Must(err)
		_, err = fmt.Fprintln(os.Stdout, current)
		s.Must(err)
		current, err = advance(s)
	}
}

func (c child) next(s Subject) int {
	s.t.Helper()
	c.lines.Scan()
	line := c.lines.Text()
	current, err := strconv.Atoi(line)
	if err != nil {
		rest, _ := c.finish()
		s.t.Fatalf("the writer failed: %s %q", line, rest)
	}
	return current
}
