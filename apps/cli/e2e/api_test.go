//go:build unix

package e2e_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/tidwall/gjson"
)

// Every secret in these tests holds secretMark, so one search finds any of them.
const (
	secretMark  = "s3cr3t"
	apiPassword = secretMark + "-password"
)

// tokenAPI starts an API, and returns a project's api field for it. Its login
// gives an expired token, so a request succeeds only after a refresh.
func tokenAPI(t *testing.T) record {
	t.Helper()
	server := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, in *http.Request) {
		body, _ := io.ReadAll(in.Body)
		token := in.Header.Get("X-Token")
		switch {
		case in.URL.Path == "/login" && gjson.GetBytes(body, "user").Str == "sam" && gjson.GetBytes(body, "pass").Str == apiPassword:
			_, _ = fmt.Fprintf(out, `{"token": "%s-old", "renew": "%[1]s-renew", "until": 1}`, secretMark)
		case in.URL.Path == "/refresh" && gjson.GetBytes(body, "renew").Str == secretMark+"-renew":
			_, _ = fmt.Fprintf(out, `{"token": "%s-new", "until": 99999999999}`, secretMark)
		case in.URL.Path == "/echo" && token == secretMark+"-new":
			_ = json.NewEncoder(out).Encode(in.Method + " " + string(body))
		default:
			http.Error(out, "refused "+token+string(body), http.StatusUnauthorized)
		}
	}))
	t.Cleanup(server.Close)
	store := record{"access_token": "token", "refresh_token": "renew", "expires_at": "until"}
	return record{"enabled": true, "base_url": server.URL, "auth": record{
		"header": "X-Token: {{access_token}}", "variables": record{"access_token": record{"source": "keychain"}},
		"login":   record{"endpoint": "/login", "body": record{"user": "{{identifier}}", "pass": "{{password}}"}, "store": store},
		"refresh": record{"endpoint": "/refresh", "body": record{"renew": "{{refresh_token}}"}, "store": store},
	}}
}

func TestAuthAndAPI(t *testing.T) {
	t.Parallel()
	box := newSandbox(t, "bolt")
	box.create("project", "site", record{"api": tokenAPI(t)})
	wantStatus := func(want string) {
		t.Helper()
		if got := box.exits(0, "auth", "status", "--project", "site"); got.get("data.authenticated").Raw != want {
			t.Fatalf("got %+v, want %s", got, want)
		}
	}
	box.exits(2, "auth", "login", "--project", "site")
	if got := box.piping("sam\nmistyped\n", "auth", "login", "--project", "site"); !strings.Contains(got.get("error.hints").Raw, "the password") {
		t.Errorf("a wrong password gave %+v", got)
	}
	box.piping("sam\r\n"+apiPassword+"\r\n", "auth", "login", "--project", "site")
	wantStatus("true")
	for words, want := range map[string]string{
		"get /echo": "GET ", "delete /echo": "DELETE ", "post /echo": "POST {}",
		"put /echo --body [1]": "PUT [1]", `patch /echo --body {"b":1,"a":2}`: `PATCH {"b":1,"a":2}`,
	} {
		got := box.exits(0, strings.Fields("api site "+words)...)
		if got.get("data.response").Str != want || got.get("data.method").Str != strings.Fields(want)[0] {
			t.Errorf("%s: got %+v", words, got)
		}
	}
	box.exits(2, "api", "site", "post", "/echo", "--body", "{")
	box.exits(2, "api", "site", "get", "/echo", "--body", "{}")
	box.exits(0, "auth", "logout", "--project", "site")
	wantStatus("false")
	box.exits(4, "api", "site", "get", "/echo")
}

func TestSecretsGoToNoOtherHost(t *testing.T) {
	t.Parallel()
	other := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, in *http.Request) { t.Errorf("the other host got %s", in.URL) }))
	defer other.Close()
	home := httptest.NewServer(http.RedirectHandler(other.URL, http.StatusTemporaryRedirect))
	defer home.Close()
	box, api := newSandbox(t, "filesystem"), tokenAPI(t)
	api["base_url"] = home.URL
	box.create("project", "site", record{"api": api})
	box.Env = append(box.Env, "HOMEBOY_SECRET_SITE_ACCESS_TOKEN="+secretMark)
	box.exits(2, "api", "site", "get", "@"+other.Listener.Addr().String()+"/orders")
	if got := box.piping("sam\n"+apiPassword+"\n", "auth", "login", "--project", "site"); got.get("error.details.status").Int() != 307 {
		t.Errorf("a redirected login gave %+v", got)
	}
}
