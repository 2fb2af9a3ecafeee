package snapshot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/ports"
)

// Consent is what the user has allowed ahead.
type Consent struct {
	Yes, OverwriteProtected bool
}

// Replaced says how a project's tables were replaced.
type Replaced struct {
	ProjectID string `json:"project_id"`
	Database  string `json:"database"`
	// Tables are the new ones, and RemovedTables those of the site that they lacked.
	Tables        []string `json:"tables"`
	RemovedTables []string `json:"removed_tables"`
	// Backup and Undo are empty if the site had no tables.
	Backup string `json:"backup,omitempty"`
	Undo   string `json:"undo,omitempty"`
	// Problems lists what failed once the new tables were live.
	Problems []string `json:"problems,omitempty"`
}

func (c Consent) checkUnprotected(of project.Project) error {
	if !of.Protected || c.OverwriteProtected {
		return nil
	}
	return fault.Invalid("overwrite-protected", "project %q is protected, so its database was not changed", of.ID).
		Hint("If you mean to replace it, add --overwrite-protected.")
}

func (s *Service) confirm(ctx context.Context, given Consent, to *site, source string) error {
	if err := s.refuseProtectedTables(ctx, to, given); err != nil || given.Yes {
		return err
	}
	deed := fmt.Sprintf("the tables of %s in database %q with those of %s", to.project.ID, to.Name, source)
	agreed, err := s.Prompter.Confirm(ctx, "Replace "+deed+"? The tables are backed up first.")
	switch {
	case errors.Is(err, ports.ErrNoTerminal):
		return fault.Invalid("yes", "this would replace %s, and there is no terminal to ask at", deed).Hint("To go ahead, run the command again with --yes.")
	case err == nil && !agreed:
		return fault.Invalid("yes", "the answer was no, so nothing was changed")
	}
	return err
}

// replacement is a source of new tables.
type replacement struct {
	// occasion names the backup, and file is a backup that must not be pruned.
	occasion, file string
	// fill writes the statements that make and fill the stage's tables.
	fill func(ctx context.Context, onto *stage, statements io.Writer) error
}

// replace loads new tables while it backs up the old, and switches once both have succeeded.
func (s *Service) replace(ctx context.Context, to *site, with replacement) (Replaced, error) {
	if err := s.claim(ctx, to); err != nil {
		return Replaced{}, err
	}
	done := Replaced{ProjectID: to.project.ID, Database: to.Name}
	next, err := newStage(to)
	if err != nil {
		return Replaced{}, err
	}
	if err := s.prepare(ctx, next, with, &done); err != nil {
		return Replaced{}, s.giveUp(ctx, to, cmp.Or(ctx.Err(), err))
	}
	s.passOnWarnings(next)
	s.Reporter.Progress(to.project.ID, "switching")
	err = to.Whole(next.switchStatement(done.Tables, done.RemovedTables))
	if isRefusal(err) {
		return Replaced{}, s.giveUp(ctx, to, err)
	}
	if err == nil {
		done.Problems, err = to.tidy(ctx)
	}
	if err != nil {
		s.clearUp(ctx, to)
		return Replaced{}, cutAtSwitch(err, done)
	}
	return done, nil
}

func (s *Service) giveUp(ctx context.Context, to *site, cause error) error {
	s.clearUp(ctx, to)
	return fault.From(cause).Hint("The tables of %s were not changed.", to.project.ID)
}

func (s *Service) passOnWarnings(of *stage) {
	for _, warning := range of.held.Warnings {
		s.Reporter.Warn(warning)
	}
}

func cutAtSwitch(err error, done Replaced) error {
	failure := fault.From(err).Hint("The switch may have happened. The tables of %s are all old or all new; run the command again to be sure.", done.ProjectID)
	if done.Undo == "" {
		return failure
	}
	return failure.With(fault.Details{"backup": done.Backup, "undo": done.Undo}).Hint("To go back to the earlier data: %s", done.Undo)
}

// prepare does all that comes before the switch.
func (s *Service) prepare(ctx context.Context, next *stage, with replacement, done *Replaced) (err error) {
	to := next.site
	work := []func(context.Context) error{func(ctx context.Context) error {
		return to.Load(ctx, func(statements io.Writer) error { return with.fill(ctx, next, statements) })
	}}
	var backup *draft
	if len(to.own()) > 0 {
		if backup, err = s.newBackup(ctx, to); err != nil {
			return err
		}
		defer backup.discard()
		work = append(work, func(ctx context.Context) error {
			return explain("the backup failed", s.dumpTo(ctx, to, backup))
		})
	}
	if err := together(ctx, work); err != nil {
		return err
	}
	if done.Tables, done.RemovedTables, err = next.sort(); err != nil {
		return err
	}
	if err := next.ready(slices.Concat(done.Tables, done.RemovedTables)); err != nil || backup == nil {
		return err
	}
	if done.Backup, err = s.keepBackup(backup, with.occasion, with.file); err != nil {
		return err
	}
	done.Undo = RestoreCommand(to.project, done.Backup)
	return nil
}

// together runs work side by side. The first failure stops the rest.
func together(ctx context.Context, work []func(context.Context) error) (first error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	ended := make(chan error)
	for _, one := range work {
		go func() { ended <- one(ctx) }()
	}
	for range work {
		if err := <-ended; err != nil && first == nil {
			first = err
			stop()
		}
	}
	return first
}

// explain puts words ahead of an error's message, and keeps its code and hints.
func explain(words string, err error) error {
	if err == nil {
		return nil
	}
	failure := *fault.From(err)
	failure.Message = words + ": " + failure.Message
	return &failure
}

// clearUp does now, even after Ctrl-C, what the next command would.
func (s *Service) clearUp(ctx context.Context, of *site) {
	of.Close()
	ctx, stop := context.WithTimeout(context.WithoutCancel(ctx), 30*time.Second)
	defer stop()
	session, err := of.Open(ctx)
	if err == nil {
		defer session.Close()
		again := *of
		again.Session = session
		err = s.claim(ctx, &again)
	}
	if err != nil {
		s.Reporter.Warn("tables that start with " + scratchMark + " may be left; the next dump, restore or copy of " + of.project.ID + " removes them")
	}
}

// flushCache hangs up first, since the lock is no longer needed.
func (s *Service) flushCache(ctx context.Context, of *site, home string) {
	of.Close()
	if !of.install.FlushCache(ctx, home) {
		s.Reporter.Warn("the object cache of " + of.project.ID + " could not be emptied, and may go on serving the earlier data: flush it")
	}
}
