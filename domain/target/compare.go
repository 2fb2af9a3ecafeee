package target

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Change is a way in which a path differs from what was expected there.
type Change string

// The ways in which a path can differ.
const (
	Added    Change = "added"
	Modified Change = "modified"
	Deleted  Change = "deleted"
)

// Difference is one path that differs.
type Difference struct {
	Path   string `json:"path"`
	Change Change `json:"change"`
}

// Differences is sorted by path.
type Differences []Difference

// Counts says what a deploy does to the files and links of a target.
type Counts struct {
	Added     int `json:"added"`
	Changed   int `json:"changed"`
	Removed   int `json:"removed"`
	Unchanged int `json:"unchanged"`
}

// compare lists how the files and links of found differ from those of expected.
func compare(expected, found listing) Differences {
	var differences Differences
	for name, is := range found {
		switch was := expected[name]; {
		case !is.hasContent() || is.sameContent(was):
		case was.hasContent():
			differences = append(differences, Difference{name, Modified})
		default:
			differences = append(differences, Difference{name, Added})
		}
	}
	for name, was := range expected {
		if was.hasContent() && !found[name].hasContent() {
			differences = append(differences, Difference{name, Deleted})
		}
	}
	slices.SortFunc(differences, func(a, b Difference) int { return strings.Compare(a.Path, b.Path) })
	return differences
}

func count(before, after listing) Counts {
	var counts Counts
	for name, is := range after {
		switch was := before[name]; {
		case !is.hasContent():
		case !was.hasContent():
			counts.Added++
		case !is.sameContent(was) || (is.mode&anyExecute == 0) != (was.mode&anyExecute == 0):
			counts.Changed++
		default:
			counts.Unchanged++
		}
	}
	for name, was := range before {
		if was.hasContent() && !after[name].hasContent() {
			counts.Removed++
		}
	}
	return counts
}

// Only returns the differences of some kinds.
func (d Differences) Only(changes ...Change) Differences {
	return slices.DeleteFunc(slices.Clone(d), func(one Difference) bool { return !slices.Contains(changes, one.Change) })
}

// Paths returns the paths alone.
func (d Differences) Paths() []string {
	var paths []string
	for _, one := range d {
		paths = append(paths, one.Path)
	}
	return paths
}

// String names the first few, for a message.
func (d Differences) String() string {
	const shown = 5
	var names []string
	for _, one := range d[:min(len(d), shown)] {
		name := one.Path
		if strings.ContainsAny(name, ",\n\r\t") {
			name = strconv.Quote(name)
		}
		names = append(names, fmt.Sprintf("%s (%s)", name, one.Change))
	}
	if len(d) > shown {
		names = append(names, fmt.Sprintf("and %d more", len(d)-shown))
	}
	return strings.Join(names, ", ")
}
