package proof

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"homeboy/domain/target"
	"homeboy/ports"
)

// fakeSite is a server and its web server. Its script and its home page each
// give their answers in turn, and then repeat the last.
type fakeSite struct {
	mutex sync.Mutex
	loads []string
	homes []int
	// ping is what the planted script says. Without it, the web server runs none.
	ping string
}

func next[T any](answers *[]T) T {
	first := (*answers)[0]
	if len(*answers) > 1 {
		*answers = (*answers)[1:]
	}
	return first
}

func (*fakeSite) RemoveOnLeaving(...string) {}

func (f *fakeSite) Run(_ context.Context, _, command string) (target.Output, error) {
	switch {
	case command == stepLoad:
		said := target.Output{Stdout: "homeboy:runtime 8.2\nhomeboy:page home http://site.test/\nhomeboy:folder http://site.test /www\n"}
		if problem := next(&f.loads); problem == "denied" {
			said = target.Output{Status: cannotRun, Stderr: problem}
		} else if problem != "" {
			said.Status, said.Stdout = 1, said.Stdout+"homeboy:error "+problem
		}
		return said, nil
	case command == stepRender:
		return target.Output{Stdout: "homeboy:skip no php"}, nil
	case strings.HasPrefix(command, "curl"):
		return target.Output{Status: 127}, nil
	}
	return target.Output{Stdout: "0\n"}, nil // the scripts are planted
}

func (f *fakeSite) Do(_ context.Context, request ports.WebRequest) (ports.WebResponse, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	address, err := url.Parse(request.URL)
	status, body := 200, "</html>"
	switch {
	case err != nil || address.Host != "site.test":
		return ports.WebResponse{}, errors.New("no such host")
	case address.Path != "/" && f.ping != "":
		body = "homeboy:cleared homeboy:ping " + f.ping
	case address.Path == "/" && request.Method == http.MethodGet:
		status = next(&f.homes)
	}
	return ports.WebResponse{Status: status, Body: io.NopCloser(strings.NewReader(body)), Header: func(string) string { return "" }}, nil
}

func TestVerdicts(t *testing.T) {
	t.Parallel()
	const open = "8.2 open 3"
	for name, test := range map[string]struct {
		loads []string
		homes []int
		ping  string
		// want has the outcomes of load, home and opcache.
		want, warning, err string
		// waits is on a clock that only pauses move.
		waits time.Duration
	}{
		"healthy":                  {ping: open, want: "passed passed passed"},
		"a hitch after the switch": {homes: []int{200, 502, 200}, ping: open, want: "passed passed passed", waits: secondAsk},
		"a hitch hides no crash":   {homes: []int{502, 200, 500}, ping: open, want: "passed failed passed", err: "it answers 500", waits: secondAsk},
		"nor does one in the load": {loads: []string{"busy", "", "Fatal"}, ping: open, want: "failed passed passed", err: "Fatal", waits: secondAsk},
		"down already":             {loads: []string{"Fatal"}, homes: []int{500}, ping: open, want: "failed_before failed_before passed", warning: "failed before"},
		"another PHP on the command line": {
			loads: []string{"", "Parse error"}, ping: "8.4 open 3", want: "skipped passed passed", warning: "the site runs on 8.4",
		},
		"a script that cannot start":      {loads: []string{"denied"}, want: "skipped skipped", warning: "not proved, since its script could not be run: denied"},
		"no opcache":                      {ping: "8.2 off 3", want: "passed passed passed"},
		"an opcache that is closed to us": {ping: "8.2 closed 6", want: "passed passed skipped", warning: "does not allow", waits: 6 * time.Second},
		"closed, and slow to look":        {ping: "8.2 closed 61", want: "passed skipped skipped", warning: "does not allow"},
		"closed and frozen":               {ping: "8.2 closed -1", want: "passed skipped skipped", warning: "until you reload PHP"},
		"no script runs":                  {want: "passed passed skipped", warning: "would not run a script", waits: usualWait},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			synctest.Test(t, func(t *testing.T) {
				site := &fakeSite{loads: test.loads, homes: test.homes, ping: test.ping}
				if site.loads == nil {
					site.loads = []string{""}
				}
				if site.homes == nil {
					site.homes = []int{200}
				}
				start, script := time.Now(), func(variables map[string]string) string { return variables["HOMEBOY_STEP"] }
				p, err := Begin(t.Context(), Site{Base: "/www", Target: "/www/shop", Script: script}, site, site)
				err = errors.Join(err, p.Ready(t.Context()), p.Refresh(t.Context()), p.Judge(t.Context()))
				if !strings.Contains(fmt.Sprint(err), cmp.Or(test.err, "<nil>")) {
					t.Errorf("the error is %v, want %q", err, test.err)
				}
				checks, warnings := p.Report()
				var outcomes []string
				for _, one := range checks {
					outcomes = append(outcomes, string(one.Outcome))
				}
				if strings.Join(outcomes, " ") != test.want || !strings.Contains(fmt.Sprint(warnings), cmp.Or(test.warning, "[]")) {
					t.Errorf("got %v and %q, want %s and %q", checks, warnings, test.want, test.warning)
				}
				if waited := time.Since(start); waited != test.waits {
					t.Errorf("it waited %s, want %s", waited, test.waits)
				}
			})
		})
	}
}
