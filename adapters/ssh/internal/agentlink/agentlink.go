// Package agentlink reaches an SSH agent, by its socket or by its named pipe on Windows.
package agentlink

import (
	"context"
	"errors"
	"io"
	"net"
	"os"
	"strings"
	"syscall"
	"time"

	"golang.org/x/crypto/ssh"
)

// Default is where the agent of an operating system is when nothing names one.
func Default(system string) string {
	if system == "windows" {
		return `\\.\pipe\openssh-ssh-agent`
	}
	return ""
}

// Dial connects to the agent at an address.
func Dial(ctx context.Context, address string) (io.ReadWriteCloser, error) {
	if isPipe(address) {
		return openPipe(ctx, address, os.OpenFile)
	}
	return new(net.Dialer).DialContext(ctx, "unix", address)
}

func isPipe(address string) bool {
	return strings.HasPrefix(strings.ToLower(strings.ReplaceAll(address, "/", `\`)), `\\.\pipe\`)
}

// openPipe waits its turn, since a pipe takes one new client at a time.
func openPipe(ctx context.Context, address string, open func(string, int, os.FileMode) (*os.File, error)) (*os.File, error) {
	const (
		// overlapped lets a read wait while a write goes out, and lets Close end it.
		overlapped = 0x40000000
		pipeBusy   = syscall.Errno(231)
		pause      = 10 * time.Millisecond
	)
	for {
		if pipe, err := open(address, os.O_RDWR|overlapped, 0); !errors.Is(err, pipeBusy) {
			return pipe, err
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(pause):
		}
	}
}

// Forward lets the server use the agent, for as long as the client lasts.
func Forward(ctx context.Context, client *ssh.Client, address string) error {
	probe, err := Dial(ctx, address)
	if err != nil {
		return err
	}
	requests := client.HandleChannelOpen("auth-agent@openssh.com")
	go func() {
		for request := range requests {
			go relay(ctx, request, address)
		}
	}()
	return probe.Close()
}

// relay reports no error of its own: the server sees the channel close.
func relay(ctx context.Context, request ssh.NewChannel, address string) {
	agent, err := Dial(ctx, address)
	if err != nil {
		_ = request.Reject(ssh.ConnectionFailed, "the agent cannot be reached")
		return
	}
	defer func() { _ = agent.Close() }()
	channel, others, err := request.Accept()
	if err != nil {
		return
	}
	go func() {
		_, _ = io.Copy(agent, channel)
		if socket, halves := agent.(*net.UnixConn); halves {
			_ = socket.CloseWrite()
		} else {
			_ = agent.Close()
		}
	}()
	go ssh.DiscardRequests(others)
	go func() { _, _ = io.Copy(io.Discard, channel.Stderr()) }()
	_, _ = io.Copy(channel, agent)
	_ = channel.Close()
}
