package secretfile_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/secretfile"
	"homeboy/ports"
	"homeboy/ports/secretstest"
)

func newStore(t *testing.T) (store *secretfile.Store, path string) {
	t.Helper()
	data := t.TempDir()
	return secretfile.New(ports.Workstation{DataDir: data, ConfigDir: t.TempDir()}), filepath.Join(data, "secrets.json")
}

func TestConformance(t *testing.T) {
	store, path := newStore(t)
	secretstest.Run(t, store)
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the file is %v, %v; want mode 600", info, err)
	}
}

func TestAnUnusableFileIsNamedAndKept(t *testing.T) {
	for _, test := range []struct {
		content, says string
		mode          os.FileMode
	}{
		{"", "damaged", 0o600},
		{`{"format":1,"secrets":{"a":hunter2`, "damaged", 0o600},
		{`{"a":"hunter2"}`, "damaged", 0o600},
		{`{"format":2,"secrets":[]}`, "later Homeboy", 0o600},
		{`{"format":1,"secrets":{"a":"hunter2"}}`, "mode 600", 0o644},
	} {
		store, path := newStore(t)
		if err := errors.Join(os.WriteFile(path, []byte(test.content), 0o600), os.Chmod(path, test.mode)); err != nil {
			t.Fatal(err)
		}
		_, getErr := store.Get(t.Context(), "a")
		for _, err := range []error{getErr, store.Set(t.Context(), "b", ports.NewSecret("x")), store.Delete(t.Context(), "a")} {
			if !errors.Is(err, ports.ErrSecretsUnavailable) {
				t.Fatalf("%q gives %v", test.content, err)
			}
			if text := err.Error(); !strings.Contains(text, path) || !strings.Contains(text, test.says) || strings.Contains(text, "hunter2") {
				t.Errorf("%q gives %v", test.content, err)
			}
		}
		if got, _ := os.ReadFile(path); string(got) != test.content {
			t.Errorf("%q became %q", test.content, got)
		}
	}
}

func TestSecretsStayOutOfTheConfigFolder(t *testing.T) {
	config := t.TempDir()
	store := secretfile.New(ports.Workstation{ConfigDir: config, DataDir: filepath.Join(config, "data")})
	err := store.Set(t.Context(), "a", ports.NewSecret("x"))
	if entries, _ := os.ReadDir(config); err == nil || len(entries) > 0 {
		t.Errorf("got %v, and the config folder holds %v", err, entries)
	}
}
