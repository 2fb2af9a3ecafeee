package configcmd_test

import (
	"context"
	"strings"
	"testing"

	"homeboy/adapters/boltstore"
	"homeboy/adapters/fsstore"
	"homeboy/adapters/localfs"
	"homeboy/domain/settings"
	"homeboy/domain/storage"
	"homeboy/ports"
	"homeboy/ports/storetest"
)

type silent struct{ ports.Reporter }

func (silent) Warn(string) {}

// hooked lets a test act at the start of an update.
type hooked struct {
	ports.Store

	before func()
	spoil  func(ports.Transaction) error
}

func (h hooked) Update(ctx context.Context, change func(ports.Transaction) error) error {
	if h.before != nil {
		h.before()
	}
	return h.Store.Update(ctx, func(tx ports.Transaction) error {
		if err := change(tx); err != nil || h.spoil == nil {
			return err
		}
		return h.spoil(tx)
	})
}

// selector stands for one process, whose stores carry the hooks.
func selector(dir string, files, bolt hooked) *storage.Selector {
	station := ports.Workstation{ConfigDir: dir, CacheDir: dir + "-cache"}
	files.Store, bolt.Store = fsstore.New(station), boltstore.New(station)
	return storage.NewSelector(station, settings.NewFile(station, localfs.New(station)), storage.Builtin{"filesystem": files, "bolt": bolt})
}

func migrate(t *testing.T, process *storage.Selector) error {
	t.Helper()
	_, err := storage.Migrator{Selector: process, Reporter: silent{}}.Migrate(t.Context(), storage.Request{To: "bolt"})
	return err
}

func plain(dir string) ports.Store { return selector(dir, hooked{}, hooked{}) }

func TestAWriterOvertakenByAMigrationFollowsIt(t *testing.T) {
	s := storetest.New(t, plain)
	s.Write("early", "{}")

	writer := s
	writer.Store = selector(s.Dir, hooked{before: func() { s.Must(migrate(t, selector(s.Dir, hooked{}, hooked{}))) }}, hooked{})
	writer.Write("late", "{}")

	s.Holds("early", "{}", "late", "{}")
	if _, stranded := s.Files()["components/late.json"]; stranded {
		t.Error("the write went to the old store")
	}
}

func TestABadCopyIsNotSwitchedTo(t *testing.T) {
	for name, spoil := range map[string]func(ports.Transaction) error{
		"lost":    func(tx ports.Transaction) error { return tx.Delete(ports.KindComponent, "a") },
		"altered": func(tx ports.Transaction) error { return tx.Put(ports.KindComponent, "a", []byte("{ }")) },
		"extra":   func(tx ports.Transaction) error { return tx.Put(ports.KindFleet, "b", []byte("{}")) },
	} {
		s := storetest.New(t, plain)
		s.Write("a", "{}")
		if err := migrate(t, selector(s.Dir, hooked{}, hooked{spoil: spoil})); err == nil || !strings.Contains(err.Error(), "verify") {
			t.Errorf("%s: got %v", name, err)
		}
		if written, switched := s.Files()["homeboy.json"]; switched {
			t.Errorf("%s: the settings became %s", name, written)
		}
	}
}
