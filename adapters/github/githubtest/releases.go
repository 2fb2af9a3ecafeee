package githubtest

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	maxNotesLength = 125000
	maxAssets      = 1000
)

// Release is a release that the server holds.
type Release struct {
	Tag        string  `json:"tag_name"`
	Commit     string  `json:"target_commitish"`
	Body       string  `json:"body"`
	Draft      bool    `json:"draft"`
	Prerelease bool    `json:"prerelease"`
	Assets     []Asset `json:"-"`
	Name       string  `json:"name"`
	id         int64
}

// Asset is a file of a release. Its State is "uploaded" or "starter".
type Asset struct {
	Name, Content, State string
	id                   int64
}

// AddRelease stores a release as the newest.
func (s *Server) AddRelease(release Release) {
	s.mu.Lock()
	defer s.mu.Unlock()
	release.id, release.Assets = s.nextID(), slices.Clone(release.Assets)
	for i := range release.Assets {
		release.Assets[i].id = s.nextID()
	}
	s.releases = append(s.releases, &release)
	s.markLatest(&release, "", false)
}

// Releases returns copies of a tag's releases, of which all but one must be drafts.
func (s *Server) Releases(tag string) []Release {
	s.mu.Lock()
	defer s.mu.Unlock()
	var found []Release
	for _, release := range s.releases {
		if copied := *release; copied.Tag == tag {
			copied.Assets = slices.Clone(copied.Assets)
			found = append(found, copied)
		}
	}
	return found
}

func (s *Server) routeReleases() {
	const root = repoPath + "/releases"
	s.routes.HandleFunc("GET "+repoPath+"/git/ref/tags/{tag...}", s.tagRef)
	s.routes.HandleFunc("GET "+root, s.listReleases)
	s.routes.HandleFunc("POST "+root, func(w http.ResponseWriter, r *http.Request) { s.save(w, r, &Release{}) })
	s.routes.HandleFunc("GET "+root+"/tags/{tag}", s.releaseByTag)
	s.routes.HandleFunc("GET "+root+"/latest", s.latestRelease)
	s.routes.HandleFunc("PATCH "+root+"/{id}", s.withRelease(s.save))
	s.routes.HandleFunc("GET "+root+"/assets/{id}", s.serveAsset)
	s.routes.HandleFunc("DELETE "+root+"/assets/{id}", s.serveAsset)
	// ServeMux finds {id}/assets to clash with tags/{tag}, so the last part is a wildcard.
	s.routes.HandleFunc("GET "+root+"/{id}/{part}", s.withRelease(s.listAssets))
	s.routes.HandleFunc("POST /api/uploads/repos/"+Repository+"/releases/{id}/assets", s.withRelease(s.upload))
}

func (s *Server) tagRef(w http.ResponseWriter, r *http.Request) {
	if !slices.Contains(s.Tags, r.PathValue("tag")) {
		refuse(w, http.StatusNotFound, "Not Found")
		return
	}
	answer(w, http.StatusOK, object{"ref": "refs/tags/" + r.PathValue("tag")})
}

func (s *Server) withRelease(handle func(http.ResponseWriter, *http.Request, *Release)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		at := slices.IndexFunc(s.releases, func(release *Release) bool { return release.id == pathID(r, "id") })
		if at < 0 {
			refuse(w, http.StatusNotFound, "Not Found")
			return
		}
		handle(w, r, s.releases[at])
	}
}

func (s *Server) describe(release *Release) object {
	return object{
		"id": release.id, "tag_name": release.Tag, "name": release.Name, "body": release.Body, "draft": release.Draft, "prerelease": release.Prerelease,
		"html_url":   s.origin + "/" + Repository + "/releases/tag/" + release.Tag,
		"upload_url": fmt.Sprintf("%s/api/uploads/repos/%s/releases/%d/assets{?name,label}", s.origin, Repository, release.id),
	}
}

func (s *Server) listReleases(w http.ResponseWriter, r *http.Request) {
	var items []object
	for _, release := range slices.Backward(s.releases) {
		if !release.Draft || authorized(r) && !s.ReadOnly {
			items = append(items, s.describe(release))
		}
	}
	s.answerPage(w, r, items)
}

func (s *Server) published(tag string) *Release {
	for _, release := range s.releases {
		if release.Tag == tag && !release.Draft {
			return release
		}
	}
	return nil
}

func (s *Server) releaseByTag(w http.ResponseWriter, r *http.Request) {
	if release := s.published(r.PathValue("tag")); release != nil {
		answer(w, http.StatusOK, s.describe(release))
		return
	}
	refuse(w, http.StatusNotFound, "Not Found")
}

