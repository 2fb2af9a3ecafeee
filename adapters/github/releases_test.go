package github_test

import (
	"io"
	"strings"
	"testing"

	"homeboy/adapters/github"
	"homeboy/adapters/github/githubtest"
	"homeboy/adapters/web"
	"homeboy/ports"
)

func releasesOf(server *githubtest.Server) ports.GitHubReleases {
	return github.New(web.New()).Releases(ports.GitHubRepository{APIURL: server.URL, Name: githubtest.Repository, Token: ports.NewSecret(githubtest.Token)})
}

func TestAWorkflowPublishesAPushedTagOfAnOlderBranch(t *testing.T) {
	server, content := githubtest.Start(t), ports.GitHubReleaseContent{Tag: "shop/v1.0.1", Commit: "abc"}
	server.Tags, server.OldWorkflows, server.Immutable = []string{content.Tag}, content.Commit, true
	server.RedirectDownloads(t)
	api := releasesOf(server)
	draft, err := api.Draft(t.Context(), content)
	if err != nil {
		t.Fatal(err)
	}
	if err := api.Upload(t.Context(), draft, "a b.zip", io.NewSectionReader(strings.NewReader("zip"), 0, 3)); err != nil {
		t.Fatal(err)
	}
	if _, err := api.Publish(t.Context(), draft.ID, content); err != nil {
		t.Fatal(err)
	}
	assets, err := api.Assets(t.Context(), draft.ID)
	if err != nil || len(assets) != 1 || assets[0].Name != "a.b.zip" {
		t.Fatalf("got %v, %v", assets, err)
	}
	var got strings.Builder
	if err := api.Download(t.Context(), assets[0].ID, &got); err != nil || got.String() != "zip" {
		t.Errorf("got %q, %v", &got, err)
	}
	if err := api.DeleteAsset(t.Context(), assets[0].ID); err == nil || !strings.Contains(err.Error(), "immutable") {
		t.Errorf("got %v", err)
	}
}

func TestARefusalNamesWhatIsWrong(t *testing.T) {
	for want, prepare := range map[string]func(*githubtest.Server, *ports.GitHubReleaseContent){
		"needs contents=write)": func(server *githubtest.Server, _ *ports.GitHubReleaseContent) { server.ReadOnly = true },
		"workflows=write": func(server *githubtest.Server, content *ports.GitHubReleaseContent) {
			server.OldWorkflows = content.Commit
		},
		"body": func(_ *githubtest.Server, content *ports.GitHubReleaseContent) {
			content.Notes = strings.Repeat("a", 125001)
		},
	} {
		server, content := githubtest.Start(t), ports.GitHubReleaseContent{Tag: "v1.0.0", Commit: "abc"}
		prepare(server, &content)
		if _, err := releasesOf(server).Draft(t.Context(), content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
