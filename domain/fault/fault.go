// Package fault defines the errors that users and their scripts see: a stable
// code, a message that names the cause, and hints that name the next step.
package fault

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"homeboy/ports"
)

// Details holds a fault's machine-readable facts. Its keys depend on the code.
type Details map[string]any

// Error is a failure with a stable code.
type Error struct {
	Code    Code
	Message string
	Details Details
	Hints   []string
	cause   error
}

// New makes a fault. A %w in format keeps its error as the cause.
func New(code Code, format string, args ...any) *Error {
	cause := fmt.Errorf(format, args...)
	return &Error{Code: code, Message: cause.Error(), Details: Details{}, cause: cause}
}

func (e *Error) Error() string { return e.Message }

func (e *Error) Unwrap() error { return e.cause }

// With returns a copy that has more details.
func (e *Error) With(details Details) *Error {
	fuller := *e
	fuller.Details = Details{}
	maps.Copy(fuller.Details, e.Details)
	maps.Copy(fuller.Details, details)
	return &fuller
}

// Hint returns a copy that has one more next step.
func (e *Error) Hint(format string, args ...any) *Error {
	fuller := *e
	fuller.Hints = append(slices.Clip(e.Hints), fmt.Sprintf(format, args...))
	return &fuller
}

// From returns the fault in err's chain, or else the one that fits err best.
func From(err error) *Error {
	if known, ok := errors.AsType[*Error](err); ok {
		return known
	}
	if damaged, ok := errors.AsType[*ports.DamagedStoreError](err); ok {
		return New(ConfigInvalidJSON, "%w", err).
			With(Details{"path": damaged.Location, "error": damaged.Err.Error()}).
			Hint("Nothing was overwritten. Earlier versions of records are under backups/ in the config folder.")
	}
	if failed, ok := errors.AsType[*ports.GitError](err); ok {
		return New(GitCommandFailed, "%w", err).With(Details{"exit_code": failed.Status, "stderr": failed.Stderr})
	}
	if errors.Is(err, context.Canceled) {
		return New(Interrupted, "interrupted")
	}
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return New(IOError, "%w", err).With(Details{"error": err.Error()})
	}
	return New(Unexpected, "%w", err)
}

// Is reports whether err is a fault with the code.
func Is(err error, code Code) bool {
	known, ok := errors.AsType[*Error](err)
	return ok && known.Code == code
}
