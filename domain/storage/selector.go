// Package storage sends records to the configured back end, and moves them
// from one back end to another.
package storage

import (
	"context"
	"errors"

	"homeboy/domain/fault"
	"homeboy/domain/settings"
	"homeboy/ports"
)

// errMoved ends a transaction on a back end that is no longer the chosen one.
var errMoved = errors.New("the records have moved to another back end")

// Selector implements ports.Store and settings.Stores. It reads the setting at
// each call, since another process may migrate while this one runs.
type Selector struct {
	workstation ports.Workstation
	settings    *settings.File
	backends    Backends
}

// NewSelector returns the store that the settings choose among backends.
func NewSelector(workstation ports.Workstation, file *settings.File, backends Backends) *Selector {
	return &Selector{workstation: workstation, settings: file, backends: backends}
}

// View implements ports.Store.
func (s *Selector) View(ctx context.Context, read func(ports.Documents) error) error {
	_, store, err := s.chosen(ctx)
	if err != nil {
		return err
	}
	return explain(store.View(ctx, read))
}

// Update implements ports.Store.
func (s *Selector) Update(ctx context.Context, change func(ports.Transaction) error) error {
	for {
		name, store, err := s.chosen(ctx)
		if err != nil {
			return err
		}
		if err := s.updateIfChosen(ctx, name, store, change); !errors.Is(err, errMoved) {
			return explain(err)
		}
	}
}

// Check implements settings.Stores.
func (s *Selector) Check(ctx context.Context, backend string) error {
	_, err := s.backends.Open(ctx, backend)
	return err
}

// Count implements settings.Stores.
func (s *Selector) Count(ctx context.Context, backend string) (count int, err error) {
	store, err := s.backends.Open(ctx, backend)
	if err != nil {
		return 0, err
	}
	err = store.View(ctx, func(documents ports.Documents) error {
		all, err := readAll(documents)
		count = len(all)
		return err
	})
	return count, err
}

// updateIfChosen looks at the setting again once other writers are shut out.
// A migration switches while it holds the source, so a writer that has waited
// behind one learns of it here, before it writes where nobody will read.
func (s *Selector) updateIfChosen(ctx context.Context, name string, store ports.Store, change func(ports.Transaction) error) error {
	return store.Update(ctx, func(tx ports.Transaction) error {
		current, err := s.settings.Reload()
		if err != nil {
			return err
		}
		if current.Storage.Backend != name {
			return errMoved
		}
		return change(tx)
	})
}

func (s *Selector) chosen(ctx context.Context) (string, ports.Store, error) {
	current, err := s.settings.Reload()
	if err != nil {
		return "", nil, err
	}
	name := current.Storage.Backend
	store, err := s.backends.Open(ctx, name)
	switch {
	case err == nil:
		return name, store, nil
	case s.overridden():
		return "", nil, fault.InvalidValue(settings.EnvStorage, name, "%w", err).Hint("Change or unset %s.", settings.EnvStorage)
	}
	return "", nil, fault.InvalidValue("storage.backend", name, "%w", err).Hint("Change it with: homeboy config set /storage/backend")
}

func (s *Selector) overridden() bool { return s.workstation.Getenv(settings.EnvStorage) != "" }

// explain gives codes to the errors that only a store returns.
func explain(err error) error {
	if refusal, ok := errors.AsType[*ports.UnstorableError](err); ok {
		return fault.Invalid("id", "%w", refusal).With(fault.Details{"id": refusal.ID})
	}
	if errors.Is(err, ports.ErrStoreBusy) {
		return fault.IO("use the store", err).Hint("Try again when the other homeboy has finished.")
	}
	return err
}
