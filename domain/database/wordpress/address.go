package wordpress

import (
	"cmp"
	"path"
	"strings"
)

// Place is where a site is, on the web and on its disk.
type Place struct {
	// Home is what visitors open, SiteURL where WordPress's own files are served, and ContentURL its plugins and uploads.
	Home, SiteURL, ContentURL string
	// Stored is the home in the database, which a config may override.
	Stored string
	// Base is the base path, RealBase that with its links resolved, and Content the content folder.
	Base, RealBase, Content string
}

// AddressQuery asks an options table, by its quoted name, for the rows that Place takes.
func AddressQuery(options string) string {
	return "SELECT option_name, option_value FROM " + options + " WHERE option_name IN ('home', 'siteurl')"
}

// SetAddress gives an options table a place's addresses. The function quotes text.
func SetAddress(options string, to Place, quote func(string) string) string {
	return "UPDATE " + options + " SET option_value = IF(option_name = 'home', " + quote(to.Home) + ", " + quote(to.SiteURL) +
		") WHERE option_name IN ('home', 'siteurl')"
}

// VisibilityQuery asks an options table whether search engines may list the site.
func VisibilityQuery(options string) string {
	return "SELECT option_value FROM " + options + " WHERE option_name = 'blog_public'"
}

// SetVisibility gives an options table the quoted answer to VisibilityQuery.
func SetVisibility(options, quoted string) string {
	return "UPDATE " + options + " SET option_value = " + quoted + " WHERE option_name = 'blog_public'"
}

// Place believes the config first, then the rows of AddressQuery, and then fallback, which is a whole address or "".
func (i Install) Place(base string, rows [][]string, fallback string) Place {
	stored := map[string]string{}
	for _, row := range rows {
		stored[row[0]] = strings.TrimRight(row[1], "/")
	}
	place := Place{Stored: stored["home"], Base: base, RealBase: cmp.Or(i.RealBase, base), Content: i.Content}
	place.Home = cmp.Or(i.Home, place.Stored, fallback)
	if i.NetworkAddress != "" && Bare(place.Home) != i.NetworkAddress {
		place.Home = Scheme(place.Home) + i.NetworkAddress
	}
	place.SiteURL = cmp.Or(stored["siteurl"], place.Home)
	if below, within := strings.CutPrefix(Bare(place.SiteURL), Bare(place.Stored)); within && place.Stored != "" {
		place.SiteURL = place.Home + below
	}
	place.SiteURL = cmp.Or(i.SiteURL, place.SiteURL)
	place.ContentURL = cmp.Or(i.ContentURL, place.SiteURL+"/wp-content")
	if i.ContentURL == "" && path.Base(i.Content) == "app" {
		place.ContentURL = place.Home + "/app"
	}
	return place
}

// Scheme returns the start of an address, which is https:// if it has none.
func Scheme(address string) string {
	if scheme, _, found := strings.Cut(address, "://"); found {
		return scheme + "://"
	}
	return "https://"
}

// Moves lists the old and new text for a site that moves, the most particular first.
func Moves(from, to Place) (pairs [][2]string) {
	add := func(old, replacement string) {
		for _, known := range pairs {
			if known[0] == old {
				return
			}
		}
		if len(old) > 1 && replacement != "" && old != replacement {
			pairs = append(pairs, [2]string{old, replacement})
		}
	}
	// addWithin is for a place that the move of its parent may take care of.
	addWithin := func(old, replacement, oldParent, newParent string) {
		if below, within := strings.CutPrefix(old, oldParent); !within || newParent+below != replacement {
			add(old, replacement)
		}
	}
	if from.Home != "" {
		addWithin(from.ContentURL, to.ContentURL, from.Home, to.Home)
		if from.SiteURL != from.Home {
			addWithin(from.SiteURL, to.SiteURL, from.Home, to.Home)
		}
		add(from.Home, to.Home)
		add(from.Stored, to.Home)
	}
	addWithin(from.Content, to.Content, from.Base, to.Base)
	add(from.Base, to.Base)
	add(from.RealBase, to.RealBase)
	return pairs
}
