package api

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"unicode"

	"homeboy/domain/fault"
	"homeboy/domain/mask"
	"homeboy/domain/project"
	"homeboy/domain/secret"
	"homeboy/domain/template"
	"homeboy/ports"
)

// Where a variable's value comes from.
const (
	fromKeychain = "keychain"
	fromConfig   = "config"
	fromEnv      = "env"
)

// session is one use of a project's API.
type session struct {
	*Client

	project project.Project
	// auth is empty for an API that needs none.
	auth project.Auth
	// seen holds the secrets that were sent, since an error may repeat them.
	seen mask.Secrets
}

func (c *Client) open(of project.Project) (*session, error) {
	const hint = `Set it with: homeboy project set %s --json '{"api": {"enabled": true, "base_url": "https://example.com/api"}}'`
	base := strings.ToLower(of.API.BaseURL)
	switch {
	case !of.API.Enabled:
		return nil, fault.InvalidValue("api.enabled", "false", "the API of project %q is not enabled", of.ID).Hint(hint, of.ID)
	case !strings.HasPrefix(base, "http://") && !strings.HasPrefix(base, "https://"):
		return nil, fault.InvalidValue("api.base_url", of.API.BaseURL, "project %q needs an api.base_url that starts with http:// or https://", of.ID).
			Hint(hint, of.ID)
	}
	return &session{Client: c, project: of, auth: *cmp.Or(of.API.Auth, &project.Auth{})}, nil
}

// authenticate gives the header that a request needs, if any.
func (s *session) authenticate(ctx context.Context) (map[string]string, error) {
	if s.project.API.Auth == nil {
		return map[string]string{}, nil
	}
	if err := s.refreshIfDue(ctx); err != nil {
		return nil, err
	}
	nameTemplate, valueTemplate, split := strings.Cut(s.auth.Header, ":")
	values := template.Values{}
	for _, name := range s.placeholders(s.auth.Header) {
		value, err := s.variable(ctx, name)
		if err != nil {
			return nil, err
		}
		values[name] = template.Text(value)
	}
	name := strings.TrimSpace(template.Expand(nameTemplate, values))
	value := strings.TrimSpace(template.Expand(valueTemplate, values))
	if !split || name == "" || strings.ContainsFunc(name, unicode.IsSpace) {
		return nil, fault.InvalidValue("api.auth.header", "", "api.auth.header of project %q is not of the form NAME: VALUE", s.project.ID).
			Hint(`An example is "Authorization: Bearer {{access_token}}".`)
	}
	if strings.ContainsAny(value, "\r\n\x00") {
		return nil, fault.InvalidValue("api.auth.header", "", "a value in the header %s holds a line break or a NUL byte", name)
	}
	return map[string]string{name: value}, nil
}

// placeholders lists the names that a template asks for. One in single braces
// counts only if declared, since it may be plain text.
func (s *session) placeholders(text string) []string {
	return slices.DeleteFunc(template.Names(text), func(name string) bool {
		_, declared := s.auth.Variables[name]
		return !declared && !strings.Contains(text, "{{"+name+"}}")
	})
}

// variable gives a value, or config.not_found. An undeclared name is a secret.
func (s *session) variable(ctx context.Context, name string) (string, error) {
	entry, declared := s.auth.Variables[name]
	key := "api.auth.variables." + name
	switch {
	case !declared, entry.Source == fromKeychain:
		return s.secret(ctx, name)
	case entry.Source == fromConfig && entry.Value == "":
		return "", fault.InvalidValue(key, "", "%s of project %q has the source config, and no value", key, s.project.ID)
	case entry.Source == fromConfig:
		return entry.Value, nil
	case entry.Source == fromEnv:
		variable := cmp.Or(entry.EnvVar, name)
		value := s.Station.Getenv(variable)
		if value == "" {
			return "", absent(variable, "the environment variable %s is not set", variable).Hint("Project %q sends it as %s.", s.project.ID, name)
		}
		s.seen.Add(value)
		return value, nil
	}
	return "", fault.InvalidValue(key, entry.Source, "%s of project %q has the unknown source %q", key, s.project.ID, entry.Source).
		Hint("Use keychain, config or env.")
}

func (s *session) secret(ctx context.Context, name string) (string, error) {
	stored := project.SecretName(s.project.ID, name)
	value, err := s.Secrets.Get(ctx, stored)
	if errors.Is(err, ports.ErrNoSecret) {
		refusal := absent(stored, "the secret %s is not set", stored)
		if s.auth.Login != nil {
			refusal = refusal.Hint("Log in with: homeboy auth login --project %s", s.project.ID)
		}
		return "", refusal.Hint("To supply it for one run, set %s.", secret.EnvName(stored))
	}
	if name != expiresAt {
		s.seen.Add(value.Reveal())
	}
	return value.Reveal(), err
}

func absent(id, format string, args ...any) *fault.Error {
	return fault.New(fault.ConfigNotFound, format, args...).With(fault.Details{"id": id})
}

// Authenticated reports whether every variable has a value. It sends nothing.
func (c *Client) Authenticated(ctx context.Context, of project.Project) (bool, error) {
	current, err := c.open(of)
	if err != nil {
		return false, err
	}
	complete := true
	for _, name := range append(slices.Sorted(maps.Keys(current.auth.Variables)), current.placeholders(current.auth.Header)...) {
		_, err := current.variable(ctx, name)
		if err != nil && !fault.Is(err, fault.ConfigNotFound) {
			return false, err
		}
		complete = complete && err == nil
	}
	return complete, nil
}
