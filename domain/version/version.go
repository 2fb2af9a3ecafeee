// Package version finds, reads, compares and raises the versions of components.
package version

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/Masterminds/semver/v3"

	"homeboy/domain/fault"
)

// Valid reports whether text is a version of two parts or more, such as 1.6,
// 2.1.0.3, 2024.01.05, 1.0.0-rc.1 or Python's 2.2.0.dev.
func Valid(text string) bool {
	version, valid := read(text)
	return valid && version.parts > 1
}

// IsPrerelease reports whether a version has a suffix such as -rc.1.
func IsPrerelease(text string) bool {
	version, _ := read(text)
	return version.pre != ""
}

// Compare orders two versions, and counts missing parts as zero. It returns
// false if either is no version.
func Compare(a, b string) (order int, ordered bool) {
	left, leftValid := read(strings.TrimPrefix(a, "v"))
	right, rightValid := read(strings.TrimPrefix(b, "v"))
	if !leftValid || !rightValid {
		return 0, false
	}
	for i := range max(len(left.numbers), len(right.numbers)) {
		order = cmp.Or(order, cmp.Compare(left.number(i), right.number(i)))
	}
	if order != 0 {
		return order, true
	}
	return cmp.Or(comparePrereleases(left.pre, right.pre), cmp.Compare(left.post, right.post)), true
}

// Higher reports whether a is known to be a later version than b.
func Higher(a, b string) bool {
	order, ordered := Compare(a, b)
	return ordered && order > 0
}

// Same reports whether two versions are equal, as 1.6 and 1.6.0 are.
func Same(a, b string) bool {
	order, ordered := Compare(a, b)
	return ordered && order == 0
}

// comparePrereleases is semver's order, except that beta10 follows beta9 and dev comes first.
func comparePrereleases(a, b string) int {
	if a == b {
		return 0
	}
	numbered := regexp.MustCompile(`([a-z])0*(\d)`)
	sortable := func(pre string) *semver.Version {
		pre = numbered.ReplaceAllString(strings.ToLower(pre), "$1.$2")
		if strings.HasPrefix(pre, "dev") {
			pre = "0." + pre
		}
		return semver.New(0, 0, 0, pre, "")
	}
	return sortable(a).Compare(sortable(b))
}

type parsed struct {
	// numbers has three parts or more, of which the text gave the first parts.
	numbers []uint64
	parts   int
	// widths keeps the leading zeros of a version such as 2024.01.05.
	widths []int
	pre    string
	// post counts Python's post-releases from 1.
	post uint64
}

func (p parsed) number(part int) uint64 {
	if part < len(p.numbers) {
		return p.numbers[part]
	}
	return 0
}

func parse(text string) (parsed, error) {
	version, valid := read(text)
	if !valid {
		return version, fault.Invalid("version", "cannot count on from the version %q", text).
			Hint("Write it as X.Y.Z, and keep all else, such as a leading v, outside the pattern's group.")
	}
	return version, nil
}

//nolint:gochecknoglobals // Compiled on first use; a repository may have thousands of tags.
var grammar = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(\d+(?:\.\d+)*)` +
		`(?:-([0-9A-Za-z.-]+)|\.?((?i:alpha|beta|rc|dev)\.?\d*(?:\.dev\d*)?|[ab]\d+(?:\.dev\d*)?)|\.(post\d*))?(?:\+[0-9A-Za-z.-]+)?$`)
})

func read(text string) (version parsed, valid bool) {
	match := grammar().FindStringSubmatch(text)
	if match == nil {
		return parsed{}, false
	}
	parts := strings.Split(match[1], ".")
	size := max(len(parts), 3)
	version = parsed{numbers: make([]uint64, size), widths: make([]int, size), parts: len(parts), pre: match[2] + match[3]}
	for i, part := range parts {
		var err error
		if version.numbers[i], err = strconv.ParseUint(part, 10, 63); err != nil {
			return parsed{}, false
		}
		if strings.HasPrefix(part, "0") {
			version.widths[i] = len(part)
		}
	}
	if count, isPost := strings.CutPrefix(match[4], "post"); isPost {
		version.post, _ = strconv.ParseUint(count, 10, 63) // A bare "post" is the first.
		version.post++
	}
	return version, true
}
