package ports

import (
	"context"
	"errors"
	"fmt"
	"io"
)

// Secret is text that prints and marshals as a mask.
type Secret struct {
	// A pointer, so that fmt shows an address when it reaches a Secret through
	// an unexported field and cannot call Format.
	text *string
}

// SecretMask stands for a secret in output.
const SecretMask = "********"

// NewSecret wraps text.
func NewSecret(text string) Secret { return Secret{text: &text} }

// Reveal returns the text, for the one place that needs it.
func (s Secret) Reveal() string {
	if s.text == nil {
		return ""
	}
	return *s.text
}

// Format writes the mask, whatever the verb.
func (Secret) Format(out fmt.State, _ rune) { _, _ = io.WriteString(out, SecretMask) }

// MarshalText returns the mask.
func (Secret) MarshalText() ([]byte, error) { return []byte(SecretMask), nil }

// Secrets keeps secrets by name. Each call answers within a few seconds, with
// an error that wraps ErrSecretsUnavailable if the store cannot be reached.
type Secrets interface {
	// Get returns ErrNoSecret if the name has no value.
	Get(ctx context.Context, name string) (Secret, error)
	Set(ctx context.Context, name string, value Secret) error
	// Delete succeeds if the name has no value.
	Delete(ctx context.Context, name string) error
	// Names lists the names that have a value, sorted.
	Names(ctx context.Context) ([]string, error)
}

// The errors of Secrets.
var (
	ErrNoSecret           = errors.New("no such secret")
	ErrSecretsUnavailable = errors.New("the secret store is unavailable")
)
