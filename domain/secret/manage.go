package secret

import (
	"context"
	"slices"
	"strings"
	"unicode"

	"homeboy/domain/fault"
	"homeboy/ports"
)

// maxTypedBytes is far above any token, and catches a file piped in by mistake.
const maxTypedBytes = 64 << 10

// CheckName refuses a typed name that could not be a secret's.
func CheckName(name string) error {
	if name == "" || name != strings.TrimSpace(name) || strings.ContainsFunc(name, unicode.IsControl) {
		return fault.Invalid("name", "a secret's name must not be blank, start or end with a space, or hold control characters").
			Hint("Names look like PROJECT:db_password, PROJECT:access_token or ssh-key:PATH.")
	}
	return nil
}

// Save stores a value that the user supplied.
func (s *Store) Save(ctx context.Context, name string, value ports.Secret) error {
	switch size := len(value.Reveal()); {
	case size == 0:
		return fault.Invalid("value", "the value is empty, so %s was left as it was", name).
			Hint("Pipe the value in, or type it at a terminal. To remove a secret, use: homeboy secret delete NAME")
	case size > maxTypedBytes:
		return fault.Invalid("value", "the value is larger than the limit of %d KiB", maxTypedBytes>>10).
			Hint("Check what is piped in.")
	}
	return s.Set(ctx, name, value)
}

// Remove deletes a secret, and reports whether one was stored.
func (s *Store) Remove(ctx context.Context, name string) (bool, error) {
	names, err := s.Names(ctx)
	if err != nil {
		return false, err
	}
	return slices.Contains(names, name), s.Delete(ctx, name)
}

// Overridden reports whether the environment supplies a secret in place of the store.
func (s *Store) Overridden(name string) bool { return s.workstation.Getenv(EnvName(name)) != "" }
