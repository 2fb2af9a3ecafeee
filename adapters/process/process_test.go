//go:build unix

package process_test

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/process"
	"homeboy/ports"
)

func TestStatusStreamsAndEnvironment(t *testing.T) {
	t.Setenv("LEAKED", "yes")
	dir := t.TempDir()
	var stdout, stderr strings.Builder
	runner := process.New(ports.Workstation{WorkDir: dir, Env: []string{"A=station", "B=station"}})
	status, err := runner.Run(t.Context(), ports.Process{
		Line: `read -r word; echo "$word $A $B $LEAKED"; pwd >&2; exit 3`, Env: []string{"B=own"},
		Stdin: strings.NewReader("in\n"), Stdout: &stdout, Stderr: &stderr,
	})
	if status != 3 || err != nil || stdout.String() != "in station own \n" || stderr.String() != dir+"\n" {
		t.Errorf("got %d, %v, %q, %q", status, err, &stdout, &stderr)
	}
	if status, err := runner.Run(t.Context(), ports.Process{Line: "kill -TERM $$"}); status != 143 || err != nil {
		t.Errorf("a signal gives %d, %v", status, err)
	}
}

func TestProgramsComeFromTheWorkstationsPath(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "greet"), []byte("#!/bin/sh\necho \"$1\"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	var stdout strings.Builder
	greet := ports.Process{Args: []string{"greet", "$A; b"}, Stdout: &stdout}
	if _, err := process.New(ports.Workstation{WorkDir: dir, Env: []string{"PATH=" + dir}}).Run(t.Context(), greet); err != nil || stdout.String() != "$A; b\n" {
		t.Errorf("got %q, %v", &stdout, err)
	}
	_, err := process.New(ports.Workstation{WorkDir: dir, Env: []string{"PATH=."}}).Run(t.Context(), greet)
	if !errors.Is(err, exec.ErrNotFound) || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a relative PATH gives %v", err)
	}
}

func TestAMissingFolderIsNamed(t *testing.T) {
	_, err := process.New(ports.Workstation{WorkDir: t.TempDir()}).Run(t.Context(), ports.Process{Line: "true", Dir: "absent"})
	if err == nil || !strings.Contains(err.Error(), "absent") {
		t.Errorf("got %v", err)
	}
}

type onWrite func()

func (act onWrite) Write(data []byte) (int, error) {
	act()
	return len(data), nil
}

func TestCancellingLetsTheProgramTidyUp(t *testing.T) {
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	_, err := process.New(ports.Workstation{WorkDir: dir, Env: os.Environ()}).Run(ctx, ports.Process{
		Line: `trap ': >tidied; exit 0' TERM; echo ready; while :; do sleep 0.05; done`, Stdout: onWrite(cancel),
	})
	if _, statErr := os.Stat(filepath.Join(dir, "tidied")); !errors.Is(err, context.Canceled) || statErr != nil {
		t.Errorf("got %v, %v", err, statErr)
	}
}
