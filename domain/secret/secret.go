// Package secret gives the rest of Homeboy its secrets: from the environment
// first, then from the configured back end.
package secret

import (
	"context"
	"errors"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/settings"
	"homeboy/ports"
)

const envPrefix = "HOMEBOY_SECRET_"

// Backends holds the places where secrets can be kept.
type Backends struct {
	Keychain, File ports.Secrets
}

// Store implements ports.Secrets. Its errors are faults that still match the
// port's errors, except that ports.ErrNoSecret comes bare.
type Store struct {
	workstation ports.Workstation
	settings    *settings.File
	backends    Backends
}

// New returns a store that picks its back end on first use.
func New(workstation ports.Workstation, file *settings.File, backends Backends) *Store {
	return &Store{workstation: workstation, settings: file, backends: backends}
}

// EnvName returns the environment variable that supplies a secret for one run.
func EnvName(name string) string {
	return envPrefix + strings.Map(func(r rune) rune {
		switch {
		case 'a' <= r && r <= 'z':
			return r - 'a' + 'A'
		case 'A' <= r && r <= 'Z', '0' <= r && r <= '9':
			return r
		}
		return '_'
	}, name)
}

// Get implements ports.Secrets. An empty variable counts as unset, since that
// is how CI passes on a secret that it lacks.
func (s *Store) Get(ctx context.Context, name string) (ports.Secret, error) {
	if text := s.workstation.Getenv(EnvName(name)); text != "" {
		return ports.NewSecret(text), nil
	}
	var value ports.Secret
	err := s.use("read the secret "+name, EnvName(name), func(backend ports.Secrets) (err error) {
		value, err = backend.Get(ctx, name)
		return err
	})
	return value, err
}

// Set implements ports.Secrets.
func (s *Store) Set(ctx context.Context, name string, value ports.Secret) error {
	return s.use("save the secret "+name, EnvName(name), func(backend ports.Secrets) error {
		return backend.Set(ctx, name, value)
	})
}

// Delete implements ports.Secrets.
func (s *Store) Delete(ctx context.Context, name string) error {
	return s.use("delete the secret "+name, EnvName(name), func(backend ports.Secrets) error {
		return backend.Delete(ctx, name)
	})
}

// Names implements ports.Secrets. It lists only what is stored, since a
// variable's name does not tell the secret's.
func (s *Store) Names(ctx context.Context) (names []string, err error) {
	err = s.use("list the secrets", envPrefix+"NAME", func(backend ports.Secrets) (err error) {
		names, err = backend.Names(ctx)
		return err
	})
	return names, err
}

func (s *Store) use(action, variable string, call func(ports.Secrets) error) error {
	current, err := s.settings.Load()
	if err != nil {
		return err
	}
	inFile := current.Secrets.Backend == settings.SecretsFile
	backend := s.backends.Keychain
	if inFile {
		backend = s.backends.File
	}
	err = call(backend)
	if err == nil || errors.Is(err, ports.ErrNoSecret) || errors.Is(err, context.Canceled) {
		return err
	}
	// A workspace that cannot be used is no fault of the back end's.
	if errors.As(err, new(*fault.Error)) {
		return err
	}
	failure := fault.IO(action, err)
	if !inFile {
		failure = failure.Hint("Unlock the keychain and try again.").
			Hint(`With no keychain, keep secrets in a private file: set %s=file, or run: homeboy config set /secrets/backend '"file"'`, settings.EnvSecrets)
	}
	return failure.Hint("To supply a secret for one run, set %s.", variable)
}
