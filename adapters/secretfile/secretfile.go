// Package secretfile keeps secrets unencrypted in a file that only its owner
// can read, for machines with no keychain.
package secretfile

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"unicode/utf8"

	"homeboy/adapters/internal/durable"
	"homeboy/adapters/internal/filelock"
	"homeboy/ports"
)

const format = 1

// Store implements ports.Secrets.
type Store struct {
	path, configDir string
}

type content struct {
	Format  int               `json:"format"`
	Secrets map[string]string `json:"secrets"`
}

// New returns the store in the workstation's data folder.
func New(workstation ports.Workstation) *Store {
	return &Store{path: filepath.Join(workstation.DataDir, "secrets.json"), configDir: workstation.ConfigDir}
}

// Get implements ports.Secrets.
func (s *Store) Get(_ context.Context, name string) (ports.Secret, error) {
	secrets, err := s.read()
	if err != nil {
		return ports.Secret{}, unavailable(err)
	}
	text, found := secrets[name]
	if !found {
		return ports.Secret{}, ports.ErrNoSecret
	}
	return ports.NewSecret(text), nil
}

// Set implements ports.Secrets.
func (s *Store) Set(ctx context.Context, name string, value ports.Secret) error {
	// JSON would replace the odd bytes in silence.
	if !utf8.ValidString(name) || !utf8.ValidString(value.Reveal()) {
		return fmt.Errorf("the secret %q is not UTF-8 text", name)
	}
	return unavailable(s.change(ctx, func(secrets map[string]string) { secrets[name] = value.Reveal() }))
}

// Delete implements ports.Secrets.
func (s *Store) Delete(ctx context.Context, name string) error {
	if _, err := s.Get(ctx, name); errors.Is(err, ports.ErrNoSecret) {
		return nil
	}
	return unavailable(s.change(ctx, func(secrets map[string]string) { delete(secrets, name) }))
}

// Names implements ports.Secrets.
func (s *Store) Names(context.Context) ([]string, error) {
	secrets, err := s.read()
	return slices.Sorted(maps.Keys(secrets)), unavailable(err)
}

// read needs no lock, since the file is only ever replaced whole.
func (s *Store) read() (map[string]string, error) {
	info, err := os.Stat(s.path)
	if errors.Is(err, fs.ErrNotExist) {
		return map[string]string{}, nil
	}
	if err != nil {
		return nil, err
	}
	if runtime.GOOS != "windows" && info.Mode().Perm()&0o077 != 0 {
		return nil, fmt.Errorf("%s is open to other users; give it mode 600", s.path)
	}
	text, err := os.ReadFile(s.path)
	if err != nil {
		return nil, err
	}
	var stored content
	err = json.Unmarshal(text, &stored)
	if stored.Format > format {
		return nil, fmt.Errorf("%s has format %d, from a later Homeboy", s.path, stored.Format)
	}
	// The parser's message is left out, as it quotes the file.
	if err != nil || stored.Format != format || stored.Secrets == nil {
		return nil, fmt.Errorf("%s is damaged; mend it or move it away", s.path)
	}
	return stored.Secrets, nil
}

func (s *Store) change(ctx context.Context, edit func(map[string]string)) error {
	if within, err := filepath.Rel(s.configDir, s.path); err == nil && filepath.IsLocal(within) {
		return fmt.Errorf("%s would be inside the config folder, which people copy and share; set XDG_DATA_HOME to a folder outside it", s.path)
	}
	if err := os.MkdirAll(filepath.Dir(s.path), 0o700); err != nil {
		return err
	}
	unlock, err := filelock.File(ctx, s.path+".lock", filelock.Exclusive)
	if err != nil {
		return fmt.Errorf("lock %s: %w", s.path, err)
	}
	defer unlock()

	secrets, err := s.read()
	if err != nil {
		return err
	}
	edit(secrets)
	text, err := json.MarshalIndent(content{Format: format, Secrets: secrets}, "", "  ")
	if err != nil {
		return err
	}
	return durable.WriteFile(s.path, append(text, '\n'), 0o600)
}

func unavailable(err error) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	return fmt.Errorf("%w: %w", ports.ErrSecretsUnavailable, err)
}
