package installer

import (
	"errors"
	"io/fs"
	"net/url"
	"path/filepath"
	"strings"

	"homeboy/ports"
)

// address is a repository's URL.
type address struct {
	// whole is for git alone, since it may hold credentials.
	whole string
	// public is for manifests and output.
	public  string
	secrets []string
}

func isRepository(source string) bool {
	return strings.Contains(source, "://") || strings.HasPrefix(source, "git@") ||
		strings.HasSuffix(strings.TrimRight(source, "/"), ".git")
}

// addressOf makes a local path absolute, so that an update finds it from any folder.
func (s Service) addressOf(source string) address {
	// As for git, a colon before any slash means another machine.
	if host, _, colon := strings.Cut(source, ":"); !colon || strings.Contains(host, "/") || filepath.IsAbs(source) {
		path := s.Station.Abs(source)
		return address{whole: path, public: path}
	}
	return splitCredentials(source)
}

// splitCredentials works on the text, since a URL that does not parse must not leak either.
func splitCredentials(source string) address {
	split := address{whole: source, public: source}
	scheme, rest, isURL := strings.Cut(source, "://")
	if !isURL || scheme == "file" {
		return split
	}
	web := strings.HasPrefix(strings.ToLower(scheme), "http")
	if at := endOfLogin(rest); at >= 0 {
		user, password, _ := strings.Cut(rest[:at], ":")
		split.hide(rest[:at]+"@", password)
		if rest = rest[at+1:]; !web {
			rest = user + "@" + rest
		} else if password == "" || len(user) > len(password) {
			split.hide(user) // A token often stands in the user's place.
		}
	}
	rest, query, _ := strings.Cut(rest, "?")
	split.hide(query)
	split.public = scheme + "://" + rest
	return split
}

// endOfLogin finds the @ after user and password, or returns -1.
func endOfLogin(rest string) int {
	authority, _, _ := strings.Cut(rest, "/")
	if at := strings.LastIndex(authority, "@"); at >= 0 {
		return at
	}
	// What follows a colon is a port, or else a password with a slash in it.
	if _, port, colon := strings.Cut(authority, ":"); colon && strings.Trim(port, "0123456789") != "" && !strings.HasPrefix(authority, "[") {
		return strings.LastIndex(rest, "@")
	}
	return -1
}

func (a *address) hide(secrets ...string) {
	for _, secret := range secrets {
		if secret == "" {
			continue
		}
		a.secrets = append(a.secrets, secret)
		if plain, err := url.PathUnescape(secret); err == nil && plain != secret {
			a.secrets = append(a.secrets, plain)
		}
	}
}

// censor takes the credentials out of git's complaint.
func (a address) censor(err error) error {
	failed, ok := errors.AsType[*ports.GitError](err)
	if !ok {
		return err
	}
	pairs := []string{a.whole, a.public}
	for _, secret := range a.secrets {
		pairs = append(pairs, secret, "***")
	}
	return &ports.GitError{Args: []string{"clone", a.public}, Status: failed.Status, Stderr: strings.NewReplacer(pairs...).Replace(failed.Stderr)}
}

// BundledNames lists the extensions that ship with Homeboy.
func (s Service) BundledNames() (names []string) {
	entries, _ := fs.ReadDir(s.Bundled, ".") // They are part of the program.
	for _, entry := range entries {
		if entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	return names
}
