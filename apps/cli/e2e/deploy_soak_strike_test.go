//go:build unix

package e2e_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// cue is what a point is measured in.
type cue string

const (
	bySent     cue = "bytes sent"
	byReceived cue = "bytes received"
	byTime     cue = "time"
	byStep     cue = "steps on the server"
	atSwitch   cue = "switch"
)

// blow is what happens at a point.
type blow struct{ cutLink, killClient, killShell bool }

type point struct {
	rollback bool
	cue      cue
	// share is how far along the cue's scale it lies, from 0 to 1.
	share float64
	blow
	// hasty starts the next deploy without waiting for the server to clean up.
	hasty bool
}

// timeline is the extent of a command that nothing disturbs.
type timeline struct {
	sent, received int
	took           time.Duration
	steps          []string
}

// stepper is a folder of programs for the server's PATH. Each logs its call as a
// step, and can be held there: the steps of a switch are too brief to hit by time.
type stepper string

func newStepper(t *testing.T, tools ...string) stepper {
	t.Helper()
	dir := plainTempDir(t)
	count := `cd ` + dir + ` && { printf '%s ' "${0##*/}" "$@" | tr '\n' ' '; echo; } >>steps && read -r left <left && echo $((left - 1)) >left &&
		[ "$left" = 0 ] && : >held && while [ -e held ]; do sleep 0.01; done`
	writeProgram(t, filepath.Join(dir, "step"), count+"\nexit 0")
	for _, tool := range tools {
		writeProgram(t, filepath.Join(dir, tool), "("+count+")\nPATH=${PATH#*:}\nexec "+tool+` "$@"`)
	}
	// A tool that complains after the client has gone is killed for it.
	writeProgram(t, filepath.Join(dir, "find"), "echo 'find: a warning' >&2\nPATH=${PATH#*:}\nexec find \"$@\"")
	must(t, syscall.Mkfifo(filepath.Join(dir, "alive"), 0o600))
	writeProgram(t, filepath.Join(dir, "login"), "PATH="+dir+`:$PATH exec sh "$@" 9<>`+dir+"/alive")
	stepper(dir).holdAt(t, -1)
	return stepper(dir)
}

func (s stepper) file(name string) string { return filepath.Join(string(s), name) }

func (s stepper) holdAt(t *testing.T, step int) {
	t.Helper()
	writeTree(t, string(s), tree{"left": fmt.Sprintln(step), "steps": ""})
}

func (s stepper) holding() bool { return exists(s.file("held")) }

// idle reports whether every process of every login has ended. Each inherits a
// pipe, which cannot be opened for writing once nobody holds it.
func (s stepper) idle() bool {
	pipe, err := os.OpenFile(s.file("alive"), os.O_WRONLY|syscall.O_NONBLOCK, 0)
	if err == nil {
		_ = pipe.Close()
	}
	return errors.Is(err, syscall.ENXIO)
}

func (s stepper) letGo() { _ = os.Remove(s.file("held")) }

// strike runs a command and deals the point's blow. It reports false if the
// command ended first.
func (k *soak) strike(at point, line timeline, args []string) (ended outcome, struck bool) {
	var client *os.Process
	var once sync.Once
	started := make(chan struct{})
	deal := func() {
		<-started
		once.Do(func() { struck = true; k.deal(at.blow, client) })
	}
	due := k.arm(at, line, deal)
	client, wait := k.start(args...)
	close(started)
	stop := repeatedly(func(int) {
		if due() {
			deal()
			time.Sleep(30 * time.Millisecond) // for sshd to notice, and close the step's pipes
			k.steps.letGo()
		}
	})
	ended = wait()
	stop()
	once.Do(func() {})
	k.tap.sent.after(0, nil)
	k.tap.received.after(0, nil)
	return ended, struck
}

// arm has the tap deal the blow, or else returns what tells that it is due.
func (k *soak) arm(at point, line timeline, deal func()) (due func() bool) {
	along := func(extent int) int { return int(at.share * float64(extent)) }
	switch at.cue {
	case bySent:
		k.tap.sent.after(along(line.sent), deal)
	case byReceived:
		k.tap.received.after(along(line.received), deal)
	case byTime:
		moment := time.Now().Add(time.Duration(along(int(line.took))))
		return func() bool { return time.Now().After(moment) }
	case byStep:
		k.steps.holdAt(k.t, along(len(line.steps)))
	case atSwitch:
		k.steps.holdAt(k.t, slices.IndexFunc(line.steps, func(step string) bool {
			return strings.HasPrefix(step, "perl ") || strings.Contains(step, ".held.")
		}))
	}
	return k.steps.holding
}

func (k *soak) deal(blow blow, client *os.Process) {
	// The site goes on taking uploads. Only one that it was told is saved must survive.
	upload := fmt.Sprintf("uploads/%d.jpg", len(k.owned))
	if os.WriteFile(filepath.Join(k.Target, upload), []byte(upload), 0o644) == nil {
		k.owned[upload] = upload
	}
	if blow.killShell {
		k.shellKilled = k.killShell()
	}
	if blow.killClient {
		_ = client.Kill() // It may have just ended.
	}
	if blow.cutLink {
		k.server.Cut()
	}
}

// killShell kills the shell that this test's own command has started, if it holds the lock.
func (s *shop) killShell() (killed bool) {
	for _, lock := range s.inState("lock.*") {
		text, _ := os.ReadFile(lock) // It may have just been freed.
		first, _, whole := strings.Cut(string(text), "\n")
		if pid, err := strconv.Atoi(first); whole && err == nil && pid > 1 && syscall.Kill(pid, syscall.SIGKILL) == nil {
			killed = true
		}
	}
	return killed
}
