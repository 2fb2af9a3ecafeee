//go:build unix

package e2e_test

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"strings"
	"testing"

	"homeboy/adapters/git"
	"homeboy/adapters/github"
	"homeboy/adapters/github/githubtest"
	"homeboy/adapters/localfs"
	"homeboy/adapters/process"
	"homeboy/adapters/web"
	"homeboy/domain/jsondoc"
	"homeboy/domain/publish"
	"homeboy/ports"
)

// tagged is a checkout with a tag and artifacts, for publishers that run in this process.
type tagged struct {
	*sandbox
	Version   string
	Artifacts []record
	Hub       *githubtest.Server
}

func newTagged(t *testing.T) *tagged {
	t.Helper()
	s := &tagged{sandbox: newSandbox(t, "filesystem"), Version: "1.0.0", Hub: githubtest.Start(t)}
	s.Env = append(s.Env, "GITHUB_API_URL="+s.Hub.URL, "GH_TOKEN="+githubtest.Token)
	s.shell(s.Dir, "git init -q && git commit -q --allow-empty -m Start && git tag v1.0.0 && git tag v2.0.0-rc.1 && git remote add origin git@git.invalid:acme/widget.git")
	writeTree(t, s.Dir, tree{"my app.zip": "zipped"})
	s.Artifacts = []record{{"path": "my app.zip", "artifact_type": "zip"}}
	return s
}

func (s *tagged) station() ports.Workstation {
	return ports.Workstation{Home: s.Home, WorkDir: s.Dir, CacheDir: s.Home, Env: s.Env}
}

func (s *tagged) payload(config record) jsondoc.Value {
	s.t.Helper()
	text, err := json.Marshal(record{"config": config, "release": record{
		"version": s.Version, "tag": "v" + s.Version, "notes": "- News", "component_id": "my-widget", "local_path": s.Dir, "artifacts": s.Artifacts,
	}})
	must(s.t, err)
	payload, err := jsondoc.Parse(text)
	must(s.t, err)
	return payload
}

func (s *tagged) toGitHub(config record) (jsondoc.Value, error) {
	client := git.New(process.New(s.station()))
	publisher := publish.GitHub{Station: s.station(), Files: localfs.New(s.station()), Git: client, Remotes: git.Publisher{Client: client}, API: github.New(web.New())}
	return publisher.Publish(s.t.Context(), jsondoc.NewObject(), s.payload(config))
}

func (s *tagged) wantPublished() {
	s.t.Helper()
	releases := s.Hub.Releases("v1.0.0")
	if len(releases) != 1 || releases[0].Draft || releases[0].Prerelease || releases[0].Body != "- News" {
		s.t.Fatalf("got %+v", releases)
	}
	got := tree{}
	for _, asset := range releases[0].Assets {
		if !strings.HasPrefix(asset.Name, "other") {
			got[asset.Name] = asset.Content
		}
	}
	if want := (tree{"my.app.zip": "zipped", "checksums.txt": fmt.Sprintf("%x  my.app.zip\n", sha256.Sum256([]byte("zipped")))}); !maps.Equal(got, want) {
		s.t.Errorf("the assets are %q", got)
	}
}

func TestGitHubSurvivesLostAnswers(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]githubtest.Fault{
		"draft made":    {Method: "POST", Match: "/releases", Status: 502, Applied: true},
		"upload stored": {Method: "POST", Match: "name=my", Status: 502, Applied: true},
		"upload halved": {Method: "POST", Match: "name=my", Status: 502, Applied: true, Partial: true},
		"published":     {Method: "PATCH", Status: 503, Applied: true},
		"limited":       {Method: "POST", Match: "name=my", Status: 403, Header: http.Header{"Retry-After": {"0"}}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newTagged(t)
			s.Hub.Inject(fault)
			_, err := s.toGitHub(nil)
			must(t, err)
			s.wantPublished()
		})
	}
}

