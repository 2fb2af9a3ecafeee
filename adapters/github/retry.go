package github

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	"homeboy/ports"
)

const (
	maxAttempts = 4
	// firstBackoff grows fourfold with each attempt.
	firstBackoff = 250 * time.Millisecond
	// maxWait is the longest rate limit that is waited out.
	maxWait = 2 * time.Minute
	// unstatedWait is what GitHub asks for when a limit names no time. It doubles with each attempt.
	unstatedWait = time.Minute
)

// setback is a failure that may pass.
type setback struct {
	error
	// limit is how long a rate limit lasts, and zero for any other failure.
	limit time.Duration
}

// do repeats a request that was limited. One that broke is repeated unless it
// is a POST, which may have taken effect.
func (s session) do(ctx context.Context, call request) error {
	for attempt, backoff := 1, firstBackoff; ; attempt, backoff = attempt+1, backoff*4 {
		err := s.send(ctx, call, attempt)
		passing, mayPass := errors.AsType[setback](err)
		switch {
		case !mayPass:
			return err
		case ctx.Err() != nil:
			return ctx.Err()
		case passing.limit == 0 && call.method == http.MethodPost:
			return fmt.Errorf("%w: %w", ports.ErrUnsettled, passing.error)
		case attempt == maxAttempts, passing.limit > maxWait:
			return passing.error
		}
		if err := s.Wait(ctx, cmp.Or(passing.limit, backoff)); err != nil {
			return err
		}
	}
}

func (s session) send(ctx context.Context, call request, attempt int) error {
	ctx, cancel := context.WithTimeout(ctx, call.timeout)
	defer cancel()
	response, err := s.web.Do(ctx, ports.WebRequest{Method: call.method, URL: call.url, Headers: s.headers(call), Body: call.body})
	if err != nil {
		return setback{error: err}
	}
	defer func() { _ = response.Body.Close() }()
	switch {
	case response.Status >= http.StatusMultipleChoices:
		return refusal(response, attempt)
	case call.read == nil:
		return nil
	}
	return call.read(response)
}

func refusal(response ports.WebResponse, attempt int) error {
	var reply struct {
		Message string
		Errors  []json.RawMessage
	}
	// A gateway's error page is not JSON, and the status then says enough.
	_ = json.NewDecoder(io.LimitReader(response.Body, maxReplyBytes)).Decode(&reply)
	failure := &ports.GitHubError{Status: response.Status, Message: cmp.Or(reply.Message, http.StatusText(response.Status))}
	exists := false
	for _, raw := range reply.Errors {
		var detail struct{ Field, Code, Message string }
		if json.Unmarshal(raw, &detail) != nil {
			_ = json.Unmarshal(raw, &detail.Message) // Some endpoints list plain sentences.
		}
		failure.Message += "; " + cmp.Or(detail.Message, detail.Field+" "+detail.Code)
		exists = exists || detail.Code == "already_exists"
	}
	switch limit := rateLimit(response, reply.Message, attempt); {
	case limit > 0:
		failure.RateLimited = true
		failure.Message += fmt.Sprintf(" (the limit lifts in %s)", limit.Round(time.Second))
		return setback{failure, limit}
	case response.Status >= http.StatusInternalServerError:
		return setback{error: failure}
	case exists:
		return fmt.Errorf("%w: %w", ports.ErrUnsettled, failure)
	}
	if needed := response.Header("X-Accepted-GitHub-Permissions"); needed != "" && response.Status == http.StatusForbidden {
		failure.Message += " (the token needs " + needed + ")"
	}
	return failure
}

// rateLimit gives how long to wait, or zero if the answer is not a limit.
func rateLimit(response ports.WebResponse, message string, attempt int) time.Duration {
	if response.Status != http.StatusForbidden && response.Status != http.StatusTooManyRequests {
		return 0
	}
	if seconds, err := strconv.ParseInt(response.Header("Retry-After"), 10, 32); err == nil {
		return max(time.Duration(seconds)*time.Second, firstBackoff)
	}
	if reset, err := strconv.ParseInt(response.Header("X-RateLimit-Reset"), 10, 64); err == nil && response.Header("X-RateLimit-Remaining") == "0" {
		return max(time.Until(time.Unix(reset, 0)), time.Second)
	}
	if response.Status == http.StatusTooManyRequests || strings.Contains(strings.ToLower(message), "rate limit") {
		return unstatedWait << (attempt - 1)
	}
	return 0
}

func wait(ctx context.Context, span time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(span):
		return nil
	}
}

func isNotFound(err error) bool {
	failure, refused := errors.AsType[*ports.GitHubError](err)
	return refused && failure.Status == http.StatusNotFound
}
