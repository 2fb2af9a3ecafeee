package snapshot

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"homeboy/domain/database/snapshot/internal/dbshell"
	"homeboy/domain/fault"
)

// scratchMark starts the names of tables that are being loaded or have been replaced.
const scratchMark = "_homeboy_"

// todoName ends the name of the table of statements that are due after a switch.
const todoName = "todo"

// scratch starts the names of this site's scratch tables, and not of its neighbours'.
func (s *site) scratch() string {
	sum := sha256.Sum256([]byte(s.prefix))
	return fmt.Sprintf("%s%x_", scratchMark, sum[:4])
}

// lockName is an expression. The server frees the lock when its session ends, however that happens.
func (s *site) lockName() string { return "CONCAT('" + s.scratch() + "', MD5(DATABASE()))" }

func (s *site) tryLock(seconds int) (bool, error) {
	got, err := s.Value(fmt.Sprintf("SELECT GET_LOCK(%s, %d)", s.lockName(), seconds))
	return got == "1", err
}

// claim keeps other restores out until the site is closed, and clears up after an earlier one.
func (s *Service) claim(ctx context.Context, of *site) error {
	// A run that was killed a moment ago may not have let go yet.
	got, err := of.tryLock(5)
	if err != nil {
		return err
	}
	if !got {
		holder, _ := of.Value("SELECT IS_USED_LOCK(" + of.lockName() + ")") // The refusal stands without it.
		return fault.New(fault.DeployLocked, "another restore or copy is under way in the database of project %q", of.project.ID).
			Hint("Try again when it has ended. If its machine is gone, run KILL %s in: homeboy db connect %s", holder, of.project.ID)
	}
	return s.tidyAndWarn(ctx, of)
}

// survey lists the tables for a reader, and clears up unless a restore is under way.
func (s *Service) survey(ctx context.Context, of *site) error {
	if err := of.list(); err != nil || len(of.leftovers()) == 0 {
		return err
	}
	if got, err := of.tryLock(2); !got {
		return err
	}
	if err := s.tidyAndWarn(ctx, of); err != nil {
		return err
	}
	_, err := of.Ask("DO RELEASE_LOCK(" + of.lockName() + ")")
	return err
}

func (s *Service) tidyAndWarn(ctx context.Context, of *site) error {
	refused, err := of.tidy(ctx)
	for _, problem := range refused {
		s.Reporter.Warn("an earlier restore of " + of.project.ID + " was cut off after its switch, and this part of it failed: " + problem)
	}
	return err
}

func (s *site) leftovers() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.tables)), func(name string) bool { return !strings.HasPrefix(name, s.scratch()) })
}

// tidy drops the scratch tables, runs what is due after a switch, and lists what
// remains. It needs the lock. It returns what the server refused to run.
func (s *site) tidy(ctx context.Context) (refused []string, err error) {
	if err := s.list(); err != nil || len(s.leftovers()) == 0 {
		return nil, err
	}
	todo := s.scratch() + todoName
	var drops []string
	for _, name := range s.leftovers() {
		if s.tables[name].view {
			drops = append(drops, "DROP VIEW IF EXISTS "+dbshell.Name(name))
		} else if name != todo {
			drops = append(drops, "DROP TABLE IF EXISTS "+dbshell.Name(name))
		}
	}
	// The old tables go first, since they hold the names of triggers and foreign keys.
	if _, err := s.Ask(strings.Join(append(drops, "DO 0"), ";\n")); err != nil {
		return nil, err
	}
	if _, due := s.tables[todo]; due {
		if refused, err = s.runDue(ctx, dbshell.Name(todo)); err != nil {
			return refused, err
		}
	}
	return refused, s.list()
}

func (s *site) runDue(ctx context.Context, todo string) (refused []string, err error) {
	rows, err := s.Ask("SELECT step, HEX(statement) FROM " + todo + " ORDER BY step")
	if err != nil {
		return nil, err
	}
	for _, row := range rows {
		statement, _ := hex.DecodeString(row[1]) // The server wrote it.
		err := s.apart(ctx, string(statement)+"\nDELETE FROM "+todo+" WHERE step = '"+row[0]+"'")
		refusal, turnedDown := errors.AsType[*dbshell.RefusalError](err)
		switch {
		case turnedDown && alreadyThere(refusal):
		case turnedDown:
			refused = append(refused, refusal.Text)
		case err != nil:
			return refused, err
		}
	}
	_, err = s.Ask("DROP TABLE " + todo)
	return refused, err
}

// alreadyThere is true of a foreign key that got its name back just before a cut, or
// whose name another table has. Either way it is in force.
func alreadyThere(refusal *dbshell.RefusalError) bool {
	return slices.Contains([]int{1091, 1826, 3822, 3940}, refusal.Number) || strings.Contains(refusal.Text, "errno: 121")
}
