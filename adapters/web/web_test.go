package web_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"homeboy/adapters/web"
	"homeboy/ports"
)

func TestHeadersStayWithTheirHost(t *testing.T) {
	routes := http.NewServeMux()
	routes.HandleFunc("/echo", func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		_, _ = io.WriteString(w, r.Header.Get("X-Token")+"|"+r.Header.Get("Content-Type")+"|"+string(body))
	})
	routes.HandleFunc("/go", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Location", r.URL.Query().Get("to"))
		w.WriteHeader(http.StatusTemporaryRedirect)
	})
	home, other := httptest.NewServer(routes), httptest.NewServer(routes)
	defer home.Close()
	defer other.Close()

	for _, test := range []struct {
		to, want   string
		stop, stay bool
	}{
		{home.URL, "secret|a/b|sent", false, true},
		{other.URL, "|a/b|sent", false, false},
		{home.URL, "", true, false},
		{other.URL, "", false, true},
	} {
		response, err := web.New().Do(t.Context(), ports.WebRequest{
			Method: http.MethodPost, URL: home.URL + "/go?to=" + test.to + "/echo", StopAtRedirect: test.stop, StayOnHost: test.stay,
			Headers: map[string]string{"X-Token": "secret", "Content-Type": "a/b"}, Body: io.NewSectionReader(strings.NewReader("sent"), 0, 4),
		})
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := io.ReadAll(response.Body); string(got) != test.want || (response.Status == http.StatusOK) == (test.want == "") {
			t.Errorf("%+v: got %d %q", test, response.Status, got)
		}
		_ = response.Body.Close()
	}
}

func TestAMovedWriteIsNoSuccess(t *testing.T) {
	routes := http.NewServeMux()
	routes.HandleFunc("/new", func(http.ResponseWriter, *http.Request) {})
	routes.Handle("/301", http.RedirectHandler("/new", http.StatusMovedPermanently))
	routes.Handle("/302", http.RedirectHandler("/new", http.StatusFound))
	routes.Handle("/303", http.RedirectHandler("/new", http.StatusSeeOther))
	server := httptest.NewServer(routes)
	defer server.Close()

	for call, want := range map[string]int{"POST /301": 301, "DELETE /302": 302, "POST /303": 200, "GET /301": 200, "GET /new?q=a b": 200} {
		method, path, _ := strings.Cut(call, " ")
		response, err := web.New().Do(t.Context(), ports.WebRequest{Method: method, URL: server.URL + path})
		if err != nil {
			t.Fatal(err)
		}
		if response.Status != want {
			t.Errorf("%s: got %d, want %d", call, response.Status, want)
		}
		_ = response.Body.Close()
	}
}
