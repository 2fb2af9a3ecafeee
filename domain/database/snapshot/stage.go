package snapshot

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"homeboy/domain/database/dumptext"
	"homeboy/domain/database/snapshot/internal/dbshell"
	"homeboy/domain/database/wordpress"
	"homeboy/domain/fault"
	"homeboy/domain/phrase"
)

// stage is the new tables of a site, under scratch names.
type stage struct {
	site *site
	// start begins the names, and differs from run to run, since a cut run's loader may still be at work.
	start string
	// staged holds the scratch name for each final one. They are numbered, so that none is too long.
	staged map[string]string

	// collations holds those that the server has.
	collations []string

	// held is what the source had, once it has been read.
	held dumptext.Summary
	// complete is true if that is all that the site is to have.
	complete bool
	// adjustments are run on the scratch tables.
	adjustments []string
}

func newStage(of *site) (*stage, error) {
	g := &stage{site: of, start: of.scratch() + strings.ToLower(rand.Text()[:8]) + "_", staged: map[string]string{}}
	// MariaDB lists its newer collations under their full names only in the second table.
	rows, err := of.Ask("SELECT collation_name FROM information_schema.collations " +
		"/*M!101001 UNION SELECT full_collation_name FROM information_schema.collation_character_set_applicability */")
	for _, row := range rows {
		g.collations = append(g.collations, row[0])
	}
	return g, err
}

// take turns a dump into the statements that make the site's tables among its own.
func (g *stage) take(statements io.Writer, dump io.Reader, move *dumptext.Move, finalName func(string) string) (err error) {
	fitter := &collationFitter{out: statements, mark: g.start, known: g.collations, changed: map[string]string{}}
	g.held, err = dumptext.Rewrite(fitter, dump, dumptext.Options{Move: move, Table: func(name string) (string, error) {
		final := finalName(name)
		if !g.site.owns(final) {
			return "", nil
		}
		g.staged[final] = fmt.Sprint(g.start, "new", len(g.staged))
		return g.staged[final], nil
	}})
	if err != nil {
		return err
	}
	if !g.held.Marked {
		return errors.New(`nothing marks its end, so it may be cut short; if you know that it is whole, add the last line "-- Dump completed"`)
	}
	g.held.Warnings = append(g.held.Warnings, fitter.changes()...)
	if len(g.held.LeftOut) > 0 {
		g.held.Warnings = append(g.held.Warnings, "left out, since they are not tables of "+g.site.project.ID+": "+phrase.FirstFew(g.held.LeftOut))
	}
	return nil
}

// sort says which tables and views come, and which go.
func (g *stage) sort() (coming, going []string, err error) {
	for _, table := range g.held.Tables {
		coming = append(coming, table.Final)
	}
	for _, script := range g.held.Later {
		if script.Kind == "view" {
			coming = append(coming, script.Name)
		}
	}
	id, prefix := g.site.project.ID, g.site.prefix
	if len(coming) == 0 {
		return nil, nil, fault.Invalid("file", "the dump has no table of project %q, whose table prefix is %q", id, prefix).
			With(fault.Details{"tables": g.held.LeftOut}).Hint("To bring in another site's tables under this prefix, use: homeboy db copy FROM %s", id)
	}
	if !g.complete && !wordpress.IsSite(prefix, coming) {
		return coming, []string{}, nil
	}
	return coming, slices.DeleteFunc(append([]string{}, g.site.own()...), func(name string) bool { return slices.Contains(coming, name) }), nil
}

// ready makes the last changes to the scratch tables, and writes down what is due
// after the switch, where the next command finds it if this one is cut off.
func (g *stage) ready(changing []string) error {
	if err := g.refuseOutsideKeys(changing); err != nil {
		return err
	}
	elsewhere, err := g.triggersThatStay(changing)
	if err != nil {
		return err
	}
	plan := dbshell.Name(g.start + "plan")
	statements := append(slices.Clone(g.adjustments), "CREATE TABLE "+plan+" (step INT PRIMARY KEY, statement LONGBLOB)")
	for step, script := range g.held.Later {
		if script.Kind == "trigger" && slices.Contains(elsewhere, script.Name) {
			g.held.Warnings = append(g.held.Warnings, "the trigger "+script.Name+" is left out, since a table that stays has one of that name")
			continue
		}
		statements = append(statements, fmt.Sprintf("INSERT INTO %s VALUES (%d, X'%x')", plan, step, script.SQL))
	}
	_, err = g.site.Ask(strings.Join(statements, ";\n"))
	return err
}

func (g *stage) triggersThatStay(changing []string) (names []string, err error) {
	rows, err := g.site.Ask("SELECT trigger_name, event_object_table FROM information_schema.triggers WHERE trigger_schema = DATABASE()")
	for _, row := range rows {
		if !slices.Contains(changing, row[1]) {
			names = append(names, row[0])
		}
	}
	return names, err
}

// switchStatement puts the new tables and their plan in place, and the old ones away.
func (g *stage) switchStatement(coming, going []string) string {
	var moves []string
	move := func(from, to string) { moves = append(moves, dbshell.Name(from)+" TO "+dbshell.Name(to)) }
	for at, name := range slices.Concat(coming, going) {
		if _, exists := g.site.tables[name]; exists {
			move(name, fmt.Sprint(g.start, "old", at))
		}
	}
	for _, table := range g.held.Tables {
		move(table.LoadedAs, table.Final)
	}
	move(g.start+"plan", g.site.scratch()+todoName)
	return "RENAME TABLE " + strings.Join(moves, ", ")
}

// refuseOutsideKeys keeps a foreign key from leading to a table that is put away, or that never comes.
func (g *stage) refuseOutsideKeys(changing []string) error {
	rows, err := g.site.Ask("SELECT table_name, referenced_table_name FROM information_schema.referential_constraints " +
		"WHERE constraint_schema = DATABASE() AND unique_constraint_schema = DATABASE()")
	var tied []string
	for _, row := range rows {
		if slices.Contains(changing, row[1]) && !slices.Contains(changing, row[0]) && !strings.HasPrefix(row[0], scratchMark) {
			tied = append(tied, row[0]+" to "+row[1])
		}
	}
	for name := range g.staged {
		if _, exists := g.site.tables[name]; exists && !slices.Contains(changing, name) {
			tied = append(tied, "the dump to "+name)
		}
	}
	if len(tied) == 0 {
		return err
	}
	return fault.Invalid("project", "foreign keys tie tables that would be replaced to tables that stay: %s", phrase.FirstFew(tied)).
		Hint("Load a dump that has both, or drop those keys first and add them again afterwards.")
}

func isRefusal(err error) bool {
	_, refused := errors.AsType[*dbshell.RefusalError](err)
	return refused
}
