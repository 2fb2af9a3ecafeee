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
		_, _ = io.WriteString(w, r.Header.Get("X-Token")+"|"+string(body))
	})
	routes.HandleFunc("/go", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Location", r.URL.Query().Get("to"))
		w.WriteHeader(http.StatusTemporaryRedirect)
	})
	home, other := httptest.NewServer(routes), httptest.NewServer(routes)
	defer home.Close()
	defer other.Close()

	for _, test := range []struct {
		to, want string
		stop     bool
	}{{home.URL, "secret|sent", false}, {other.URL, "|sent", false}, {home.URL, "", true}} {
		response, err := web.New().Do(t.Context(), ports.WebRequest{
			Method: http.MethodPost, URL: home.URL + "/go?to=" + test.to + "/echo", StopAtRedirect: test.stop,
			Headers: map[string]string{"X-Token": "secret"}, Body: io.NewSectionReader(strings.NewReader("sent"), 0, 4),
		})
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := io.ReadAll(response.Body); string(got) != test.want || (response.Status == http.StatusOK) == test.stop {
			t.Errorf("%+v: got %d %q", test, response.Status, got)
		}
		_ = response.Body.Close()
	}
}
