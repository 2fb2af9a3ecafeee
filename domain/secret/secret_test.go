package secret_test

import (
	"context"
	"errors"
	"io/fs"
	"strings"
	"testing"

	"homeboy/domain/fault"
	"homeboy/domain/secret"
	"homeboy/domain/settings"
	"homeboy/ports"
)

type noFiles struct{ ports.Files }

func (noFiles) ReadFile(string, int64) ([]byte, error) { return nil, fs.ErrNotExist }

// answering gives the same answer for every name.
type answering struct {
	ports.Secrets

	text string
	err  error
}

func (a answering) Get(context.Context, string) (ports.Secret, error) {
	return ports.NewSecret(a.text), a.err
}

func get(t *testing.T, keychain answering, env ...string) (string, error) {
	t.Helper()
	station := ports.Workstation{Env: env}
	store := secret.New(station, settings.NewFile(station, noFiles{}), secret.Backends{Keychain: keychain, File: answering{text: "file"}})
	value, err := store.Get(t.Context(), "my-site:db_password")
	return value.Reveal(), err
}

func TestWhereASecretComesFrom(t *testing.T) {
	for env, want := range map[string]string{
		"":                                       "keychain",
		"HOMEBOY_SECRETS=file":                   "file",
		"HOMEBOY_SECRET_MY_SITE_DB_PASSWORD=env": "env",
		"HOMEBOY_SECRET_MY_SITE_DB_PASSWORD=":    "keychain",
	} {
		if got, err := get(t, answering{text: "keychain"}, env); got != want || err != nil {
			t.Errorf("with %q: got %q, %v; want %q", env, got, err, want)
		}
	}
	if _, err := get(t, answering{}, "HOMEBOY_SECRETS=vault"); !fault.Is(err, fault.ConfigInvalidValue) {
		t.Errorf("an unknown back end gives %v", err)
	}
}

func TestAnUnavailableKeychainNamesTheAlternativesAndTakesNone(t *testing.T) {
	_, err := get(t, answering{err: ports.ErrSecretsUnavailable})
	if !errors.Is(err, ports.ErrSecretsUnavailable) {
		t.Fatalf("got %v", err)
	}
	hints := strings.Join(fault.From(err).Hints, "\n")
	if !strings.Contains(hints, "HOMEBOY_SECRETS=file") || !strings.Contains(hints, "HOMEBOY_SECRET_MY_SITE_DB_PASSWORD") {
		t.Errorf("the hints are %q", hints)
	}
}

func TestEnvName(t *testing.T) {
	if got := secret.EnvName("ssh-key:/home/José/id_2"); got != "HOMEBOY_SECRET_SSH_KEY__HOME_JOS__ID_2" {
		t.Errorf("got %s", got)
	}
}
