package storetest

import (
	"bufio"
	"os"
	"os/exec"
	"strings"
	"testing"
)

const childEnv = "STORETEST_CHILD"

// asChild returns the role and the store of a process that startChild started.
func asChild(t *testing.T, open Open) (role string, s Subject, isChild bool) {
	t.Helper()
	role, dir, isChild := strings.Cut(os.Getenv(childEnv), ":")
	return role, Subject{Store: open(dir), Dir: dir, t: t}, isChild
}

type child struct {
	*exec.Cmd

	lines *bufio.Scanner
}

// startChild runs the current top-level test again, in another process.
func startChild(s Subject, role string) child {
	s.t.Helper()
	cmd := exec.CommandContext(s.t.Context(), os.Args[0], "-test.run=^"+s.t.Name()+"$")
	cmd.Env = append(os.Environ(), childEnv+"="+role+":"+s.Dir, "GORACE=atexit_sleep_ms=0")
	cmd.Stderr = os.Stderr
	out, err := cmd.StdoutPipe()
	s.Must(err)
	s.Must(cmd.Start())
	return child{cmd, bufio.NewScanner(out)}
}

// finish returns the rest of the child's output once it has ended.
func (c child) finish() (lines []string, err error) {
	for c.lines.Scan() {
		lines = append(lines, c.lines.Text())
	}
	return lines, c.Wait()
}
