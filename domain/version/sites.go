package version

import (
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/fault"
)

// Flaw says why a target gives no version.
type Flaw int

// The flaws, in the order in which they are looked for.
const (
	Sound Flaw = iota
	// NoFile also covers a file that cannot be read.
	NoFile
	// NoPattern also covers a pattern that cannot be used.
	NoPattern
	NoMatch
)

// Site is one version target, as it stands in a component's folder.
type Site struct {
	File string `json:"file"`
	// Pattern is the target's own, or else the default for its file.
	Pattern    string `json:"pattern"`
	FullPath   string `json:"full_path"`
	MatchCount int    `json:"match_count"`
	// Versions holds what each match gives.
	Versions []string `json:"-"`
	// Guessed is true if neither the target nor an extension gives the pattern,
	// which is then that of the setting version_candidates.
	Guessed bool `json:"-"`
	// Err explains the Flaw, and is nil for a sound target.
	Flaw Flaw  `json:"-"`
	Err  error `json:"-"`

	// spans holds the start and end of each version in the searchable text.
	spans   [][2]int
	pattern *regexp.Regexp
	// mayLag and finalOnly are as in the stored target.
	mayLag, finalOnly bool
}

// Sites is all of a component's targets, in their order.
type Sites []Site

// Sites reads each of a component's targets under a folder. One with a flaw keeps its place.
func (r *Reader) Sites(dir string, of component.Component) Sites {
	sites := make(Sites, len(of.VersionTargets))
	for i, stored := range of.VersionTargets {
		sites[i] = r.site(dir, of, stored)
		if i > 0 { // The first gives the version, so it cannot lag.
			sites[i].mayLag, sites[i].finalOnly = stored.MayLag || stored.FinalOnly, stored.FinalOnly
		}
	}
	return sites
}

func (r *Reader) site(dir string, of component.Component, stored component.VersionTarget) Site {
	site := Site{File: stored.File, Pattern: stored.Pattern, FullPath: fullPath(dir, stored.File)}
	content, err := r.files.ReadFile(site.FullPath, sizeLimit(site.File))
	if err != nil {
		site.Flaw, site.Err = NoFile, unreadable(err)
		return site
	}
	target, err := r.resolve(of, stored)
	if err != nil {
		site.Flaw, site.Err = NoPattern, err
		return site
	}
	site.Guessed = stored.Pattern == "" && r.extensionPattern(of, stored.File) == ""
	text := searchable(string(content))
	site.pattern, site.spans = target.pattern, versionSpans(target.pattern, text)
	for _, span := range site.spans {
		site.Versions = append(site.Versions, text[span[0]:span[1]])
	}
	if site.Pattern, site.MatchCount = target.written, len(site.Versions); site.MatchCount == 0 {
		site.Flaw, site.Err = NoMatch, unmatched(site.FullPath)
	}
	return site
}

// Version is what the first target gives, or "".
func (s Sites) Version() string {
	if len(s) == 0 || s[0].Flaw != Sound {
		return ""
	}
	return s[0].Versions[0]
}

// Agree returns nil if every target matches, and all matches give one version.
func (s Sites) Agree() error { return fault.Several(s.problems()) }

func (s Sites) problems() (problems []error) {
	var versions, places []string
	for _, site := range s {
		if site.Err != nil {
			problems = append(problems, site.Err)
		}
		if site.mayLag {
			continue
		}
		for _, found := range site.Versions {
			versions = append(versions, found)
			if place := site.File + " has " + found; !slices.Contains(places, place) {
				places = append(places, place)
			}
		}
	}
	if len(slices.Compact(versions)) > 1 {
		problems = append(problems, fault.Invalid("version_targets", "the versions disagree: %s, but %s", places[0], strings.Join(places[1:], ", ")).
			Hint("Make them the same, or narrow the pattern."))
	}
	return problems
}
