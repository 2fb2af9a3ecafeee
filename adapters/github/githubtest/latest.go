package githubtest

import "net/http"

// Latest gives the tag of the release that is marked as the latest, or "".
func (s *Server) Latest() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.latest == nil {
		return ""
	}
	return s.latest.Tag
}

// markLatest follows make_latest, whose default is "true" for a newly published
// release. A draft or a prerelease never has the mark.
func (s *Server) markLatest(release *Release, makeLatest string, wasPublic bool) {
	if !release.Draft && !release.Prerelease && (makeLatest == "true" || makeLatest == "" && !wasPublic) {
		s.latest = release
	}
}

func (s *Server) latestRelease(w http.ResponseWriter, _ *http.Request) {
	if s.latest == nil {
		refuse(w, http.StatusNotFound, "Not Found")
		return
	}
	answer(w, http.StatusOK, s.describe(s.latest))
}