func TestGitHubResumesADraftAndLeavesAPublicReleaseAlone(t *testing.T) {
	t.Parallel()
	s := newTagged(t)
	s.Hub.NoDigests = true
	draft := githubtest.Release{Tag: "v1.0.0", Draft: true}
	for i := range 120 {
		draft.Assets = append(draft.Assets, githubtest.Asset{Name: fmt.Sprint("other", i), Content: "x", State: "uploaded"})
	}
	draft.Assets = append(draft.Assets, githubtest.Asset{Name: "my.app.zip", Content: "ZIPPED", State: "uploaded"})
	s.Hub.AddRelease(draft)
	for i := range 130 {
		s.Hub.AddRelease(githubtest.Release{Tag: fmt.Sprint("nightly-", i)})
	}
	s.Hub.Inject(githubtest.Fault{Method: "POST", Match: "checksums", Status: 403, Message: "No for " + githubtest.Token})
	if _, err := s.toGitHub(nil); err == nil || strings.Contains(err.Error(), githubtest.Token) || !s.Hub.Releases("v1.0.0")[0].Draft {
		t.Fatalf("after a refused upload: %v", err)
	}
	_, err := s.toGitHub(nil)
	must(t, err)
	s.wantPublished()

	writeTree(t, s.Dir, tree{"my app.zip": "rebuilt"})
	response, err := s.toGitHub(nil)
	must(t, err)
	s.wantPublished()
	if s.Hub.Count("POST") != 3 || !strings.Contains(response.Get("warning").Text(), "my.app.zip") {
		t.Errorf("after %d uploads: %s", s.Hub.Count("POST"), response)
	}
}

func TestGitHubChoosesArtifactsBeforeAnyRequest(t *testing.T) {
	t.Parallel()
	s := newTagged(t)
	s.Artifacts = append(s.Artifacts, record{"path": "absent.rb", "artifact_type": "formula"})
	for want, config := range map[string]record{"absent.rb": nil, "types zap": {"artifactTypes": "zap"}, "wrong type": {"repository": 1}} {
		if _, err := s.toGitHub(config); err == nil || !strings.Contains(err.Error(), want) || s.Hub.Count("GET") > 0 {
			t.Errorf("%v: got %v", config, err)
		}
	}
	_, err := s.toGitHub(record{"artifactTypes": []string{"zip"}})
	must(t, err)
	s.wantPublished()

	s.Version, s.Artifacts = "2.0.0-rc.1", nil
	_, err = s.toGitHub(nil)
	must(t, err)
	if got := s.Hub.Releases("v2.0.0-rc.1")[0]; !got.Prerelease || got.Draft || len(got.Assets) > 0 || got.Commit != s.shell(s.Dir, "git rev-parse HEAD") {
		t.Errorf("got %+v", got)
	}
}

func TestGitHubMarksNoBackportAsLatest(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ earlier, want string }{
		{"", "v1.0.0"},
		{"v0.9", "v1.0.0"},
		{"1.0.0.1", "1.0.0.1"},
		{"v2.0.0", "v2.0.0"},
		{"forms@3.0.0", "v1.0.0"},
		{"v2.0.0 " + strings.Repeat("nightly ", 120) + "forms@0.1.0", "forms@0.1.0"},
		{"v2019.1 v0.9.0", "v1.0.0"},
	} {
		s := newTagged(t)
		for tag := range strings.FieldsSeq(c.earlier) {
			s.Hub.AddRelease(githubtest.Release{Tag: tag})
		}
		s.Hub.AddRelease(githubtest.Release{Tag: "v9.0.0", Draft: true})
		_, err := s.toGitHub(nil)
		must(t, err)
		if s.wantPublished(); s.Hub.Latest() != c.want {
			t.Errorf("after %.30s the latest is %s", c.earlier, s.Hub.Latest())
		}
	}
}

func TestGitHubKeepsWhatAPersonDrafted(t *testing.T) {
	t.Parallel()
	s := newTagged(t)
	s.Hub.AddRelease(githubtest.Release{Tag: "v1.0.0", Draft: true, Prerelease: true, Name: "Spring", Body: "Back up first."})
	s.Hub.Inject(githubtest.Fault{Method: "PATCH", Status: 503, Applied: true})
	_, err := s.toGitHub(nil)
	must(t, err)
	if got := s.Hub.Releases("v1.0.0"); len(got) != 1 || got[0].Draft || !got[0].Prerelease || got[0].Name != "Spring" || got[0].Body != "Back up first.\n\n- News" {
		t.Errorf("got %+v", got)
	}
}
