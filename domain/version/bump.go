package version

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/Masterminds/semver/v3"

	"homeboy/domain/fault"
)

// Bump names the part of a version that a release raises.
type Bump string

// The bumps.
const (
	Patch Bump = "patch"
	Minor Bump = "minor"
	Major Bump = "major"
)

// ParseBump reads a bump in any case.
func ParseBump(text string) (Bump, error) {
	if bump := Bump(strings.ToLower(text)); bump.part() >= 0 {
		return bump, nil
	}
	return "", fault.Invalid("bump_type", "unknown bump %q", text).Hint("Use patch, minor or major.")
}

func (b Bump) part() int { return slices.Index([]Bump{Major, Minor, Patch}, b) }

// Remaining is what is left of a bump that is counted from the last final
// release: Patch if current is a prerelease that has already made it, as
// 1.3.0-rc.1 has made Minor, and else the bump itself.
func (b Bump) Remaining(current string) Bump {
	from, err := parse(current)
	if err != nil || from.pre == "" || slices.ContainsFunc(from.numbers[b.part()+1:], func(n uint64) bool { return n != 0 }) {
		return b
	}
	return Patch
}

// BumpBetween names the highest part in which two versions differ.
func BumpBetween(from, to string) Bump {
	before, _ := read(from)
	after, _ := read(to)
	for _, bump := range []Bump{Major, Minor} {
		if before.number(bump.part()) != after.number(bump.part()) {
			return bump
		}
	}
	return Patch
}

// Next returns the version after a bump, which zeroes the lower parts. Patch on
// a prerelease only drops the suffix. With a label in pre, such as "rc", the
// result is that label's next prerelease: 1.2.3 gives 1.3.0-rc.1, then 1.3.0-rc.2.
func Next(current string, bump Bump, pre string) (string, error) {
	bump, err := ParseBump(string(bump))
	if err != nil {
		return "", err
	}
	from, err := parse(current)
	if err != nil {
		return "", err
	}
	if pre == "" {
		return from.raised(bump), nil
	}
	if _, err := semver.StrictNewVersion("0.0.0-" + pre); err != nil || !regexp.MustCompile(`^[A-Za-z][0-9A-Za-z-]*$`).MatchString(pre) {
		return "", fault.Invalid("pre", "%q is no label for a prerelease", pre).Hint("Use a word such as alpha, beta or rc; Homeboy adds the number.")
	}
	bump = bump.Remaining(current)
	if bump != Patch || from.pre == "" {
		return from.raised(bump) + "-" + pre + ".1", nil
	}
	return from.advanced(pre)
}

func (p parsed) raised(bump Bump) string {
	numbers := slices.Clone(p.numbers)
	if bump != Patch || p.pre == "" {
		numbers[bump.part()]++
		clear(numbers[bump.part()+1:])
	}
	parts := make([]string, len(numbers))
	for i, number := range numbers {
		parts[i] = fmt.Sprintf("%0*d", p.widths[i], number)
	}
	return strings.Join(parts, ".")
}

// advanced is the next prerelease of the same version.
func (p parsed) advanced(label string) (string, error) {
	var count uint64
	if rest, same := strings.CutPrefix(p.pre, label+"."); same {
		first, _, _ := strings.Cut(rest, ".")
		count, _ = strconv.ParseUint(first, 10, 63) // What is no number counts as none.
	}
	final, suffix := p.raised(Patch), label+"."+strconv.FormatUint(count+1, 10)
	if !Higher("0.0.0-"+suffix, "0.0.0-"+p.pre) {
		return "", fault.Invalid("pre", "%s-%s would come before the current %s-%s", final, suffix, final, p.pre).
			Hint("Keep the label, or take a later one: they sort as alpha, beta, rc.")
	}
	return final + "-" + suffix, nil
}
