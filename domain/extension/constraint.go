package extension

import (
	"fmt"
	"strings"

	"github.com/Masterminds/semver/v3"

	"homeboy/domain/fault"
)

// Meets returns config.not_found unless the extension's version is one that a
// link's constraint allows. No constraint allows any.
func (e Extension) Meets(constraint string) error {
	allowed, err := allows(constraint, e.Version)
	switch {
	case err != nil:
		return fault.InvalidValue("extensions."+e.ID+".version", constraint, "the link to extension %q: %w", e.ID, err).
			Hint("A constraint is *, 1.2.3, or a version after >=, >, <=, <, ~ or ^.")
	case !allowed:
		return fault.New(fault.ConfigNotFound, "extension %q is at version %s, but the link asks for %s", e.ID, e.Version, constraint).
			With(fault.Details{"id": e.ID, "version": e.Version, "constraint": constraint}).
			Hint("Run `homeboy extension update %s`, or change the link's version.", e.ID)
	}
	return nil
}

// allows does not use the library's constraints, in which a missing part is a
// wildcard and not a zero.
func allows(constraint, version string) (bool, error) {
	constraint = strings.TrimSpace(constraint)
	if constraint == "" || constraint == "*" {
		return true, nil
	}
	number := strings.TrimLeft(constraint, "<>=~^")
	operator := strings.TrimSuffix(constraint, number)
	bound, err := semver.NewVersion(strings.TrimSpace(number))
	test := comparison(operator)
	if err != nil || test == nil {
		return false, fmt.Errorf("%q is not a version constraint", constraint)
	}
	have, err := semver.NewVersion(strings.TrimSpace(version))
	return err == nil && test(have, bound), nil
}

func comparison(operator string) func(have, bound *semver.Version) bool {
	switch operator {
	case "", "=":
		return (*semver.Version).Equal
	case ">=":
		return (*semver.Version).GreaterThanEqual
	case ">":
		return (*semver.Version).GreaterThan
	case "<=":
		return (*semver.Version).LessThanEqual
	case "<":
		return (*semver.Version).LessThan
	case "~":
		return withinMinor
	case "^":
		return withinCompatible
	}
	return nil
}

func withinMinor(have, bound *semver.Version) bool {
	return have.GreaterThanEqual(bound) && have.Major() == bound.Major() && have.Minor() == bound.Minor()
}

func withinCompatible(have, bound *semver.Version) bool {
	switch {
	case bound.Major() > 0:
		return have.GreaterThanEqual(bound) && have.Major() == bound.Major()
	case bound.Minor() > 0:
		return withinMinor(have, bound)
	}
	return withinMinor(have, bound) && have.Patch() == bound.Patch()
}
