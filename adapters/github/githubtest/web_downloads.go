package githubtest

import (
	"io"
	"net/http"
	"slices"
)

// WebURL is the root of the site, as GITHUB_SERVER_URL names it.
func (s *Server) WebURL() string { return s.origin }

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
