// Package github speaks GitHub's REST API. This file and retry.go serve any endpoint.
package github

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"homeboy/ports"
)

const (
	callTimeout     = time.Minute
	transferTimeout = time.Hour
	maxReplyBytes   = 64 << 20
	pageSize        = 100
	maxPages        = 1000
)

// Client implements ports.GitHub.
type Client struct {
	web ports.Web
	// Wait pauses before a request is repeated.
	Wait func(ctx context.Context, span time.Duration) error
}

// New returns a client that sends its requests through web.
func New(web ports.Web) *Client { return &Client{web: web, Wait: wait} }

// Releases implements ports.GitHub.
func (c *Client) Releases(repository ports.GitHubRepository) ports.GitHubReleases {
	return releases{session{c, repository}}
}

// session is a client at work on one repository.
type session struct {
	*Client
	repository ports.GitHubRepository
}

// request is one call. read gets a successful answer, and may be nil.
type request struct {
	method, url         string
	accept, contentType string
	body                *io.SectionReader
	timeout             time.Duration
	read                func(ports.WebResponse) error
}

func (s session) url(format string, args ...any) string {
	return strings.TrimRight(s.repository.APIURL, "/") + "/repos/" + s.repository.Name + fmt.Sprintf(format, args...)
}

func newRequest(method, url string) request {
	return request{method: method, url: url, accept: "application/vnd.github+json", timeout: callTimeout}
}

func (s session) get(ctx context.Context, url string, reply any) error {
	call := newRequest(http.MethodGet, url)
	call.read = func(response ports.WebResponse) error { return decode(response, reply) }
	return s.do(ctx, call)
}

func (s session) write(ctx context.Context, method, url string, body, reply any) error {
	encoded, err := json.Marshal(body)
	if err != nil {
		return err
	}
	call := newRequest(method, url)
	call.contentType, call.body = "application/json", io.NewSectionReader(bytes.NewReader(encoded), 0, int64(len(encoded)))
	call.read = func(response ports.WebResponse) error { return decode(response, reply) }
	return s.do(ctx, call)
}

// list gives each item of a listing to visit, until that returns false. It counts
// pages itself, so that no Link header can lead the token to another host.
func list[T any](ctx context.Context, s session, url string, visit func(T) bool) error {
	for page := 1; page <= maxPages; page++ {
		var items []T
		var more bool
		call := newRequest(http.MethodGet, fmt.Sprintf("%s?per_page=%d&page=%d", url, pageSize, page))
		call.read = func(response ports.WebResponse) error {
			more = strings.Contains(response.Header("Link"), `rel="next"`)
			return decode(response, &items)
		}
		if err := s.do(ctx, call); err != nil {
			return err
		}
		for _, item := range items {
			more = visit(item) && more
		}
		if !more {
			return nil
		}
	}
	return fmt.Errorf("the listing has more than %d pages", maxPages)
}

func decode(response ports.WebResponse, reply any) error {
	if err := json.NewDecoder(io.LimitReader(response.Body, maxReplyBytes)).Decode(reply); err != nil {
		return fmt.Errorf("the answer is not that of GitHub's API: %w", err)
	}
	return nil
}

func (s session) headers(call request) map[string]string {
	headers := map[string]string{"Accept": call.accept}
	if token := s.repository.Token.Reveal(); token != "" {
		headers["Authorization"] = "Bearer " + token
	}
	if call.contentType != "" {
		headers["Content-Type"] = call.contentType
	}
	return headers
}
