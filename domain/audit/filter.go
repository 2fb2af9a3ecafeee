package audit

import (
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/finding"
	"homeboy/domain/suggest"
)

// filter holds the kinds of --only and --exclude, as baselines spell them.
type filter struct{ only, exclude []string }

// Kinds lists what --only and --exclude take.
func Kinds() (names []string) {
	for _, rule := range finding.Rules() {
		names = append(names, string(rule.Kind))
	}
	return names
}

func newFilter(only, exclude []string) (made filter, err error) {
	if made.only, err = readKinds("only", only); err != nil {
		return made, err
	}
	made.exclude, err = readKinds("exclude", exclude)
	return made, err
}

func readKinds(flag string, words []string) (titles []string, err error) {
	for _, word := range words {
		kind := finding.Kind(strings.ReplaceAll(strings.ToLower(strings.TrimSpace(word)), "-", "_"))
		switch unsupported := kind.Unsupported() || kind == "test_topology"; {
		case unsupported && flag == "only":
			return nil, fault.Invalid(flag, "%s findings are not supported by this Homeboy", kind).Hint("See the kinds in: homeboy docs auditing")
		case !unsupported && !kind.Known():
			refusal := fault.Invalid(flag, "--%s: %q is no kind of finding", flag, word)
			if near := suggest.Near(string(kind), Kinds()); len(near) > 0 {
				refusal = refusal.Hint("Did you mean %s?", strings.Join(near, " or "))
			}
			return nil, refusal.Hint("The kinds are: %s.", strings.Join(Kinds(), ", "))
		}
		titles = append(titles, kind.Title())
	}
	return titles, nil
}

func (f filter) keepsTitle(title string) bool {
	return (f.only == nil || slices.Contains(f.only, title)) && !slices.Contains(f.exclude, title)
}

func (f filter) keeps(kind finding.Kind) bool {
	return f.only == nil && f.exclude == nil || f.keepsTitle(kind.Title())
}

// wanted reports whether a finding passes the filters and lies within the change.
func (r *run) wanted(found finding.Finding) bool {
	return r.filter.keeps(found.Kind) && r.change.covers(found.File)
}

func keep[Item any](items []Item, wanted func(Item) bool) []Item {
	kept := make([]Item, 0, len(items))
	for _, item := range items {
		if wanted(item) {
			kept = append(kept, item)
		}
	}
	return kept
}
