package snapshot

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"homeboy/domain/database/dumptext"
	"homeboy/domain/database/snapshot/internal/dbshell"
	"homeboy/domain/database/wordpress"
	"homeboy/domain/fault"
	"homeboy/domain/phrase"
)

// move is what changes when one site's tables become another's.
type move struct {
	from, to    *site
	here, there wordpress.Place
	// isWordPress is true if the source has a site's tables.
	isWordPress bool
	pairs       []Pair
	text        *dumptext.Move
	// visibility is the destination's wish to be in search engines, which it keeps.
	visibility string
}

func (m *move) finalName(table string) string {
	if m.from.prefix == "" || m.to.prefix == "" {
		return table
	}
	return m.to.prefix + strings.TrimPrefix(table, m.from.prefix)
}

// rewrite turns the source's dump into the stage's tables, and counts the replacements in each.
func (m *move) rewrite(onto *stage, statements io.Writer, dump io.Reader) (map[string]int, error) {
	if err := onto.take(statements, dump, m.text, m.finalName); err != nil {
		return nil, err
	}
	onto.complete = true
	counts := map[string]int{}
	for _, table := range onto.held.Tables {
		if counts[table.Final] = table.Replaced; table.Damaged > 0 {
			onto.held.Warnings = append(onto.held.Warnings, table.Name+" has "+
				phrase.Count(table.Damaged, "serialized value that is", "serialized values that are")+" broken already, and left unchanged")
		}
		if m.isWordPress && table.Name == m.from.prefix+"options" {
			onto.adjustments = append(onto.adjustments, wordpress.SetAddress(dbshell.Name(table.LoadedAs), m.there, dbshell.Text))
			if m.visibility != "" {
				onto.adjustments = append(onto.adjustments, wordpress.SetVisibility(dbshell.Name(table.LoadedAs), dbshell.Text(m.visibility)))
			}
		}
	}
	return counts, nil
}

func (s *Service) planMove(ctx context.Context, request CopyRequest, from, to *site) (*move, error) {
	m := &move{from: from, to: to, pairs: append([]Pair{}, request.Pairs...)}
	if err := cmp.Or(s.survey(ctx, from), from.needTables(), to.list()); err != nil {
		return nil, err
	}
	m.isWordPress = wordpress.IsSite(from.prefix, from.own())
	if err := cmp.Or(m.refuseSameTables(), m.refuseBadNames(), s.checkNetworks(m), s.findPlaces(ctx, m)); err != nil {
		return nil, err
	}
	if err := m.planText(); err != nil {
		return nil, err
	}
	if request.Uploads {
		s.Reporter.Warn("uploads of " + to.project.ID + " that differ from those of " + from.project.ID + " are overwritten, and no backup has them")
		return m, s.checkUploads(ctx, from, to)
	}
	return m, nil
}

func (m *move) planText() (err error) {
	for _, pair := range wordpress.Moves(m.here, m.there) {
		if !slices.ContainsFunc(m.pairs, func(given Pair) bool { return given.Old == pair[0] }) {
			m.pairs = append(m.pairs, Pair{pair[0], pair[1]})
		}
	}
	var pairs []dumptext.Pair
	for _, pair := range m.pairs {
		pairs = append(pairs, dumptext.Pair(pair))
	}
	from := dumptext.Site{Address: m.here.Home, Prefix: m.from.prefix}
	if wordpress.IsNetwork(m.from.prefix, m.from.own()) {
		rows, err := m.from.Ask("SELECT DISTINCT domain FROM " + dbshell.Name(m.from.prefix+"blogs"))
		if err != nil {
			return err
		}
		from.Domains = slices.Concat(rows...)
	}
	if m.text, err = dumptext.NewMove(from, dumptext.Site{Address: m.there.Home, Prefix: m.to.prefix}, pairs...); err != nil {
		return fault.Invalid("project", "%w", err).Hint("Check the home address and the domain of both projects.")
	}
	return nil
}

func (m *move) refuseSameTables() error {
	if same, err := m.from.sharesTables(m.to); !same {
		return err
	}
	return fault.Invalid("to", "%s and %s use the same tables of database %q", m.from.project.ID, m.to.project.ID, m.to.Name).
		Hint("Give %s a database or a table prefix of its own first.", m.to.project.ID)
}

func (m *move) refuseBadNames() error {
	const longest = 64
	var bad []string
	for _, table := range m.from.own() {
		if name := m.finalName(table); len([]rune(name)) > longest || !m.to.owns(name) {
			bad = append(bad, name)
		}
	}
	if len(bad) == 0 {
		return nil
	}
	return fault.Invalid("to", "under the prefix %s, these tables would belong to another site or have more than %d characters: %s", m.to.prefix, longest, phrase.FirstFew(bad)).
		Hint("Give %s another table prefix.", m.to.project.ID)
}

func (s *Service) checkNetworks(m *move) error {
	from, to := m.from.project.ID, m.to.project.ID
	switch isNetwork := wordpress.IsNetwork(m.from.prefix, m.from.own()); {
	case m.to.install.Network && !isNetwork:
		return fault.Invalid("to", "%s is a network, which would not load with the tables of the single site %s", to, from).
			Hint("Take MULTISITE out of %s first.", m.to.install.ConfigFile)
	case m.from.install.Network && !m.to.install.Network:
		s.Reporter.Warn(from + " is a network; " + to + " serves only its main site until its wp-config.php has the network's settings")
	}
	return nil
}

func (s *Service) findPlaces(ctx context.Context, m *move) (err error) {
	if m.here, err = m.from.place(""); err != nil {
		return err
	}
	if m.there, err = m.to.place(m.here.Home); err != nil {
		return err
	}
	// The address of any other project yields to the domain, as the source's does.
	others, err := s.othersAt(ctx, m.to, m.there.Stored)
	if len(others) > 0 {
		m.there, err = m.to.place(m.there.Stored)
	}
	if err != nil || !m.isWordPress || m.there.Home != "" {
		return cmp.Or(err, m.readVisibility())
	}
	id := m.to.project.ID
	return fault.MissingKey("domain", `project "`+id+`"`).Hint("Its database has no address of its own. Give one with: homeboy project set %s --domain DOMAIN", id)
}

func (m *move) readVisibility() error {
	if !wordpress.IsSite(m.to.prefix, m.to.own()) {
		return nil
	}
	rows, err := m.to.Ask(wordpress.VisibilityQuery(dbshell.Name(m.to.prefix + "options")))
	if len(rows) > 0 {
		m.visibility = rows[0][0]
	}
	return err
}

// place finds where a site is. A stored home that is the source's, as after a
// restore of the source's dump, yields to the project's domain.
func (s *site) place(source string) (_ wordpress.Place, err error) {
	var rows [][]string
	if options := s.prefix + "options"; wordpress.IsSite(s.prefix, s.own()) {
		rows, err = s.Ask(wordpress.AddressQuery(dbshell.Name(options)))
	}
	domain := strings.TrimRight(s.project.Domain, "/")
	if domain != "" && !strings.Contains(domain, "://") {
		domain = wordpress.Scheme(source) + domain
	}
	place := s.install.Place(s.base, rows, domain)
	if domain != "" && wordpress.Bare(place.Stored) == wordpress.Bare(source) && place.Stored != "" {
		place = s.install.Place(s.base, nil, domain)
	}
	return place, err
}