// save lays a request's body over a release, which is new if it has no id.
func (s *Server) save(w http.ResponseWriter, r *http.Request, release *Release) {
	edited := *release
	sent := struct {
		*Release
		MakeLatest string `json:"make_latest"`
	}{Release: &edited}
	err := json.NewDecoder(r.Body).Decode(&sent)
	switch rival := s.published(edited.Tag); {
	case err != nil:
		refuse(w, http.StatusBadRequest, "Problems parsing JSON")
	case edited.Tag == "":
		invalid(w, "tag_name", "missing_field")
	case utf8.RuneCountInString(edited.Body) > maxNotesLength:
		invalid(w, "body", "custom")
	case s.Login == "" && s.OldWorkflows != "" && edited.Commit == s.OldWorkflows:
		deny(w, "contents=write,workflows=write")
	case !slices.Contains([]string{"", "true", "false"}, sent.MakeLatest): // GitHub's "legacy" is not imitated.
		invalid(w, "make_latest", "invalid")
	case !edited.Draft && rival != nil && rival != release:
		invalid(w, "tag_name", "already_exists")
	case release.id == 0:
		edited.id = s.nextID()
		s.releases = append(s.releases, &edited)
		s.markLatest(&edited, sent.MakeLatest, false)
		answer(w, http.StatusCreated, s.describe(&edited))
	default:
		wasPublic := !release.Draft
		*release = edited
		s.markLatest(release, sent.MakeLatest, wasPublic)
		answer(w, http.StatusOK, s.describe(release))
	}
}

func (s *Server) describeAsset(asset Asset) object {
	described := object{"id": asset.id, "name": asset.Name, "state": asset.State, "size": len(asset.Content), "digest": nil}
	if !s.NoDigests && asset.State == "uploaded" {
		described["digest"] = fmt.Sprintf("sha256:%x", sha256.Sum256([]byte(asset.Content)))
	}
	return described
}

func (s *Server) listAssets(w http.ResponseWriter, r *http.Request, release *Release) {
	if r.PathValue("part") != "assets" {
		refuse(w, http.StatusNotFound, "Not Found")
		return
	}
	var items []object
	for _, asset := range release.Assets {
		items = append(items, s.describeAsset(asset))
	}
	s.answerPage(w, r, items)
}

func (s *Server) upload(w http.ResponseWriter, r *http.Request, release *Release) {
	// GitHub turns what it does not allow in a name into dots.
	name := strings.Trim(regexp.MustCompile(`[^\w+@-]+`).ReplaceAllString(r.URL.Query().Get("name"), "."), ".")
	content, err := io.ReadAll(r.Body)
	switch {
	case err != nil, r.ContentLength <= 0, r.Header.Get("Content-Type") == "":
		refuse(w, http.StatusBadRequest, "Bad Content-Length or Content-Type")
	case name == "":
		invalid(w, "name", "missing_field")
	case s.Immutable && !release.Draft:
		refuse(w, http.StatusUnprocessableEntity, "Cannot upload assets to an immutable release.")
	case len(release.Assets) >= maxAssets:
		invalid(w, "file_count", "custom")
	case slices.ContainsFunc(release.Assets, func(asset Asset) bool { return asset.Name == name }):
		invalid(w, "name", "already_exists")
	default:
		asset := Asset{Name: name, Content: string(content), State: "uploaded", id: s.nextID()}
		release.Assets = append(release.Assets, asset)
		answer(w, http.StatusCreated, s.describeAsset(asset))
	}
}

func (s *Server) asset(id int64) (*Release, *Asset) {
	for _, release := range s.releases {
		if at := slices.IndexFunc(release.Assets, func(asset Asset) bool { return asset.id == id }); at >= 0 {
			return release, &release.Assets[at]
		}
	}
	return nil, nil
}

func (s *Server) serveAsset(w http.ResponseWriter, r *http.Request) {
	id := pathID(r, "id")
	switch release, asset := s.asset(id); {
	case asset == nil:
		refuse(w, http.StatusNotFound, "Not Found")
	case r.Method == http.MethodDelete && s.Immutable && !release.Draft:
		refuse(w, http.StatusUnprocessableEntity, "Cannot delete asset from an immutable release")
	case r.Method == http.MethodDelete:
		release.Assets = slices.DeleteFunc(release.Assets, func(asset Asset) bool { return asset.id == id })
		w.WriteHeader(http.StatusNoContent)
	case r.Header.Get("Accept") == "application/octet-stream" && s.storage == "":
		_, _ = io.WriteString(w, asset.Content)
	case r.Header.Get("Accept") == "application/octet-stream":
		http.Redirect(w, r, fmt.Sprintf("%s/%d", s.storage, id), http.StatusFound)
	default:
		answer(w, http.StatusOK, s.describeAsset(*asset))
	}
}
