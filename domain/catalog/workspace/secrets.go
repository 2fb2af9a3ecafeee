package workspace

import (
	"context"
	"slices"
	"strings"

	"homeboy/ports"
)

// Secrets keeps the secrets of the workspace's projects under the file's path,
// so that a project cannot read those of another by taking its id.
func (s *Store) Secrets(backend ports.Secrets) ports.Secrets { return scopedSecrets{s, backend} }

type scopedSecrets struct {
	store   *Store
	backend ports.Secrets
}

func (f *file) scope() string { return "workspace:" + f.path + ":" }

// kept gives the name that the back end knows a secret by.
func (s scopedSecrets) kept(ctx context.Context, name string) (string, error) {
	id, _, ofProject := strings.Cut(name, ":")
	if !ofProject {
		return name, nil
	}
	found, err := s.store.file()
	if found == nil || err != nil {
		return name, err
	}
	owner := key{ports.KindProject, id}
	if _, shared := found.byKey[owner]; !shared {
		return name, nil
	}
	// A caller that is within a transaction has the overlay already, so this is never nested.
	if s.store.agreed.Load() == nil {
		if err := s.store.View(ctx, func(ports.Documents) error { return nil }); err != nil {
			return "", err
		}
	}
	if _, added := s.store.agreed.Load().added[owner]; added {
		return found.scope() + name, nil
	}
	return name, nil
}

func (s scopedSecrets) Get(ctx context.Context, name string) (ports.Secret, error) {
	name, err := s.kept(ctx, name)
	if err != nil {
		return ports.Secret{}, err
	}
	return s.backend.Get(ctx, name)
}

func (s scopedSecrets) Set(ctx context.Context, name string, value ports.Secret) error {
	name, err := s.kept(ctx, name)
	if err != nil {
		return err
	}
	return s.backend.Set(ctx, name, value)
}

func (s scopedSecrets) Delete(ctx context.Context, name string) error {
	name, err := s.kept(ctx, name)
	if err != nil {
		return err
	}
	return s.backend.Delete(ctx, name)
}

// Names gives each name as Get takes it here.
func (s scopedSecrets) Names(ctx context.Context) ([]string, error) {
	found, err := s.store.file()
	if err != nil {
		return nil, err
	}
	all, err := s.backend.Names(ctx)
	if found == nil || err != nil {
		return all, err
	}
	names := []string{}
	for _, stored := range all {
		name := strings.TrimPrefix(stored, found.scope())
		switch kept, err := s.kept(ctx, name); {
		case err != nil:
			return nil, err
		case kept == stored:
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names, nil
}
