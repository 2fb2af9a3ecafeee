package dumptext

import (
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/sqltext"
)

// table is a name that the dump uses, for a table or a view.
type table struct {
	Table
	created, referenced bool
	columns             []column
	// constraints give back the names that were changed for the load.
	constraints []Script
}

type column struct {
	name   string
	binary bool
}

// lookUp returns the table that is named at i.
func (r *rewriter) lookUp(s *statement, i int) (*table, error) {
	name := s.at(i).name()
	if name == "" || s.is(i+1, ".") {
		return nil, s.refuse()
	}
	if t := r.known[name]; t != nil {
		return t, nil
	}
	t := &table{Table: Table{Name: name, LoadedAs: name, Final: r.Move.rename(name)}}
	if r.Table != nil {
		var err error
		if t.LoadedAs, err = r.Table(name); err != nil {
			return nil, err
		}
	}
	r.known[name], r.named = t, append(r.named, t)
	return t, nil
}

// subject returns the table that a statement is about, and renames it there.
func (r *rewriter) subject(s *statement, i int) (*table, error) {
	if s.at(i).comment != s.at(0).comment {
		return nil, s.refuse()
	}
	t, err := r.lookUp(s, i)
	if err == nil {
		s.tokens[i].text = sqltext.Backticked(t.LoadedAs)
	}
	return t, err
}

// existing is subject, for a statement that needs the table to be there.
func (r *rewriter) existing(s *statement, i int) (*table, error) {
	t, err := r.subject(s, i)
	if err == nil && t.LoadedAs != "" && !t.created {
		err = fmt.Errorf("the dump uses the table %s without creating it; dump the structure with the data", t.Name)
	}
	return t, err
}

func (r *rewriter) create(s *statement, at int) error {
	if at != s.past(1, "OR", "REPLACE")+1 {
		return s.refuse()
	}
	at = s.past(at, "IF", "NOT", "EXISTS")
	if !s.is(at+1, "(") || s.is(at+2, "LIKE") {
		return s.refuse()
	}
	t, err := r.subject(s, at)
	if err != nil || t.LoadedAs == "" {
		return err
	}
	t.created, t.columns, t.constraints = true, columns(s, at+2), nil
	return r.define(s, t, at+1)
}

func columns(s *statement, from int) (found []column) {
	for i := from; s.isAny(i-1, "(", ","); i = s.itemEnd(i) + 1 {
		if !s.isAny(i, "PRIMARY", "UNIQUE", "KEY", "INDEX", "FULLTEXT", "SPATIAL", "CONSTRAINT", "FOREIGN", "CHECK") {
			kind := strings.ToLower(s.at(i + 1).text)
			text := strings.HasSuffix(kind, "char") || strings.HasSuffix(kind, "text") || kind == "json"
			found = append(found, column{name: strings.ToLower(s.at(i).name()), binary: !text})
		}
	}
	return found
}

func (r *rewriter) alter(s *statement) error {
	t, err := r.existing(s, 2)
	if err != nil || t.LoadedAs == "" {
		return err
	}
	return r.define(s, t, 3)
}

func (r *rewriter) drop(s *statement) error {
	for i := s.past(2, "IF", "EXISTS"); ; i += 2 {
		t, err := r.lookUp(s, i)
		if err != nil {
			return err
		}
		if t.LoadedAs != "" {
			t.created = false
			r.write("DROP TABLE IF EXISTS " + sqltext.Backticked(t.LoadedAs) + ";\n")
		}
		if !s.is(i+1, ",") {
			return nil
		}
	}
}

// define writes a CREATE or ALTER TABLE whose definitions begin at from.
func (r *rewriter) define(s *statement, t *table, from int) error {
	for i := from; i < len(s.tokens); i++ {
		if reachesOut(s, i) {
			return fmt.Errorf("the table %s is defined with %s, which reaches beyond the dump; leave that table out",
				t.Name, bare(s.tokens[i:min(i+3, len(s.tokens))]))
		}
		if s.is(i, "CONSTRAINT") && s.isAny(i+2, "FOREIGN", "CHECK") {
			r.renameConstraint(s, t, i)
		}
		if !s.is(i, "REFERENCES") {
			continue
		}
		parent, err := r.lookUp(s, i+1)
		if err != nil {
			return err
		}
		if parent.LoadedAs != "" {
			parent.referenced = true
			s.tokens[i+1].text = sqltext.Backticked(parent.LoadedAs)
		}
	}
	r.write(s.String() + ";\n")
	return nil
}

func reachesOut(s *statement, i int) bool {
	if s.is(i, "ENGINE", "=") || s.is(i, "ENGINE") && s.is(i-1, ")") {
		engine := strings.ToLower(strings.Trim(s.at(s.past(i+1, "=")).text, "`'\""))
		return !slices.Contains(strings.Fields("innodb myisam aria memory heap archive csv blackhole rocksdb tokudb"), engine)
	}
	return s.isAny(i, "SELECT", "TABLE", "RENAME", "UNION") || s.is(i, "LOAD_FILE", "(") ||
		s.is(i, "CONNECTION", "=") || s.isAny(i, "DATA", "INDEX") && s.is(i+1, "DIRECTORY")
}

// renameConstraint keeps the constraint at i from colliding with its namesake
// on the table that is still in use. Servers rename those that are named for
// their table along with it; the others get their names back from a script.
func (r *rewriter) renameConstraint(s *statement, t *table, i int) {
	if t.LoadedAs == t.Name {
		return
	}
	name := s.at(i + 1).name()
	if rest, ok := strings.CutPrefix(name, t.Name); ok && (strings.HasPrefix(rest, "_ibfk_") || strings.HasPrefix(rest, "_chk_")) {
		s.tokens[i+1].text = sqltext.Backticked(t.LoadedAs + rest)
		return
	}
	// The number is beyond those that a server has given.
	number := 1001 + len(t.constraints)
	loaded := fmt.Sprintf("%s_check_%d", t.LoadedAs, number)
	swapped, kind := loaded, "CONSTRAINT"
	if s.is(i+2, "FOREIGN") {
		loaded, swapped = fmt.Sprintf("%s_ibfk_%d", t.LoadedAs, number), fmt.Sprintf("%s_ibfk_%d", t.Final, number)
		kind = "FOREIGN KEY"
	}
	s.tokens[i+1].text = sqltext.Backticked(loaded)
	definition := statement{tokens: slices.Clone(s.tokens[i+2 : s.itemEnd(i)])}
	for n, word := range definition.tokens {
		if definition.is(n-1, "REFERENCES") {
			definition.tokens[n].text = sqltext.Backticked(r.Move.rename(word.name()))
		}
	}
	name = r.Move.rename(name)
	t.constraints = append(t.constraints, Script{Kind: "constraint", Name: name, SQL: opening + fmt.Sprintf(
		"ALTER TABLE %s DROP %s %s, ADD CONSTRAINT %s %s;\n", sqltext.Backticked(t.Final),
		kind, sqltext.Backticked(swapped), sqltext.Backticked(name), bare(definition.tokens))})
}

func (r *rewriter) listTables() {
	for _, t := range r.named {
		switch {
		case t.LoadedAs == "":
			r.summary.LeftOut = append(r.summary.LeftOut, t.Name)
		case t.created:
			r.summary.Tables = append(r.summary.Tables, t.Table)
			r.summary.Later = append(r.summary.Later, t.constraints...)
		case t.referenced && t.LoadedAs != t.Name:
			r.warn("A foreign key refers to %s, which is not in the dump, so that key must be made again.", t.Name)
		}
	}
}
