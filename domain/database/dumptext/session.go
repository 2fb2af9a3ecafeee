package dumptext

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// ending follows what a dump opens at its start and closes at its end.
type ending struct {
	// announced is set by the first comment of mysqldump, and completed by its last.
	announced, completed bool
	// saved holds the settings that are still to be put back.
	saved map[string]bool
	// begun is set in a transaction; closed, once anything that was opened is closed.
	begun, closed bool
}

func (e *ending) transaction(begun bool) {
	e.closed = e.closed || e.begun && !begun
	e.begun = begun
}

func (e *ending) marked() (bool, error) {
	switch {
	case e.completed:
		return true, nil
	case e.announced:
		return false, fmt.Errorf(`%w: its last line, "-- Dump completed", is missing`, ErrCut)
	case e.begun || len(e.saved) > 0:
		return false, fmt.Errorf("%w: the statements that close it are missing", ErrCut)
	}
	return e.closed, nil
}

func (r *rewriter) comment(text string) {
	switch {
	case strings.HasPrefix(text, "-- MySQL dump"), strings.HasPrefix(text, "-- MariaDB dump"):
		r.ending.announced, r.ending.completed = true, false
	case strings.HasPrefix(text, "-- Dump completed"):
		r.ending.completed = true
	case r.database == "":
		if _, name, found := strings.Cut(text, " Database: "); found {
			r.database = strings.Trim(name, "`")
		}
	}
}

// set passes the settings that say how to read the dump, drops those that
// belong to the server it came from, and refuses the rest.
func (r *rewriter) set(s *statement) error {
	if s.is(1, "NAMES") {
		if len(s.tokens) != 3 && (len(s.tokens) != 5 || !s.is(3, "COLLATE")) {
			return s.refuse()
		}
		r.write(s.String() + ";\n")
		return r.setCharset(s.at(2).text)
	}
	for from := 1; from < len(s.tokens); {
		end := s.itemEnd(from)
		name, value, _ := strings.Cut(bare(s.tokens[from:end]), "=")
		if !r.assign(variable(name), strings.TrimSpace(value)) {
			return s.refuse()
		}
		from = end + 1
	}
	return nil
}

func variable(name string) string {
	name = strings.TrimPrefix(strings.ToLower(strings.TrimSpace(name)), "@@")
	return strings.TrimPrefix(strings.TrimPrefix(name, "session."), "session ")
}

func (r *rewriter) assign(name, value string) (allowed bool) {
	if lower := strings.ToLower(value); r.ending.saved[lower] {
		delete(r.ending.saved, lower)
		r.ending.closed = true
	}
	switch name {
	case "sql_mode":
		if r.mode = ""; isSimple(value) {
			r.mode = value
		}
	case "time_zone", "unique_checks", "autocommit":
		// A variable here puts back what the session had, which nothing needs.
		if isSimple(value) {
			r.write("SET " + name + "=" + value + ";\n")
		}
	case "character_set_client":
		r.setWritten(value)
	case "character_set_results", "collation_connection", "foreign_key_checks",
		"sql_notes", "note_verbosity", "sql_log_bin", "global.gtid_purged", "global gtid_slave_pos":
	default:
		// Autocommit is saved around each table, so it says nothing of the end.
		if strings.HasPrefix(name, "@old_") && name != "@old_autocommit" {
			r.ending.saved[name] = true
		}
		return strings.HasPrefix(name, "@") && (strings.HasPrefix(value, "@@") || isSimple(value))
	}
	return true
}

// setWritten follows mysqldump, which names a character set before each
// definition, whatever the rows are in, and then goes back.
func (r *rewriter) setWritten(charset string) {
	if r.written = ""; isUTF8(charset) {
		r.written = "utf8mb4"
	} else if isReadable(charset) {
		r.written = charset
	}
	if !isUTF8(r.charset) {
		r.write("SET NAMES " + cmp.Or(r.written, r.charset) + ";\n")
	}
}

func (r *rewriter) setCharset(name string) error {
	if r.charset = strings.ToLower(strings.Trim(name, `'"`)); !isReadable(r.charset) {
		return fmt.Errorf("the dump is in the character set %s; dump again with --default-character-set=utf8mb4", name)
	}
	return nil
}

// isReadable rules out the sets in which a character's second byte can look like a backslash.
func isReadable(charset string) bool {
	return isSimple(charset) && isAlnum(charset[0]) &&
		!slices.Contains([]string{"big5", "cp932", "gb18030", "gbk", "sjis"}, strings.ToLower(charset))
}

func isUTF8(charset string) bool { return strings.HasPrefix(strings.ToLower(charset), "utf8") }

// isSimple accepts a word, or a quoted list of them, or a time zone.
func isSimple(value string) bool {
	signs := "_"
	if n := len(value); n >= 2 && value[0] == value[n-1] && (value[0] == '\'' || value[0] == '"') {
		value, signs = value[1:n-1]+"_", "_,+-:/"
	}
	return value != "" && !strings.ContainsFunc(value, func(c rune) bool {
		return c >= 0x80 || !isAlnum(byte(c)) && !strings.ContainsRune(signs, c)
	})
}
