package ports

import (
	"context"
	"io"
)

// Web makes HTTP requests from this machine, through its configured proxy.
type Web interface {
	// Do returns any status as a response; an error means that there was none.
	// The time limit is ctx's, and covers reading the body. Of the headers, only
	// Content-Type and Accept follow a redirect to another host.
	// A 301 or 302 to a write is returned, not followed.
	Do(ctx context.Context, request WebRequest) (WebResponse, error)
}

// WebRequest is an HTTP request.
type WebRequest struct {
	// Method defaults to GET.
	Method, URL string
	Headers     map[string]string
	// Body may be nil. It is read from its start again after a redirect.
	Body *io.SectionReader
	// StopAtRedirect returns a redirect in place of following it.
	StopAtRedirect bool
	// StayOnHost does so for one that leaves the host or drops https, as a body that holds secrets needs.
	StayOnHost bool
}

// WebResponse is an HTTP response. The caller closes its body.
type WebResponse struct {
	Status int
	// Header returns the first value of a header, named in any case.
	Header func(name string) string
	Body   io.ReadCloser
}
