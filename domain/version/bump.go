package version

import (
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

// IsPrerelease reports whether a version has a suffix such as -rc.1.
func IsPrerelease(text string) bool {
	parsed, err := parse(text)
	return err == nil && parsed.pre != ""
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

type parsed struct {
	// numbers has three parts or more.
	numbers []uint64
	pre     string
}

func parse(text string) (parsed, error) {
	refusal := fault.Invalid("version", "cannot count on from the version %q", text).
		Hint("Write it as X.Y.Z, and keep all else, such as a leading v, outside the pattern's group.")
	match := regexp.MustCompile(`^(\d+(?:\.\d+)*)(?:-([0-9A-Za-z.-]+))?(?:\+[0-9A-Za-z.-]+)?$`).FindStringSubmatch(text)
	if match == nil {
		return parsed{}, refusal
	}
	parts := strings.Split(match[1], ".")
	numbers := make([]uint64, max(len(parts), 3))
	for i, part := range parts {
		var err error
		if numbers[i], err = strconv.ParseUint(part, 10, 63); err != nil {
			return parsed{}, refusal
		}
	}
	return parsed{numbers: numbers, pre: match[2]}, nil
}

func (p parsed) raised(bump Bump) string {
	numbers := slices.Clone(p.numbers)
	if bump != Patch || p.pre == "" {
		numbers[bump.part()]++
		clear(numbers[bump.part()+1:])
	}
	parts := make([]string, len(numbers))
	for i, number := range numbers {
		parts[i] = strconv.FormatUint(number, 10)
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
