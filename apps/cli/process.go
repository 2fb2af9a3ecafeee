package cli

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
)

// Main runs Homeboy as this process, and returns its exit status.
func Main() int {
	ctx, stop := Interruptible(context.Background())
	defer stop()
	workDir, err := os.Getwd()
	if err != nil {
		// The folder was deleted under the shell. Commands that do not use it still work.
		fmt.Fprintln(os.Stderr, "warning: the working folder is gone:", err)
		workDir = os.DevNull
	}
	return Run(ctx, os.Args[1:], Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}, os.Environ(), workDir)
}

// Interruptible returns a context that ends at the first Ctrl-C or SIGTERM, so
// that work can stop tidily. A second signal kills the process.
func Interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	signalled, stop := signal.NotifyContext(parent, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(signalled, stop)
	return signalled, stop
}
