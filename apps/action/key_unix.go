//go:build unix

package action

import (
	"errors"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

const (
	keyVariable     = "INPUT_SSH_KEY"
	keyPipeVariable = "INPUT_SSH_KEY_PIPE"
	// maxKeyBytes fits any pipe, so that writing never waits for a reader.
	maxKeyBytes = 16 << 10
)

// hideKey takes the key out of the environment that this process started with,
// which the project's tests could read in /proc or with ps. Only a new start
// replaces that, so the program executes itself, and hands the key over in a pipe.
// It returns the variables that were taken out.
func hideKey() (hidden []string, err error) {
	if number, err := strconv.Atoi(os.Getenv(keyPipeVariable)); err == nil {
		pipe := os.NewFile(uintptr(number), keyPipeVariable)
		key, err := io.ReadAll(pipe)
		return []string{keyVariable + "=" + string(key)}, errors.Join(err, pipe.Close())
	}
	var key string
	env := slices.DeleteFunc(os.Environ(), func(pair string) bool {
		name, value, _ := strings.Cut(pair, "=")
		isKey := strings.ReplaceAll(name, "-", "_") == keyVariable && value != ""
		if isKey {
			key = value
		}
		return isKey
	})
	if key == "" {
		return nil, nil
	}
	if len(key) > maxKeyBytes {
		return nil, errors.New("it is too long for a private key")
	}
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	var ends [2]int
	if err := syscall.Pipe(ends[:]); err != nil {
		return nil, err
	}
	_, err = syscall.Write(ends[1], []byte(key))
	if err = errors.Join(err, syscall.Close(ends[1])); err != nil {
		return nil, err
	}
	return nil, syscall.Exec(self, os.Args, append(env, keyPipeVariable+"="+strconv.Itoa(ends[0])))
}
