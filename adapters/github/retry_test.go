package github_test

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"testing"
	"time"

	"homeboy/adapters/github"
	"homeboy/adapters/github/githubtest"
	"homeboy/adapters/web"
	"homeboy/ports"
)

func TestLimitsAreToldFromRefusals(t *testing.T) {
	after := func(seconds string) http.Header { return http.Header{"Retry-After": {seconds}} }
	for name, test := range map[string]struct {
		fault          githubtest.Fault
		waits          []time.Duration
		fails, limited bool
	}{
		"403 with Retry-After": {fault: githubtest.Fault{Status: 403, Header: after("7")}, waits: []time.Duration{7 * time.Second}},
		"429 with Retry-After": {fault: githubtest.Fault{Status: 429, Header: after("2")}, waits: []time.Duration{2 * time.Second}},
		"no time named":        {fault: githubtest.Fault{Status: 403, Message: "You have exceeded a secondary rate limit"}, waits: []time.Duration{time.Minute}},
		"spent quota": {
			fault: githubtest.Fault{Status: 403, Header: http.Header{"X-Ratelimit-Remaining": {"0"}, "X-Ratelimit-Reset": {"1"}}},
			waits: []time.Duration{time.Second},
		},
		"a limit that stays": {
			fault: githubtest.Fault{Status: 429, Times: 9},
			waits: []time.Duration{time.Minute, 2 * time.Minute}, fails: true, limited: true,
		},
		"long limit": {fault: githubtest.Fault{Status: 429, Header: after("3600")}, fails: true, limited: true},
		"plain 403":  {fault: githubtest.Fault{Status: 403, Message: "Resource not accessible by integration"}, fails: true},
		"outage":     {fault: githubtest.Fault{Status: 503, Times: 9}, waits: []time.Duration{time.Second / 4, time.Second, 4 * time.Second}, fails: true},
	} {
		t.Run(name, func(t *testing.T) {
			server, client := githubtest.Start(t), github.New(web.New())
			var waits []time.Duration
			client.Wait = func(_ context.Context, span time.Duration) error {
				waits = append(waits, span)
				return nil
			}
			test.fault.Method = http.MethodGet
			server.Inject(test.fault)
			_, _, err := client.Releases(ports.GitHubRepository{APIURL: server.URL, Name: githubtest.Repository}).Find(t.Context(), "v1.0.0")
			refusal, refused := errors.AsType[*ports.GitHubError](err)
			if !slices.Equal(waits, test.waits) || refused != test.fails || (err != nil) != test.fails || refused && refusal.RateLimited != test.limited {
				t.Errorf("waited %v, and got %v", waits, err)
			}
		})
	}
}
