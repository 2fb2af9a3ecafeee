package storage

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"homeboy/domain/fault"
	"homeboy/domain/settings"
	"homeboy/ports"
)

// Migrator moves the records from the back end in use to another.
type Migrator struct {
	Selector *Selector
	Reporter ports.Reporter
}

// Request says what to migrate to.
type Request struct {
	To string
	// SkipDamaged leaves damaged records behind, where they would stop the migration.
	SkipDamaged bool
	// Replace allows overwriting the saved store from one that only the environment names.
	Replace bool
}

// Migration tells what a migration did.
type Migration struct {
	From    string             `json:"from"`
	To      string             `json:"to"`
	Copied  int                `json:"copied"`
	Records map[ports.Kind]int `json:"records"`
	// Replaced and Removed are the destination's own records that went to the
	// backups: those that differed, and those that the source lacks.
	Replaced []Ref `json:"replaced"`
	Removed  []Ref `json:"removed"`
	Skipped  []Ref `json:"skipped"`
}

// Migrate makes the destination hold exactly what the source does, reads it
// back, and only then changes the setting. It holds the source against writers
// throughout, and changes nothing in it.
func (m Migrator) Migrate(ctx context.Context, request Request) (Migration, error) {
	destination, err := m.Selector.backends.Open(ctx, request.To)
	if err != nil {
		return Migration{}, fault.Invalid("to", "%w", err)
	}
	from, source, err := m.Selector.chosen(ctx)
	if err != nil {
		return Migration{}, err
	}
	if from == request.To {
		return Migration{}, m.alreadyThere(from)
	}
	saved, err := m.Selector.settings.SavedStorageBackend()
	if err != nil {
		return Migration{}, err
	}
	run := &migration{Request: request, destination: destination, intoSaved: saved == request.To, done: newMigration(from, request.To)}
	switched := false
	err = m.Selector.updateIfChosen(ctx, from, source, func(tx ports.Transaction) error {
		if err := run.copyFrom(ctx, tx); err != nil {
			return err
		}
		err := m.Selector.settings.SetStorageBackend(ctx, request.To)
		switched = err == nil
		return err
	})
	switch {
	case switched:
		m.warn(run.done)
		return run.done, nil
	case errors.Is(err, errMoved):
		return m.Migrate(ctx, request)
	}
	return Migration{}, explain(err)
}

func newMigration(from, to string) Migration {
	done := Migration{From: from, To: to, Records: map[ports.Kind]int{}, Replaced: []Ref{}, Removed: []Ref{}, Skipped: []Ref{}}
	for _, kind := range ports.Kinds() {
		done.Records[kind] = 0
	}
	return done
}

func (m Migrator) alreadyThere(name string) error {
	reason := "the setting storage.backend"
	if m.Selector.overridden() {
		reason = settings.EnvStorage
	}
	return fault.Invalid("to", "%s already chooses %s, so there is nothing to copy from", reason, name)
}

func (m Migrator) warn(done Migration) {
	for _, ref := range done.Skipped {
		m.Reporter.Warn(fmt.Sprintf("%s %q is damaged and was not copied", ref.Kind, ref.ID))
	}
	if len(done.Replaced)+len(done.Removed) > 0 {
		m.Reporter.Warn(fmt.Sprintf("the %s store had records of its own (%d replaced, %d removed); they are under backups/ in the config folder",
			done.To, len(done.Replaced), len(done.Removed)))
	}
	if m.Selector.overridden() {
		m.Reporter.Warn(fmt.Sprintf("wherever %s=%s stays set, Homeboy goes on using the old store; unset it to use %s", settings.EnvStorage, done.From, done.To))
	}
}

// migration is one run of Migrate.
type migration struct {
	Request

	destination    ports.Store
	sound, damaged snapshot
	done           Migration
	// intoSaved says that the destination is the store in everyday use, so the source may be stale.
	intoSaved bool
}

func (m *migration) copyFrom(ctx context.Context, source ports.Documents) error {
	all, err := readAll(source)
	if err != nil {
		return err
	}
	m.sound, m.damaged = all.split()
	if len(m.damaged) > 0 && !m.SkipDamaged {
		return m.damaged.refusal().Hint("Mend them, or leave them behind with --skip-damaged.")
	}
	m.done.Skipped = append(m.done.Skipped, m.damaged.refs()...)
	if err := m.destination.Update(ctx, m.mirror); err != nil {
		return err
	}
	return m.destination.View(ctx, m.verify)
}

// mirror removes what only the destination has, or else a record deleted since
// an earlier migration would come back. The store backs up whatever it drops.
func (m *migration) mirror(destination ports.Transaction) error {
	old, err := readAll(destination)
	if err != nil {
		return err
	}
	if err := m.checkReplaceable(old); err != nil {
		return err
	}
	for _, ref := range old.refs() {
		record, copied := m.sound[ref]
		_, skipped := m.damaged[ref]
		if copied && !sameRecord(record.Body, old[ref].Body) {
			m.done.Replaced = append(m.done.Replaced, ref)
		}
		// An older version of a damaged record is better than none.
		if !copied && !skipped {
			m.done.Removed = append(m.done.Removed, ref)
			if err := destination.Delete(ref.Kind, ref.ID); err != nil {
				return err
			}
		}
	}
	for _, ref := range m.sound.refs() {
		if err := destination.Put(ref.Kind, ref.ID, m.sound[ref].Body); err != nil {
			return err
		}
		m.done.Records[ref.Kind]++
		m.done.Copied++
	}
	return nil
}

func (m *migration) checkReplaceable(old snapshot) error {
	// More likely than not, the source is the wrong one or has gone missing.
	if len(m.sound)+len(m.damaged) == 0 && len(old) > 0 {
		return fault.Invalid("to", "the %s store is empty, so migrating would remove every record from %s", m.done.From, m.To).
			Hint(`To use the records that are there, run: homeboy config set /storage/backend '%q'`, m.To)
	}
	if _, damaged := old.split(); len(damaged) > 0 {
		return damaged.refusal().Hint("A damaged record is never overwritten. Mend them in the %s store, or move their files away.", m.To)
	}
	if differing := old.differences(m.sound); m.intoSaved && !m.Replace && len(old) > 0 && len(differing) > 0 {
		return fault.Invalid("to", "%s is the store that your settings choose, and its records differ from those in %s, which %s names and which may be out of date",
			m.To, m.done.From, settings.EnvStorage).With(fault.Details{"records": differing}).
			Hint("To go on with the records in %s, unset %s. They need no migration.", m.To, settings.EnvStorage).
			Hint("To overwrite them with those in %s, add --replace.", m.done.From)
	}
	return nil
}

func (m *migration) verify(destination ports.Documents) error {
	copies, err := readAll(destination)
	if err != nil {
		return err
	}
	same := sameRecord
	if IsBuiltin(m.To) {
		same = bytes.Equal
	}
	for ref, record := range m.sound {
		if !same(copies[ref].Body, record.Body) {
			return m.unverified(ref)
		}
		delete(copies, ref)
	}
	for ref := range copies {
		if _, skipped := m.damaged[ref]; !skipped {
			return m.unverified(ref)
		}
	}
	return nil
}

func (m *migration) unverified(ref Ref) error {
	return fault.IO("verify the copy", fmt.Errorf("%s %q in %s differs from the source", ref.Kind, ref.ID, m.To)).
		Hint("Homeboy still uses %s, which is unchanged.", m.done.From)
}
