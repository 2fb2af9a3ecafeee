package snapshot

import (
	"cmp"
	"context"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/database/snapshot/internal/dbshell"
	"homeboy/domain/database/wordpress"
	"homeboy/domain/fault"
	"homeboy/domain/project"
)

// site is a project with a connection to its database.
type site struct {
	*dbshell.Session
	project project.Project
	install wordpress.Install
	base    string
	// prefix is "" where the whole database is the project's.
	prefix string
	// tables holds all of the database's, as they were when last listed.
	tables map[string]table
	// neighbours holds the prefixes of other sites that start with this one's.
	neighbours []string
}

type table struct {
	view, transactional bool
	// broken is true of a view that lacks one of its tables.
	broken bool
	size   int64
}

func (s *site) list() error {
	rows, err := s.Ask(`SELECT t.table_name, t.table_type, e.transactions, t.data_length, t.table_comment FROM information_schema.tables t
		LEFT JOIN information_schema.engines e ON e.engine = t.engine WHERE t.table_schema = DATABASE()`)
	s.tables = make(map[string]table, len(rows))
	for _, row := range rows {
		size, _ := strconv.ParseInt(row[3], 10, 64) // A view has none.
		view := row[1] == "VIEW"
		s.tables[row[0]] = table{view: view, broken: view && strings.Contains(row[4], "invalid"), transactional: row[2] != "NO", size: size}
	}
	if s.prefix != "" {
		s.neighbours = wordpress.Neighbours(s.prefix, slices.Sorted(maps.Keys(s.tables)))
	}
	return err
}

// owns reports whether a table is the site's, or would be.
func (s *site) owns(table string) bool {
	startsWith := func(prefix string) bool { return strings.HasPrefix(table, prefix) }
	return startsWith(s.prefix) && !startsWith(scratchMark) && !slices.ContainsFunc(s.neighbours, startsWith)
}

// own lists the site's tables, in order.
func (s *site) own() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.tables)), func(name string) bool { return !s.owns(name) })
}

// size is a guess at that of the site's dump.
func (s *site) size() (bytes int64) {
	for _, name := range s.own() {
		bytes += s.tables[name].size
	}
	return bytes
}

func (s *site) needTables() error {
	if len(s.own()) > 0 {
		return nil
	}
	return fault.Invalid("project", "database %q has no tables of project %q, whose table prefix is %q", s.Name, s.project.ID, s.prefix).
		Hint("Check the project's base_path, database and table_prefix.")
}

// openToRead lists a project's tables and hangs up, so that a dump needs only one session on its server.
func (s *Service) openToRead(ctx context.Context, of project.Project) (*site, error) {
	from, err := s.open(ctx, of)
	if err != nil {
		return nil, err
	}
	defer from.Close()
	return from, cmp.Or(s.survey(ctx, from), from.needTables())
}

// stream hands read the site's dump. A broken view is left out, or it would stop the backup that a restore needs.
func (s *Service) stream(ctx context.Context, of *site, read func(io.Reader) error) error {
	var names []string
	for _, name := range of.own() {
		if of.tables[name].broken {
			s.Reporter.Warn("the view " + name + " of " + of.project.ID + " is broken, and cannot be dumped")
		} else {
			names = append(names, name)
		}
	}
	if len(names) == 0 { // With no names, the tool would dump the neighbours too.
		return fault.Invalid("project", "project %q has only broken views", of.project.ID).Hint("Drop them first.")
	}
	return of.Dump(ctx, names, s.needsLocks(ctx, of), read)
}

// needsLocks reports whether a consistent dump must lock the site's tables, and may.
func (s *Service) needsLocks(ctx context.Context, of *site) bool {
	names := of.own()
	at := slices.IndexFunc(names, func(name string) bool { return !of.tables[name].transactional })
	if at < 0 {
		return false
	}
	if err := of.apart(ctx, "LOCK TABLES "+dbshell.Name(names[at])+" READ LOCAL"); err != nil {
		s.Reporter.Warn(names[at] + " has no transactions and cannot be locked, so its dump may be of another moment than the rest: " + err.Error())
		return false
	}
	return true
}

// apart runs statements that may fail, on a connection of their own.
func (s *site) apart(ctx context.Context, statements string) error {
	other, err := s.Open(ctx)
	if err != nil {
		return err
	}
	defer other.Close()
	_, err = other.Ask(statements)
	return err
}
