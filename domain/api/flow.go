package api

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/domain/template"
	"homeboy/ports"
)

// The names that flows know.
const (
	accessToken  = "access_token"
	refreshToken = "refresh_token"
	expiresAt    = "expires_at"
	identifier   = "identifier"
	password     = "password"
)

// refreshMargin is how long before its end a token is replaced.
const refreshMargin = time.Minute

// Credentials are what a person logs in with.
type Credentials struct {
	Identifier string
	Password   ports.Secret
}

// CheckLogin refuses a project that has no login flow, so that nobody is asked
// for a password in vain.
func (c *Client) CheckLogin(of project.Project) error {
	_, err := c.openForLogin(of)
	return err
}

func (c *Client) openForLogin(of project.Project) (*session, error) {
	current, err := c.open(of)
	if err == nil && current.auth.Login == nil {
		return nil, fault.InvalidValue("api.auth.login", "", "project %q has no login flow", of.ID).
			Hint("See how to describe one with: homeboy docs architecture/api-client")
	}
	return current, err
}

// Login runs the project's login flow, and saves the secrets that it returns.
func (c *Client) Login(ctx context.Context, of project.Project, credentials Credentials) error {
	current, err := c.openForLogin(of)
	if err != nil {
		return err
	}
	current.seen.Add(credentials.Password.Reveal())
	return current.runFlow(ctx, "login", *current.auth.Login, template.Values{
		identifier: template.Text(credentials.Identifier),
		password:   template.Text(credentials.Password.Reveal()),
	})
}

// Logout deletes the secrets of the project's API.
func (c *Client) Logout(ctx context.Context, of project.Project) error {
	current, err := c.open(of)
	if err != nil {
		return err
	}
	names := slices.AppendSeq([]string{accessToken, refreshToken, expiresAt, password}, maps.Keys(current.auth.Variables))
	for _, flow := range []*project.AuthFlow{current.auth.Login, current.auth.Refresh} {
		if flow != nil {
			names = slices.AppendSeq(names, maps.Keys(flow.Store))
		}
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if err := c.Secrets.Delete(ctx, project.SecretName(of.ID, name)); err != nil {
			return err
		}
	}
	return nil
}

func (s *session) refreshIfDue(ctx context.Context) error {
	if s.auth.Refresh == nil {
		return nil
	}
	expiry, err := s.secret(ctx, expiresAt)
	if fault.Is(err, fault.ConfigNotFound) {
		return nil
	} else if err != nil {
		return err
	}
	// An expiry that cannot be read may be past, so it counts as due.
	seconds, err := strconv.ParseFloat(strings.TrimSpace(expiry), 64)
	if err == nil && seconds > float64(s.Clock().Add(refreshMargin).Unix()) {
		return nil
	}
	token, err := s.secret(ctx, refreshToken)
	if err != nil {
		return err
	}
	return s.runFlow(ctx, "refresh", *s.auth.Refresh, template.Values{refreshToken: template.Text(token)})
}

func (s *session) runFlow(ctx context.Context, name string, flow project.AuthFlow, values template.Values) error {
	body := jsondoc.NewObject()
	for _, key := range slices.Sorted(maps.Keys(flow.Body)) {
		for _, placeholder := range s.placeholders(flow.Body[key]) {
			if _, given := values[placeholder]; given {
				continue
			}
			value, err := s.variable(ctx, placeholder)
			if err != nil {
				return err
			}
			values[placeholder] = template.Text(value)
		}
		body = body.With(key, jsondoc.NewString(template.Expand(flow.Body[key], values)))
	}
	reply, err := s.send(ctx, Request{Method: cmp.Or(flow.Method, "POST"), Endpoint: flow.Endpoint, Body: &body}, nil, true)
	if err != nil {
		return err
	}
	return s.store(ctx, name, flow.Store, parseReply(reply))
}

func (s *session) store(ctx context.Context, flow string, paths map[string]string, reply jsondoc.Value) error {
	stored := 0
	for _, name := range slices.Sorted(maps.Keys(paths)) {
		found, _ := reply.At(strings.Split(paths[name], "."))
		if found.Text() == "" {
			continue
		}
		if err := s.Secrets.Set(ctx, project.SecretName(s.project.ID, name), ports.NewSecret(found.Text())); err != nil {
			return err
		}
		stored++
	}
	if stored > 0 || len(paths) == 0 {
		return nil
	}
	// The reply may hold tokens, so only its keys are shown.
	return fault.New(fault.RemoteCommandFailed, "the reply to the %s has none of: %s", flow, strings.Join(slices.Sorted(maps.Values(paths)), ", ")).
		With(fault.Details{"reply_keys": reply.Keys()}).Hint("Check api.auth.%s.store of project %q.", flow, s.project.ID)
}
