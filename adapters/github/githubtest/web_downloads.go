package githubtest

import (
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"testing"
)

// WebURL is the root of the site, as GITHUB_SERVER_URL names it.
func (s *Server) WebURL() string { return s.origin }

// RedirectDownloads makes the API send a download to another host, as GitHub may.
// That host must never get the token. Call it before any request.
func (s *Server) RedirectDownloads(t *testing.T) {
	t.Helper()
	routes := http.NewServeMux()
	routes.HandleFunc("GET /{id}", func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		defer s.mu.Unlock()
		if _, asset := s.asset(pathID(r, "id")); asset != nil && r.Header.Get("Authorization") == "" {
			_, _ = io.WriteString(w, asset.Content)
			return
		}
		w.WriteHeader(http.StatusBadRequest)
	})
	listener := httptest.NewServer(routes)
	t.Cleanup(listener.Close)
	s.storage = listener.URL
}

// routeDownloads serves assets at the site's own addresses, which need no token.
func (s *Server) routeDownloads() {
	const root = "/" + Repository + "/releases"
	s.routes.HandleFunc("GET "+root+"/latest/download/{name}", func(w http.ResponseWriter, r *http.Request) {
		for _, release := range slices.Backward(s.releases) {
			if !release.Draft && !release.Prerelease {
				http.Redirect(w, r, root+"/download/"+release.Tag+"/"+r.PathValue("name"), http.StatusFound)
				return
			}
		}
		http.NotFound(w, r)
	})
	s.routes.HandleFunc("GET "+root+"/download/{tag}/{name}", func(w http.ResponseWriter, r *http.Request) {
		if release := s.published(r.PathValue("tag")); release != nil {
			if at := slices.IndexFunc(release.Assets, func(asset Asset) bool { return asset.Name == r.PathValue("name") }); at >= 0 {
				_, _ = io.WriteString(w, release.Assets[at].Content)
				return
			}
		}
		http.NotFound(w, r)
	})
}
