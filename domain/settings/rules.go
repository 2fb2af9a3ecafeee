package settings

import (
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strings"
	"unicode"
)

// These rules apply when a value is set. An empty string is a field left unset.

// Validate implements shape.Validator.
func (d Deploy) Validate() error {
	if strings.ContainsAny(d.ArtifactPrefix, `/\`) || strings.ContainsFunc(d.ArtifactPrefix, unicode.IsControl) {
		return fmt.Errorf("needs an artifact_prefix that can start a file name, not %q", d.ArtifactPrefix)
	}
	return nil
}

// Validate implements shape.Validator.
func (m Modes) Validate() error {
	const clause = `[ugoa]*([-+=]([rwxXst]*|[ugo]))+`
	chmodMode := regexp.MustCompile(`^([0-7]{1,5}|` + clause + `(,` + clause + `)*)$`)
	for _, mode := range []string{m.FileMode, m.DirMode} {
		if mode != "" && !chmodMode.MatchString(mode) {
			return fmt.Errorf("needs modes that chmod takes, such as g+w or 664, not %q", mode)
		}
	}
	return nil
}

// Validate implements shape.Validator.
func (c VersionCandidate) Validate() error {
	pattern, err := regexp.Compile(c.Pattern)
	switch {
	case c.File == "":
		return errors.New("needs a file")
	case err != nil:
		return fmt.Errorf("needs a pattern that compiles: %w", err)
	case pattern.NumSubexp() == 0:
		return errors.New("needs a pattern with a capture group around the version")
	}
	return nil
}

// Validate implements shape.Validator.
func (u Upgrade) Validate() error {
	if u.Repository != "" && !regexp.MustCompile(`^[\w.-]+/[\w.-]+$`).MatchString(u.Repository) {
		return fmt.Errorf("needs a repository written OWNER/NAME, not %q", u.Repository)
	}
	address, err := url.Parse(u.APIURL)
	if u.APIURL != "" && (err != nil || address.Host == "" || (address.Scheme != "https" && address.Scheme != "http")) {
		return fmt.Errorf("needs an api_url that starts with https:// or http://, not %q", u.APIURL)
	}
	return nil
}
