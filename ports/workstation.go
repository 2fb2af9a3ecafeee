package ports

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Workstation describes where one run of Homeboy happens. Everything takes
// these facts from here and not from the process, so that commands can run in
// process with an environment of their own.
type Workstation struct {
	Home      string
	WorkDir   string
	ConfigDir string
	// CacheDir holds what can be made again, such as lock files.
	CacheDir string
	// DataDir holds what must last but is not config, such as the secrets file.
	DataDir  string
	User     string
	Hostname string
	// Env holds NAME=value pairs; a later one wins.
	Env []string
}

// LookupEnv returns an environment variable, and whether it is set.
func (w Workstation) LookupEnv(name string) (string, bool) {
	for _, pair := range slices.Backward(w.Env) {
		if value, ok := strings.CutPrefix(pair, name+"="); ok {
			return value, true
		}
	}
	return "", false
}

// Getenv returns an environment variable, or "" if it is not set.
func (w Workstation) Getenv(name string) string {
	value, _ := w.LookupEnv(name)
	return value
}

// ExpandHome replaces a leading ~ in a local path.
func (w Workstation) ExpandHome(path string) string {
	if path == "~" || strings.HasPrefix(path, "~/") || strings.HasPrefix(path, "~"+string(filepath.Separator)) {
		return filepath.Join(w.Home, path[1:])
	}
	return path
}

// Abs resolves a path as typed on the command line.
func (w Workstation) Abs(path string) string {
	path = w.ExpandHome(path)
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(w.WorkDir, path)
}

// Clock tells the time.
type Clock func() time.Time

// Process is a program to run on this machine: either Line or Args.
type Process struct {
	// Line is run by sh -c, which on Windows is that of Git for Windows.
	Line string
	// Args is a program and its arguments, run with no shell.
	Args []string
	// Dir defaults to the working folder.
	Dir string
	// Env is laid over the workstation's environment.
	Env []string
	// A nil stream is empty, or discarded.
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// Processes runs programs on this machine, attached to the user's terminal.
type Processes interface {
	// Run returns the exit status, which is 128+N after signal N. An error means
	// that the program could not start, or that ctx ended and stopped it.
	Run(ctx context.Context, process Process) (status int, err error)
}

// Reporter tells the user about work in progress, apart from its result.
// It is safe for parallel use.
type Reporter interface {
	// Warn reports a problem that does not stop the command.
	Warn(message string)
	// Progress reports the step that a subject, such as a site, has reached.
	Progress(subject, step string)
	// Board starts to show work that runs side by side, with a row for each name.
	// Until it is closed, only the Reporter and the Prompter may write to the user.
	Board(names []string) Board
}

// Board is the progress of several hosts at once. It is safe for parallel use.
type Board interface {
	// Step reports what a row is doing with an item, such as a component.
	Step(name, item, step string)
	// End reports that a row has nothing more to do.
	End(name string, succeeded bool)
	// Close takes the board away, to make room for the result.
	Close()
}

// Prompter asks the person at the terminal, one question at a time.
// With nobody to ask, it returns ErrNoTerminal.
type Prompter interface {
	// Confirm asks a question that defaults to no.
	Confirm(ctx context.Context, question string) (bool, error)
	// AskSecret reads an answer without showing it.
	AskSecret(ctx context.Context, question string) (Secret, error)
}

// ErrNoTerminal means that there is nobody to ask.
var ErrNoTerminal = errors.New("no terminal to ask at")
