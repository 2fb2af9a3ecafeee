package githubtest

import (
	"net/http"
	"slices"
)

// latestRelease gives the newest release that is neither a draft nor a prerelease.
func (s *Server) latestRelease(w http.ResponseWriter, _ *http.Request) {
	for _, release := range slices.Backward(s.releases) {
		if !release.Draft && !release.Prerelease {
			answer(w, http.StatusOK, s.describe(release))
			return
		}
	}
	refuse(w, http.StatusNotFound, "Not Found")
}
