package snapshot

import (
	"context"
	"crypto/rand"
	"slices"

	"homeboy/domain/fault"
	"homeboy/domain/project"
)

// A site that was cloned from another may still have that one's wp-config.php,
// or its address. These checks keep a command from acting on the wrong site.

// sharesTables asks the servers, since one can go by many names: only the same one knows the other's lock.
func (s *site) sharesTables(other *site) (bool, error) {
	mark := "CONCAT('" + rand.Text()[:20] + "', MD5(DATABASE()))"
	if _, err := other.Ask("DO GET_LOCK(" + mark + ", 0)"); err != nil {
		return false, err
	}
	free, err := s.Value("SELECT IS_FREE_LOCK(" + mark + ")")
	theirs := other.own()
	return free == "0" && slices.ContainsFunc(s.own(), func(name string) bool { return slices.Contains(theirs, name) }), err
}

// othersAt lists the projects whose domain is the address in a site's database, if it is not the site's own.
func (s *Service) othersAt(ctx context.Context, of *site, address string) ([]project.Project, error) {
	if address == "" || of.project.Serves(address) {
		return nil, nil
	}
	all, err := s.Catalog.Projects(ctx)
	return slices.DeleteFunc(all, func(other project.Project) bool { return !other.Serves(address) }), err
}

// refuseProtectedTables finds a protected project behind the tables that are to be replaced.
func (s *Service) refuseProtectedTables(ctx context.Context, to *site, given Consent) error {
	if given.OverwriteProtected {
		return nil
	}
	if err := to.list(); err != nil {
		return err
	}
	place, _ := to.place("") // A damaged site must stay open to a restore.
	others, err := s.othersAt(ctx, to, place.Stored)
	for _, other := range slices.DeleteFunc(others, func(other project.Project) bool { return !other.Protected }) {
		if same, err := s.sharesTablesWith(ctx, to, other); err != nil {
			return explain("could not tell whether the tables of "+to.project.ID+" are those of the protected project "+other.ID,
				fault.From(err).Hint("If you know that they are not, add --overwrite-protected."))
		} else if same {
			return fault.Invalid("overwrite-protected", "%s uses the tables of the protected project %q, so they were not changed", to.project.ID, other.ID).
				Hint("Give %s a database of its own in its wp-config.php. If you do mean to replace them, add --overwrite-protected.", to.project.ID)
		}
	}
	return err
}

func (s *Service) sharesTablesWith(ctx context.Context, to *site, other project.Project) (bool, error) {
	theirs, err := s.open(ctx, other)
	if err != nil {
		return false, err
	}
	defer theirs.Close()
	if err := theirs.list(); err != nil {
		return false, err
	}
	return theirs.sharesTables(to)
}
