package shellrun

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"homeboy/ports"
)

// The lines by which a shell on a terminal asks for its script, and starts it.
const (
	waitingMarker = "homeboy-waiting-"
	runningMarker = "homeboy-running-"
)

// TerminalBootstrap is Bootstrap for a shell on a terminal, which must neither
// echo the script nor edit it as a typed line.
const TerminalBootstrap = `homeboy_tty=$(stty -g) && stty raw -echo && echo ` + waitingMarker + `$$ && ` + Bootstrap

// A job left in the background keeps the terminal open. So after the script's
// end, output is shown until it pauses, or for the longest time at most.
const (
	lastOutputPause   = 500 * time.Millisecond
	lastOutputLongest = 5 * time.Second
)

// TerminalShell is a started sh that runs TerminalBootstrap on a terminal of its own.
type TerminalShell interface {
	Stdin() io.WriteCloser
	Stdout() io.Reader
	Wait() (status int, err error)
	Resize(size Size)
	// Close hangs the terminal up.
	Close()
}

// Attach starts a shell, and runs a script in it as ports.Terminals promises.
func Attach(ctx context.Context, script ports.TerminalScript, start func(Size) (TerminalShell, error)) (int, error) {
	user, err := userTerminalOf(script)
	if err != nil {
		return 0, fmt.Errorf("%w: %w", ports.ErrNeverStarted, err)
	}
	size := user.size()
	shell, err := start(size)
	if err != nil {
		return 0, fmt.Errorf("%w: %w", ports.ErrNeverStarted, err)
	}
	defer shell.Close()
	ctx, finish := context.WithCancel(ctx)
	defer finish()

	output := bufio.NewReader(shell.Stdout())
	if err := awaitMarker(ctx, output, waitingMarker); err != nil {
		return 0, fmt.Errorf("%w: %w", ports.ErrNeverStarted, err)
	}
	restore, err := user.makeRaw()
	if err != nil {
		return 0, fmt.Errorf("%w: %w", ports.ErrNeverStarted, err)
	}
	defer restore()
	go user.followSize(ctx, size, shell.Resize)

	status, err := converse(ctx, script, shell, output)
	if err != nil {
		return 0, fmt.Errorf("%w: %w", ports.ErrOutcomeUnknown, err)
	}
	return status, nil
}

// converse sends the script, and only then the keys, which the shell might read along with it.
func converse(ctx context.Context, script ports.TerminalScript, shell TerminalShell, output *bufio.Reader) (int, error) {
	text := `stty "$homeboy_tty"; unset homeboy_tty; echo ` + runningMarker + "$$\n" + script.Text
	// If either write fails, the output ends too.
	go func() { _, _ = shell.Stdin().Write(frame(text, "homeboy-")) }()
	if err := awaitMarker(ctx, output, runningMarker); err != nil {
		return 0, err
	}
	go func() { _, _ = io.Copy(shell.Stdin(), script.Keyboard) }()
	return show(ctx, shell, readPieces(ctx, output), script.Screen)
}

func awaitMarker(ctx context.Context, output *bufio.Reader, marker string) error {
	found := make(chan error, 1)
	go func() {
		if pid, greeting := skipGreeting(output, marker); pid == 0 {
			found <- errors.New("the login ended early: " + cmp.Or(greeting, "it printed nothing"))
		}
		close(found)
	}()
	select {
	case err := <-found:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func readPieces(ctx context.Context, output io.Reader) <-chan []byte {
	pieces := make(chan []byte)
	go func() {
		defer close(pieces)
		for {
			piece := make([]byte, 16<<10)
			n, err := output.Read(piece)
			select {
			case pieces <- piece[:n]:
			case <-ctx.Done():
				return
			}
			if err != nil {
				return // Wait tells a lost link from a finished script.
			}
		}
	}()
	return pieces
}

// show passes output on until the script has ended.
func show(ctx context.Context, shell TerminalShell, pieces <-chan []byte, screen io.Writer) (int, error) {
	type outcome struct {
		status int
		err    error
	}
	ended := make(chan outcome, 1)
	go func() {
		status, err := shell.Wait()
		ended <- outcome{status, err}
	}()
	var end outcome
	var pause, longest <-chan time.Time
	for pieces != nil || ended != nil {
		if ended == nil {
			pause = time.After(lastOutputPause)
		}
		select {
		case piece, more := <-pieces:
			if !more {
				pieces = nil
			} else if _, err := screen.Write(piece); err != nil {
				return 0, fmt.Errorf("write to the terminal: %w", err)
			}
		case end = <-ended:
			ended, longest = nil, time.After(lastOutputLongest)
		case <-pause:
			pieces = nil
		case <-longest:
			pieces = nil
		case <-ctx.Done():
			return 0, ctx.Err()
		}
	}
	return end.status, end.err
}
