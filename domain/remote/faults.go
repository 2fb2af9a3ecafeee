package remote

import (
	"context"
	"errors"

	"homeboy/domain/fault"
	"homeboy/domain/server"
	"homeboy/ports"
)

// Fault returns the fault for an error of ports.Host.Run, and nil for nil. Only
// a command that never started is reported as a failure to connect, since that
// code tells scripts that they may try again.
func Fault(err error) error {
	if err == nil {
		return nil
	}
	outcome := fault.Details{"outcome": "unknown"}
	if errors.Is(err, ports.ErrNeverStarted) {
		outcome["outcome"] = "never_started"
	}
	if known, ok := errors.AsType[*fault.Error](err); ok {
		return known
	}
	switch {
	case errors.Is(err, context.Canceled):
		return fault.New(fault.Interrupted, "interrupted: %w", err).With(outcome)
	case errors.Is(err, context.DeadlineExceeded):
		return fault.New(fault.RemoteCommandTimeout, "the command timed out: %w", err).With(outcome)
	case errors.Is(err, ports.ErrNeverStarted):
		return fault.New(fault.SSHConnectFailed, "%w", err).With(outcome).
			Hint("Nothing ran, so it is safe to try again.")
	case errors.Is(err, ports.ErrOutcomeUnknown):
		return fault.New(fault.RemoteCommandFailed, "%w", err).With(outcome).
			Hint("The command was not run again. Check the server's state before you repeat it.")
	}
	return fault.From(err)
}

// MissingKeyFile reports that a server's key file is not there.
func MissingKeyFile(serverID, path string) *fault.Error {
	return fault.New(fault.SSHIdentityFileNotFound, "server %q has no key file at %s", serverID, path).
		With(fault.Details{"server_id": serverID, "identity_file": path})
}

func connectFault(record server.Server, err error) error {
	details := fault.Details{"server_id": record.ID, "host": record.Host}
	code := fault.SSHConnectFailed
	failure, ok := errors.AsType[*ports.ConnectError](err)
	if !ok {
		if errors.Is(err, context.Canceled) {
			return fault.From(err)
		}
		failure = &ports.ConnectError{Err: err}
	}
	switch failure.Failure {
	case ports.Unreachable:
	case ports.HostKeyRejected:
		code, details["reason"] = fault.SSHAuthFailed, "host_key"
	case ports.AuthRejected:
		code, details["reason"] = fault.SSHAuthFailed, "user_key"
	case ports.Misconfigured:
		code, details["missing_fields"] = fault.SSHServerInvalid, []string{}
	}
	refusal := fault.New(code, "cannot connect to server %q: %w", record.ID, err).With(details)
	refusal.Hints = failure.Hints
	return refusal
}
