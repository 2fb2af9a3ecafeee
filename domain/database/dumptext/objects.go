package dumptext

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/sqltext"
)

// object is a view or a trigger. It is spelled at the end, when all the tables
// that it may name are known.
type object struct {
	kind, name string
	// head is what comes before the name, and body what comes after.
	head    string
	body    statement
	line    int
	visited bool
}

// setAside keeps a view or trigger, whose kind is the word at at.
func (r *rewriter) setAside(s *statement, kind string, at int) error {
	named := r.unqualify(s, s.past(at+1, "IF", "NOT", "EXISTS"))
	owner := named
	if kind == "TRIGGER" {
		for owner < len(s.tokens) && !s.is(owner-1, "ON") {
			owner++
		}
		owner = r.unqualify(s, owner)
	}
	t, err := r.lookUp(s, owner)
	if err != nil || t.LoadedAs == "" {
		return err
	}
	o := &object{kind: strings.ToLower(kind), name: s.at(named).name(), line: r.in.blamed}
	o.body.tokens = s.tokens[named+1:]
	if o.name == "" || !o.isOne() {
		return s.refuse()
	}
	o.head = "SET NAMES " + cmp.Or(r.written, r.charset) + ";\n"
	if kind == "VIEW" {
		o.head += "DELIMITER ;;\nCREATE OR REPLACE " + viewOptions(s, at) + "VIEW "
	} else {
		o.head += r.triggerMode() + "DROP TRIGGER IF EXISTS " + sqltext.Backticked(r.Move.rename(o.name)) +
			";\nDELIMITER ;;\nCREATE TRIGGER "
	}
	// A view comes twice: first as a stand-in, for other views to refer to.
	r.aside = slices.DeleteFunc(r.aside, func(old *object) bool { return old.kind == o.kind && old.name == o.name })
	r.aside = append(r.aside, o)
	return nil
}

// unqualify steps over the dump's own database in a name at i.
func (r *rewriter) unqualify(s *statement, i int) int {
	if s.is(i+1, ".") && r.database != "" && s.at(i).name() == r.database {
		return i + 2
	}
	return i
}

// viewOptions gives all that stands between CREATE and VIEW but the definer,
// who may not exist at the destination.
func viewOptions(s *statement, end int) (options string) {
	for i := range end {
		if s.is(i, "ALGORITHM", "=") || s.is(i, "SQL", "SECURITY") {
			options += bare(s.tokens[i:min(i+3, end)]) + " "
		}
	}
	return options
}

// triggerMode sets the mode that a trigger was written in, less the one that
// MySQL 8 has removed and that no trigger needs.
func (r *rewriter) triggerMode() string {
	if r.mode == "" {
		return ""
	}
	modes := slices.DeleteFunc(strings.Split(strings.Trim(r.mode, `'"`), ","), func(mode string) bool {
		return mode == "NO_AUTO_CREATE_USER"
	})
	return "SET sql_mode='" + strings.Join(modes, ",") + "';\n"
}

// isOne reports whether no other statement rides behind the definition.
func (o *object) isOne() bool {
	s := &o.body
	last := len(s.tokens) - 1
	block := o.kind == "trigger" && (s.is(last, "END") || s.is(last-1, "END"))
	for i := range s.tokens {
		if s.is(i, ";") && (!block || s.is(i+1, ";")) ||
			s.isAny(i, "CREATE", "DROP", "ALTER", "RENAME", "GRANT", "REVOKE", "OUTFILE", "DUMPFILE", "LOAD_FILE") {
			return false
		}
	}
	return true
}

// listObject lists an object after the views that it names.
func (r *rewriter) listObject(o *object) {
	if o.visited {
		return
	}
	o.visited = true
	var body []token
	for i := 0; i < len(o.body.tokens); i++ {
		lead := o.body.tokens[i].lead
		if next := r.unqualify(&o.body, i); r.known[o.body.at(next).name()] != nil {
			i = next
		}
		if namesDatabase(&o.body, i) {
			r.warn("The %s %s (line %d) is left out, since it uses the database %s.", o.kind, o.name, o.line, o.body.at(i).name())
			return
		}
		word := token{text: o.body.tokens[i].text, lead: lead}
		if t := r.known[word.name()]; t != nil && t.LoadedAs != "" {
			r.listView(t.Name)
			if t.Final != t.Name {
				word.text = sqltext.Backticked(t.Final)
			}
		}
		body = append(body, word)
	}
	name := r.Move.rename(o.name)
	r.summary.Later = append(r.summary.Later, Script{
		Kind: o.kind, Name: name, SQL: fmt.Sprintf("%s%s %s;;\nDELIMITER ;\n", o.head, sqltext.Backticked(name), bare(body)),
	})
}

func (r *rewriter) listView(name string) {
	for _, o := range r.aside {
		if o.kind == "view" && o.name == name {
			r.listObject(o)
		}
	}
}

// namesDatabase reports whether the name at i is a database's: it is the first
// of three, or of two where a table is due.
func namesDatabase(s *statement, i int) bool {
	if !s.is(i+1, ".") || s.isAny(i, "NEW", "OLD") {
		return false
	}
	before := i - 1
	for s.is(before, "(") {
		before--
	}
	// FROM also comes before a column, in EXTRACT and TRIM; its table is then named again, alone.
	for n, word := range s.tokens {
		if word.name() == s.at(i).name() && !s.is(n+1, ".") && !s.is(n-1, ".") {
			return false
		}
	}
	return s.is(i+3, ".") || s.isAny(before, "FROM", "JOIN", "INTO", "UPDATE", "CALL")
}
