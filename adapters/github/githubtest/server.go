// Package githubtest is a loopback stand-in for GitHub's REST API. This file
// holds what all endpoints share: the token, paging and injected faults.
package githubtest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
)

// The one repository that a server has, and the token that it accepts.
const (
	Repository = "acme/widget"
	Token      = "stand-in-token"
)

// The API lies under a path, as on an Enterprise server.
const (
	apiPath  = "/api/v3"
	repoPath = apiPath + "/repos/" + Repository
)

// Server is a running stand-in.
type Server struct {
	// URL is the root of the API.
	URL string
	// NoDigests leaves out the assets' digests, as older servers do. Set it before any request.
	NoDigests bool
	// Login is the token's account. Without one it is a workflow's token, which cannot name itself.
	Login string
	// ReadOnly makes the token that of a fork's pull request, which writes nothing and sees no draft.
	ReadOnly bool
	// Immutable freezes the assets of a release once it is public.
	Immutable bool
	// Tags are those that have been pushed.
	Tags []string
	// OldWorkflows is a commit whose workflow files differ from the default branch's.
	OldWorkflows string

	origin   string
	storage  string
	routes   *http.ServeMux
	mu       sync.Mutex
	faults   []*Fault
	requests []string
	lastID   int64
	releases []*Release
	latest   *Release
	comments []*Comment
}

// Fault replaces the answer to requests of one method whose URI holds Match.
type Fault struct {
	Method, Match string
	// Times defaults to once.
	Times   int
	Status  int
	Message string
	Header  http.Header
	// Applied lets the request take effect first.
	Applied bool
	// Partial makes an applied upload leave an empty asset in the state "starter".
	Partial bool
}

// Start runs a server until the test ends.
func Start(t *testing.T) *Server {
	t.Helper()
	s := &Server{routes: http.NewServeMux()}
	s.routeReleases()
	s.routeComments()
	s.routeDownloads()
	listener := httptest.NewServer(http.HandlerFunc(s.serve))
	t.Cleanup(listener.Close)
	s.origin, s.URL = listener.URL, listener.URL+apiPath
	return s
}

// Inject adds a fault. The first that matches a request is used.
func (s *Server) Inject(fault Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	fault.Times = cmp.Or(fault.Times, 1)
	s.faults = append(s.faults, &fault)
}

// Count tells how many requests of a method have come.
func (s *Server) Count(method string) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(slices.DeleteFunc(slices.Clone(s.requests), func(seen string) bool { return seen != method }))
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.requests = append(s.requests, r.Method)
	switch {
	case r.UserAgent() == "":
		refuse(w, http.StatusForbidden, "Please make sure your request has a User-Agent header")
	case !authorized(r) && r.Header.Get("Authorization") != "":
		refuse(w, http.StatusUnauthorized, "Bad credentials")
	case !authorized(r) && (r.Method != http.MethodGet || r.URL.Path == apiPath+"/user"):
		refuse(w, http.StatusUnauthorized, "Requires authentication")
	case s.ReadOnly && r.Method != http.MethodGet && strings.HasPrefix(r.URL.Path, repoPath+"/issues/"):
		deny(w, "issues=write; pull_requests=write")
	case s.ReadOnly && r.Method != http.MethodGet:
		deny(w, "contents=write")
	case !s.fail(w, r):
		s.routes.ServeHTTP(w, r)
	}
}

func (s *Server) fail(w http.ResponseWriter, r *http.Request) bool {
	for _, fault := range s.faults {
		if fault.Times == 0 || fault.Method != r.Method || !strings.Contains(r.RequestURI, fault.Match) {
			continue
		}
		fault.Times--
		if fault.Applied {
			s.routes.ServeHTTP(httptest.NewRecorder(), r)
		}
		if _, asset := s.asset(s.lastID); fault.Partial && asset != nil {
			asset.State, asset.Content = "starter", ""
		}
		maps.Copy(w.Header(), fault.Header)
		refuse(w, fault.Status, cmp.Or(fault.Message, http.StatusText(fault.Status)))
		return true
	}
	return false
}

func authorized(r *http.Request) bool { return r.Header.Get("Authorization") == "Bearer "+Token }

type object = map[string]any

func answer(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body)
}

func refuse(w http.ResponseWriter, status int, message string) {
	answer(w, status, object{"message": message})
}

// deny refuses a workflow's token, and names the permissions that would do.
func deny(w http.ResponseWriter, needed string) {
	w.Header().Set("X-Accepted-GitHub-Permissions", needed)
	refuse(w, http.StatusForbidden, "Resource not accessible by integration")
}

func invalid(w http.ResponseWriter, field, code string) {
	answer(w, http.StatusUnprocessableEntity, object{"message": "Validation Failed", "errors": []object{{"field": field, "code": code}}})
}

// answerPage gives 30 items a page unless asked for more, and never over 100.
func (s *Server) answerPage(w http.ResponseWriter, r *http.Request, items []object) {
	size, _ := strconv.Atoi(r.URL.Query().Get("per_page"))
	page, _ := strconv.Atoi(r.URL.Query().Get("page"))
	size, page = min(cmp.Or(size, 30), 100), max(page, 1)
	if page*size < len(items) {
		w.Header().Set("Link", fmt.Sprintf(`<%s%s?per_page=%d&page=%d>; rel="next"`, s.origin, r.URL.Path, size, page+1))
	}
	answer(w, http.StatusOK, append([]object{}, items[min((page-1)*size, len(items)):min(page*size, len(items))]...))
}

func pathID(r *http.Request, name string) int64 {
	id, _ := strconv.ParseInt(r.PathValue(name), 10, 64)
	return id
}

func (s *Server) nextID() int64 {
	s.lastID++
	return s.lastID
}
