package component

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// VersionTarget is a place where a component's version is written.
type VersionTarget struct {
	File string `json:"file" required:"true"`
	// Pattern is a regular expression whose first group is the version.
	Pattern string `json:"pattern,omitempty"`
	// MayLag lets the place hold another version than the first target, until a release sets it.
	MayLag bool `json:"may_lag,omitempty"`
	// FinalOnly keeps prereleases out of the place, which may therefore lag too.
	FinalOnly bool `json:"final_only,omitempty"`
}

// ParseVersionTarget reads FILE or FILE::PATTERN as typed at a shell, where
// backslashes often arrive doubled.
func ParseVersionTarget(text string) VersionTarget {
	file, pattern, _ := strings.Cut(text, "::")
	return VersionTarget{File: strings.TrimSpace(file), Pattern: undouble(pattern)}
}

// Validate refuses a target that could never give a version.
func (t VersionTarget) Validate() error {
	if t.File == "" {
		return errors.New("names no file")
	}
	if t.Pattern == "" {
		return nil
	}
	if strings.Contains(t.Pattern, "{version}") {
		return errors.New("has {version} in its pattern; write a capture group such as ([0-9.]+) there")
	}
	compiled, err := regexp.Compile(undouble(t.Pattern))
	if err != nil {
		return fmt.Errorf("has a pattern that does not compile: %w", err)
	}
	if compiled.NumSubexp() == 0 {
		return errors.New("has a pattern with no capture group; put the version in one, such as ([0-9.]+)")
	}
	return nil
}

func undouble(pattern string) string { return strings.ReplaceAll(pattern, `\\`, `\`) }
