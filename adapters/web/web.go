// Package web makes HTTP requests with net/http.
package web

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"

	"homeboy/ports"
)

const maxRedirects = 10

// Client implements ports.Web.
type Client struct{}

// New returns a client.
func New() *Client { return &Client{} }

// Do implements ports.Web.
func (*Client) Do(ctx context.Context, request ports.WebRequest) (ports.WebResponse, error) {
	outgoing, err := http.NewRequestWithContext(ctx, request.Method, request.URL, nil)
	if err != nil {
		return ports.WebResponse{}, withoutURL(err)
	}
	// net/url escapes a space in the path only, and a bare one breaks the request line.
	outgoing.URL.RawQuery = strings.ReplaceAll(outgoing.URL.RawQuery, " ", "%20")
	if body := request.Body; body != nil && body.Size() > 0 {
		outgoing.GetBody = func() (io.ReadCloser, error) { return io.NopCloser(io.NewSectionReader(body, 0, body.Size())), nil }
		outgoing.Body, outgoing.ContentLength = io.NopCloser(io.NewSectionReader(body, 0, body.Size())), body.Size()
	}
	outgoing.Header.Set("User-Agent", "homeboy")
	for name, value := range request.Headers {
		outgoing.Header.Set(name, value)
	}
	client := http.Client{CheckRedirect: redirectPolicy(request)}
	response, err := client.Do(outgoing) //nolint:bodyclose // the caller closes it
	if err != nil {
		return ports.WebResponse{}, withoutURL(err)
	}
	return ports.WebResponse{Status: response.StatusCode, Header: response.Header.Get, Body: response.Body}, nil
}

func redirectPolicy(request ports.WebRequest) func(*http.Request, []*http.Request) error {
	return func(next *http.Request, earlier []*http.Request) error {
		// After 301 or 302, net/http repeats a write as a GET, whose success would pass for the write's.
		dropsWrite := next.Method != earlier[len(earlier)-1].Method && next.Response.StatusCode != http.StatusSeeOther
		leaves := !isSameSite(earlier[0].URL, next.URL)
		if request.StopAtRedirect || dropsWrite || leaves && request.StayOnHost {
			return http.ErrUseLastResponse
		}
		if len(earlier) >= maxRedirects {
			return fmt.Errorf("stopped after %d redirects", maxRedirects)
		}
		if leaves {
			dropSecrets(next.Header, request)
		}
		return nil
	}
}

// isSameSite allows the step from http to https on the standard ports, and no other change.
func isSameSite(first, next *url.URL) bool {
	port := func(of *url.URL) string {
		if standard := map[string]string{"http": "80", "https": "443"}; of.Port() == standard[of.Scheme] {
			return ""
		}
		return of.Port()
	}
	return strings.EqualFold(first.Hostname(), next.Hostname()) && port(first) == port(next) && (first.Scheme != "https" || next.Scheme == "https")
}

// dropSecrets is needed since net/http drops only the headers that it knows to be
// secret, and adds the last URL, which may hold a token.
func dropSecrets(header http.Header, request ports.WebRequest) {
	header.Del("Referer")
	for name := range request.Headers {
		if name = http.CanonicalHeaderKey(name); name != "Content-Type" && name != "Accept" {
			header.Del(name)
		}
	}
}

// withoutURL leaves the URL out of an error, since it may hold a token.
func withoutURL(err error) error {
	if failed, ok := errors.AsType[*url.Error](err); ok {
		return failed.Err
	}
	return err
}
