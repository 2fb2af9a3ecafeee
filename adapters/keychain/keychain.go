// Package keychain keeps secrets in the system's keychain: the Secret Service
// on Linux, the login keychain on macOS, the Credential Manager on Windows.
package keychain

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/zalando/go-keyring"

	"homeboy/ports"
)

const (
	service = "homeboy"
	// patience bounds a call, since a locked keychain may wait for ever on a
	// prompt that nobody sees.
	patience = 5 * time.Second
)

// Keychain implements ports.Secrets.
type Keychain struct {
	workstation ports.Workstation
	patience    time.Duration
}

// New returns the keychain of the user's session.
func New(workstation ports.Workstation) *Keychain {
	return &Keychain{workstation: workstation, patience: patience}
}

// Get implements ports.Secrets.
func (k *Keychain) Get(ctx context.Context, name string) (ports.Secret, error) {
	return ask(ctx, k, func(context.Context) (ports.Secret, error) {
		text, err := keyring.Get(service, name)
		return ports.NewSecret(text), err
	})
}

// Set implements ports.Secrets.
func (k *Keychain) Set(ctx context.Context, name string, value ports.Secret) error {
	_, err := ask(ctx, k, func(context.Context) (struct{}, error) {
		return struct{}{}, keyring.Set(service, name, value.Reveal())
	})
	return err
}

// Delete implements ports.Secrets.
func (k *Keychain) Delete(ctx context.Context, name string) error {
	_, err := ask(ctx, k, func(context.Context) (struct{}, error) {
		return struct{}{}, keyring.Delete(service, name)
	})
	if errors.Is(err, ports.ErrNoSecret) {
		return nil
	}
	return err
}

// Names implements ports.Secrets. go-keyring cannot list, so each system is
// asked directly. An index of our own would miss what other programs store.
func (k *Keychain) Names(ctx context.Context) ([]string, error) {
	names, err := ask(ctx, k, listNames)
	slices.Sort(names)
	return slices.Compact(names), err
}

// ask abandons a call that does not answer, since go-keyring cannot be cancelled.
func ask[T any](ctx context.Context, k *Keychain, call func(context.Context) (T, error)) (T, error) {
	type answer struct {
		value T
		err   error
	}
	ctx, cancel := context.WithTimeoutCause(ctx, k.patience, fmt.Errorf("no answer within %v; it may be locked", k.patience))
	defer cancel()

	answered := make(chan answer, 1)
	go func() {
		var reply answer
		if reply.err = checkSession(ctx, k.workstation); reply.err == nil {
			reply.value, reply.err = call(ctx)
		}
		answered <- reply
	}()
	select {
	case reply := <-answered:
		return reply.value, translate(reply.err)
	case <-ctx.Done():
		var nothing T
		return nothing, translate(context.Cause(ctx))
	}
}

func translate(err error) error {
	switch {
	case err == nil, errors.Is(err, context.Canceled):
		return err
	case errors.Is(err, keyring.ErrNotFound):
		return ports.ErrNoSecret
	}
	return fmt.Errorf("%w: keychain: %w", ports.ErrSecretsUnavailable, err)
}
