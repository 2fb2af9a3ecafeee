package cli

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"homeboy/adapters/ssh/openssh"
)

// Main runs Homeboy as this process, and returns its exit status.
func Main() int {
	if status, asked := openssh.Askpass(os.Args, os.Getenv, os.Stdout); asked {
		return status
	}
	return AsProcess(func(ctx context.Context, streams Streams, env []string, workDir string) int {
		return execute(ctx, os.Args[1:], streams, env, workDir, true)
	})
}

// AsProcess gives a program this process's streams, environment and working
// folder. Its context ends at the first Ctrl-C or SIGTERM, so that work can
// stop tidily; a second signal kills the process.
func AsProcess(program func(ctx context.Context, streams Streams, env []string, workDir string) int) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	workDir, err := os.Getwd()
	if err != nil {
		// Nothing can lie under this path, so only commands that use the folder fail.
		fmt.Fprintln(os.Stderr, "warning: the working folder is gone:", err)
		workDir = os.DevNull
	}
	return program(ctx, Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}, os.Environ(), workDir)
}
