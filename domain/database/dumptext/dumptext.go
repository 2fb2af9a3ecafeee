// Package dumptext rewrites an SQL dump as it streams by, so that its tables
// can be loaded under other names and swapped in afterwards. It reads what
// mariadb-dump, mysqldump, WP-CLI and phpMyAdmin write.
//
// Only statements that make or fill the dump's own tables pass. USE, CREATE
// DATABASE, locks, replication settings and comments are dropped; views and
// triggers are set aside; anything else is refused with its line.
package dumptext

import (
	"bufio"
	"errors"
	"fmt"
	"io"
)

// MaxValue is the size, in bytes, of the longest value that can be searched
// for replacements, and of the longest statement other than an INSERT. Values
// that are not searched may have any size.
const MaxValue = 64 << 20

// ErrCut is wrapped by the error for a dump that ends too early.
var ErrCut = errors.New("the dump is cut short")

// Options say what becomes of a dump's tables and values.
type Options struct {
	// Table is asked once about each table or view that the dump names. It
	// returns the name to load it under, or "" to leave it out, or an error,
	// which refuses the dump. Nil keeps every name.
	Table func(name string) (string, error)
	// Move, when set, rewrites values for another site.
	Move *Move
}

// Summary is what a dump held.
type Summary struct {
	// Tables are those that the output creates, in the dump's order.
	Tables []Table
	// LeftOut names the tables and views for which Options.Table returned "".
	LeftOut []string
	// Later is to be run in order, once the tables have their final names and
	// those that they replace are dropped.
	Later []Script
	// Warnings are whole sentences about what will not be as it was.
	Warnings []string
	// Marked says that the dump ends as its tool ends a whole one. It is false
	// for a dump that has no such mark to lose, such as one made with
	// --compact: a cut between two of its statements cannot be told.
	Marked bool
}

// Table is one table of a dump.
type Table struct {
	// Name is the dump's, LoadedAs is the output's, and Final is Name with the
	// table prefix of the Move's destination.
	Name, LoadedAs, Final string
	Rows                  int
	// Replaced counts replacements. Damaged counts serialized values that hold
	// something to replace, but were broken already and so are left alone.
	Replaced, Damaged int
}

// Script makes one thing that cannot exist under a temporary name.
type Script struct {
	// Kind is "view", "trigger" or "constraint". A constraint is in force
	// without its script, which only gives it its own name back.
	Kind, Name string
	// SQL is complete input for the mariadb or mysql client.
	SQL string
}

// Rewrite copies a dump from src to dst, as input for the mariadb or mysql
// client. With io.Discard for dst it checks a dump and counts replacements.
// Errors of src, dst and Options.Table are wrapped. After any error, the tables
// that dst has made so far are incomplete and must be dropped.
func Rewrite(dst io.Writer, src io.Reader, options Options) (Summary, error) {
	r := &rewriter{
		Options: options, in: newScanner(src), out: bufio.NewWriterSize(dst, 64<<10),
		known: map[string]*table{}, ending: ending{saved: map[string]bool{}}, charset: "utf8mb4",
	}
	err := r.run()
	// A failed read looks like a cut, so its own error comes first.
	if r.in.err != nil && !errors.Is(r.in.err, io.EOF) {
		err = r.in.err
	}
	if err != nil {
		return Summary{}, err
	}
	return r.summary, nil
}

type rewriter struct {
	Options
	in      *scanner
	out     *bufio.Writer
	summary Summary
	ending  ending
	// known holds every name that was asked about, and named keeps their order.
	known map[string]*table
	named []*table
	aside []*object
	// database, charset and mode are those that the dump has declared, and
	// written is the character set of the definition that comes next.
	database, charset, mode, written string
	// plain and edited are reused from one value to the next.
	plain, edited []byte
}

// The output has one SQL mode throughout, so that the server reads quotes and
// backslashes as they were read here.
const opening = "SET NAMES utf8mb4;\nSET sql_mode='NO_AUTO_VALUE_ON_ZERO', foreign_key_checks=0;\n"

func (r *rewriter) run() error {
	if err := r.in.start(); err != nil {
		return err
	}
	r.write(opening)
	for {
		s, err := r.in.statement(r.comment)
		if err == nil && s == nil {
			return r.finish()
		}
		if err == nil {
			r.ending.completed = false
			err = r.handle(s)
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", r.in.blamed, err)
		}
	}
}

func (r *rewriter) finish() (err error) {
	if r.summary.Marked, err = r.ending.marked(); err != nil {
		return err
	}
	r.listTables()
	if len(r.named) == 0 && !r.summary.Marked {
		return errors.New("the file holds no tables, so it is no SQL dump")
	}
	for _, o := range r.aside {
		r.listObject(o)
	}
	r.write("COMMIT;\n")
	return r.out.Flush()
}

// write leaves its error in the writer, which gives it again at the next flush.
func (r *rewriter) write(text string) { _, _ = r.out.WriteString(text) }

func (r *rewriter) warn(format string, args ...any) {
	r.summary.Warnings = append(r.summary.Warnings, fmt.Sprintf(format, args...))
}

func (r *rewriter) handle(s *statement) error {
	switch kind, at := s.created(); {
	case kind == "VIEW" || kind == "TRIGGER":
		return r.setAside(s, kind, at)
	case kind == "DATABASE" || kind == "SCHEMA" || s.is(0, "ALTER", "DATABASE") || s.tunesRocksDB():
		return nil
	case !s.isOne():
		return s.refuse()
	case kind == "TABLE":
		return r.create(s, at+1)
	case s.hasRows:
		return r.insert(s)
	case s.is(0, "ALTER", "TABLE"):
		return r.alter(s)
	case s.is(0, "DROP", "TABLE"):
		return r.drop(s)
	case s.is(0, "SET"):
		return r.set(s)
	}
	return r.other(s)
}

func (r *rewriter) other(s *statement) error {
	switch words := s.words(); {
	case words == "START TRANSACTION" || words == "BEGIN" || words == "COMMIT":
		r.ending.transaction(words != "COMMIT")
		r.write(words + ";\n")
	case s.is(0, "USE") && len(s.tokens) == 2:
		return r.use(s.tokens[1].name())
	case s.is(0, "LOCK"), s.is(0, "UNLOCK"):
		// Nobody else knows the temporary names, and locks take a privilege.
	case s.is(0, "DROP", "VIEW"), s.is(0, "DROP", "TRIGGER"):
		// Their scripts replace what is there.
	default:
		return s.refuse()
	}
	return nil
}

func (r *rewriter) use(database string) error {
	if len(r.named) > 0 && database != r.database {
		return fmt.Errorf("the dump goes on to a second database, %s; dump one database at a time", database)
	}
	r.database = database
	return nil
}
