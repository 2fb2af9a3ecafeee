package agentlink

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
	"testing"
)

func TestPipesAreToldFromSockets(t *testing.T) {
	for address, want := range map[string]bool{
		Default("windows"): true, "//./pipe/pageant.ana": true, `\\.\PIPE\agent`: true,
		Default("linux"): false, "/tmp/pipe/agent.1": false, `C:\Users\ana\agent.sock`: false,
	} {
		if isPipe(address) != want {
			t.Errorf("isPipe(%q) is %v", address, !want)
		}
	}
}

func TestOnlyABusyPipeIsTriedAgain(t *testing.T) {
	answers := []error{&fs.PathError{Err: syscall.Errno(231)}, fs.ErrNotExist}
	_, err := openPipe(t.Context(), Default("windows"), func(string, int, os.FileMode) (_ *os.File, err error) {
		err, answers = answers[0], answers[1:]
		return nil, err
	})
	if !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}
