package runcmd_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"homeboy/adapters/secretfile"
	"homeboy/adapters/web"
	"homeboy/domain/api"
	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/ports"
)

func serveAPI(out http.ResponseWriter, request *http.Request) {
	body, _ := io.ReadAll(request.Body)
	token := request.Header.Get("X-Token")
	switch call := request.Method + " " + request.URL.Path + " " + string(body); {
	case call == `PUT /v1/login {"pass":"p\"w{{identifier}}","user":"ann"}` && token == "":
		_, _ = io.WriteString(out, `{"data": {"token": "first", "again": "renew", "until": 1000}}`)
	case call == `POST /v1/refresh {"with":"renew"}` && token == "":
		_, _ = io.WriteString(out, `{"token": "second", "until": 9000}`)
	case request.URL.Path == "/v1/login":
		_, _ = io.WriteString(out, `{"error": "wrong"}`)
	case request.URL.Path == "/v1/echo":
		_, _ = fmt.Fprint(out, call, " ", token)
	case request.URL.Path != "/v1/empty":
		http.Error(out, "not for "+token, http.StatusForbidden)
	}
}

type apiFixture struct {
	*api.Client

	t    *testing.T
	site project.Project
	now  int64
}

func newAPI(t *testing.T) *apiFixture {
	t.Helper()
	server := httptest.NewServer(http.HandlerFunc(serveAPI))
	t.Cleanup(server.Close)
	station := ports.Workstation{DataDir: t.TempDir(), CacheDir: t.TempDir(), Env: []string{"FROM_ENV=outside"}}
	f := &apiFixture{t: t, site: project.Project{ID: "site", API: project.API{Enabled: true, BaseURL: server.URL + "/v1", Auth: &project.Auth{
		Header:    "X-Token: id:{{access_token}}",
		Variables: map[string]project.AuthVariable{"access_token": {Source: "keychain"}},
		Login: &project.AuthFlow{
			Endpoint: "/login", Method: "put", Body: map[string]string{"user": "{{identifier}}", "pass": "{{password}}"},
			Store: map[string]string{"access_token": "data.token", "refresh_token": "data.again", "expires_at": "data.until"},
		},
		Refresh: &project.AuthFlow{
			Endpoint: "/refresh", Body: map[string]string{"with": "{{refresh_token}}"},
			Store: map[string]string{"access_token": "token", "expires_at": "until"},
		},
	}}}}
	f.Client = &api.Client{Station: station, Web: web.New(), Secrets: secretfile.New(station), Clock: func() time.Time { return time.Unix(f.now, 0) }}
	return f
}

func (f *apiFixture) replies(method, endpoint, want string) {
	f.t.Helper()
	if got, err := f.Do(f.t.Context(), f.site, api.Request{Method: method, Endpoint: endpoint}); err != nil || got.String() != want {
		f.t.Errorf("%s %s gave %s, want %s: %v", method, endpoint, got, want, err)
	}
}

func (f *apiFixture) fails(endpoint string, code fault.Code) fault.Details {
	f.t.Helper()
	_, err := f.Do(f.t.Context(), f.site, api.Request{Method: "GET", Endpoint: endpoint})
	if !fault.Is(err, code) {
		f.t.Fatalf("GET %s gave %v, want %s", endpoint, err, code)
	}
	return fault.From(err).Details
}

func (f *apiFixture) isLoggedIn(want bool) {
	f.t.Helper()
	if got, err := f.Authenticated(f.t.Context(), f.site); err != nil || got != want {
		f.t.Errorf("authenticated is %v: %v", got, err)
	}
}

func TestLoginRefreshAndLogout(t *testing.T) {
	f := newAPI(t)
	f.isLoggedIn(false)
	f.fails("/echo", fault.ConfigNotFound)
	if err := f.Login(t.Context(), f.site, api.Credentials{Identifier: "bob"}); !fault.Is(err, fault.RemoteCommandFailed) {
		t.Errorf("a reply with no token gave %v", err)
	}
	if err := f.Login(t.Context(), f.site, api.Credentials{Identifier: "ann", Password: ports.NewSecret(`p"w{{identifier}}`)}); err != nil {
		t.Fatal(err)
	}
	f.isLoggedIn(true)
	f.now = 939
	f.replies("get", "/echo", `"GET /v1/echo  id:first"`)
	f.now = 940
	f.replies("post", "/echo", `"POST /v1/echo {} id:second"`)
	f.replies("delete", "/empty", "null")
	if details := f.fails("/other", fault.RemoteCommandFailed); details["status"] != http.StatusForbidden || details["body"] != "not for id:********\n" {
		t.Errorf("details are %v", details)
	}
	if err := f.Logout(t.Context(), f.site); err != nil {
		t.Fatal(err)
	}
	if left, err := f.Secrets.Names(t.Context()); err != nil || len(left) > 0 {
		t.Errorf("logout left %q: %v", left, err)
	}
}

func TestHeaderVariablesAndTheirFaults(t *testing.T) {
	f := newAPI(t)
	auth := &project.Auth{Header: "X-Token: {{a}} {{b}}", Variables: map[string]project.AuthVariable{
		"a": {Source: "config", Value: "inside"}, "b": {Source: "env", EnvVar: "FROM_ENV"},
	}}
	f.site.API.Auth = auth
	f.replies("GET", "/echo", `"GET /v1/echo  inside outside"`)
	auth.Variables["b"] = project.AuthVariable{Source: "env"}
	f.isLoggedIn(false)
	f.fails("/echo", fault.ConfigNotFound)
	for _, malformed := range []project.AuthVariable{{Source: "vault"}, {Source: "config"}, {Source: "config", Value: "a\r\nb: c"}} {
		auth.Variables["b"] = malformed
		f.fails("/echo", fault.ConfigInvalidValue)
	}
	auth.Header = "no colon"
	f.fails("/echo", fault.ConfigInvalidValue)
	if err := f.CheckLogin(f.site); !fault.Is(err, fault.ConfigInvalidValue) {
		t.Errorf("no login flow gave %v", err)
	}
	f.site.API.Auth = nil
	f.isLoggedIn(true)
	f.site.API.Enabled = false
	f.fails("/echo", fault.ConfigInvalidValue)
}

func TestAServerThatIsGoneIsAFailureWithACause(t *testing.T) {
	f := newAPI(t)
	gone := httptest.NewServer(http.NotFoundHandler())
	gone.Close()
	f.site.API = project.API{Enabled: true, BaseURL: gone.URL}
	if cause, _ := f.fails("/", fault.RemoteCommandFailed)["error"].(string); !strings.Contains(cause, "refused") {
		t.Errorf("the cause is %q", cause)
	}
}
