// Package api calls a project's HTTP API, and keeps the secrets that log in to it.
package api

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"strings"
	"time"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/ports"
)

const (
	timeLimit    = 30 * time.Second
	maxReplySize = jsondoc.MaxBytes
)

// Client speaks to the API of any project.
type Client struct {
	Station ports.Workstation
	Web     ports.Web
	Secrets ports.Secrets
	Clock   ports.Clock
}

// Request is one call.
type Request struct {
	Method string
	// Endpoint is appended to the project's base URL as it is.
	Endpoint string
	// Body is sent as JSON. With nil, GET, HEAD and DELETE send none, and other methods send {}.
	Body *jsondoc.Value
}

// Do sends a request with the project's header, after refreshing a token that is
// about to expire. The reply is null if empty, and a string if it is not JSON.
func (c *Client) Do(ctx context.Context, of project.Project, request Request) (jsondoc.Value, error) {
	current, err := c.open(of)
	if err != nil {
		return jsondoc.Value{}, err
	}
	headers, err := current.authenticate(ctx)
	if err != nil {
		return jsondoc.Value{}, err
	}
	body, err := current.send(ctx, request, headers, false)
	if err != nil {
		return jsondoc.Value{}, err
	}
	return parseReply(body), nil
}

func (s *session) send(ctx context.Context, request Request, headers map[string]string, secretBody bool) (string, error) {
	address, err := s.address(request.Endpoint)
	if err != nil {
		return "", err
	}
	outgoing := ports.WebRequest{
		Method: strings.ToUpper(request.Method), URL: address, StayOnHost: secretBody,
		Headers: map[string]string{"Accept": "application/json"},
	}
	if body := encodeBody(outgoing.Method, request.Body); body != nil {
		outgoing.Body = io.NewSectionReader(bytes.NewReader(body), 0, int64(len(body)))
		outgoing.Headers["Content-Type"] = "application/json"
	}
	maps.Copy(outgoing.Headers, headers)
	call := outgoing.Method + " " + request.Endpoint
	status, body, err := s.exchange(ctx, outgoing)
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case err != nil:
		cause := s.seen.Hide(err.Error())
		return "", fault.New(fault.RemoteCommandFailed, "%s failed: %s", call, cause).With(fault.Details{"error": cause}).
			Hint("Check api.base_url with: homeboy project show %s", s.project.ID)
	case status < 200 || status > 299:
		return "", s.refused(call, request.Endpoint, status, body)
	}
	return body, nil
}

// address joins the base URL and an endpoint, which must not run on into the
// name of the host as "@other.test", ".other.test" or ":8080" would.
func (s *session) address(endpoint string) (string, error) {
	base := s.project.API.BaseURL
	if authority(base+endpoint) != authority(base) || authority(base) == "" {
		return "", fault.Invalid("endpoint", "the endpoint %q would lead away from the host of api.base_url", endpoint).
			Hint("Start it with a slash, and check api.base_url with: homeboy project show %s", s.project.ID)
	}
	return base + endpoint, nil
}

func authority(address string) string {
	_, rest, _ := strings.Cut(address, "://")
	return rest[:strings.IndexAny(rest+"/", "/?#")]
}

func (s *session) refused(call, endpoint string, status int, body string) error {
	const moved, found, lastRedirect, unauthorized = 301, 302, 308, 401
	refusal := fault.New(fault.RemoteCommandFailed, "%s was answered with status %d", call, status).
		With(fault.Details{"status": status, "body": s.seen.Hide(body)})
	switch {
	case status == moved, status == found:
		return refusal.Hint("Following this redirect would turn the request into a GET. Check api.base_url and the endpoint for https, www and a final slash.")
	case status > found && status <= lastRedirect:
		return refusal.Hint("Credentials follow no redirect to another host. If the API has moved, set api.base_url to its new address.")
	case status != unauthorized, s.auth.Login == nil:
		return refusal
	case endpoint == s.auth.Login.Endpoint:
		return refusal.Hint("Check the identifier and the password, and api.auth.login of project %q.", s.project.ID)
	}
	return refusal.Hint("Log in with: homeboy auth login --project %s", s.project.ID)
}

func (c *Client) exchange(ctx context.Context, request ports.WebRequest) (status int, body string, err error) {
	ctx, cancel := context.WithTimeout(ctx, timeLimit)
	defer cancel()
	var content []byte
	response, err := c.Web.Do(ctx, request)
	if err == nil {
		defer func() { _ = response.Body.Close() }()
		content, err = io.ReadAll(io.LimitReader(response.Body, maxReplySize+1))
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return 0, "", fmt.Errorf("no answer within %s", timeLimit)
	case len(content) > maxReplySize:
		return 0, "", fmt.Errorf("the reply is larger than the limit of %d MiB", maxReplySize>>20)
	}
	return response.Status, string(content), err
}

func encodeBody(method string, body *jsondoc.Value) []byte {
	switch {
	case body != nil:
		return body.Compact()
	case method == "GET", method == "HEAD", method == "DELETE":
		return nil
	}
	return jsondoc.NewObject().Compact()
}

func parseReply(body string) jsondoc.Value {
	if strings.TrimSpace(body) == "" {
		return jsondoc.Value{}
	}
	reply, err := jsondoc.Parse([]byte(body))
	if err != nil {
		return jsondoc.NewString(body)
	}
	return reply
}
