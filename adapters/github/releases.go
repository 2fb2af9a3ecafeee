package github

import (
	"cmp"
	"context"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"homeboy/ports"
)

const octets = "application/octet-stream"

// releases implements ports.GitHubReleases.
type releases struct{ session }

type release struct {
	ID         int64  `json:"id"`
	Tag        string `json:"tag_name"`
	URL        string `json:"html_url"`
	UploadURL  string `json:"upload_url"`
	Draft      bool   `json:"draft"`
	Title      string `json:"name"`
	Notes      string `json:"body"`
	Prerelease bool   `json:"prerelease"`
}

func (r release) port() ports.GitHubRelease {
	r.UploadURL, _, _ = strings.Cut(r.UploadURL, "{") // It comes as a URI template.
	return ports.GitHubRelease(r)
}

type releaseEdit struct {
	Tag        string `json:"tag_name"`
	Commit     string `json:"target_commitish,omitempty"`
	Name       string `json:"name"`
	Body       string `json:"body"`
	Draft      bool   `json:"draft"`
	Prerelease bool   `json:"prerelease"`
	// MakeLatest is "true" or "false", as text. A draft cannot have the mark.
	MakeLatest string `json:"make_latest,omitempty"`
}

func editOf(content ports.GitHubReleaseContent, draft bool) releaseEdit {
	edit := releaseEdit{
		Tag: content.Tag, Commit: content.Commit, Name: cmp.Or(content.Title, content.Tag), Body: content.Notes,
		Draft: draft, Prerelease: content.Prerelease,
	}
	if !draft {
		edit.MakeLatest = strconv.FormatBool(!content.NotLatest && !content.Prerelease)
	}
	return edit
}

type asset struct {
	ID, Size            int64
	Name, State, Digest string
}

func (r releases) Find(ctx context.Context, tag string) (ports.GitHubRelease, bool, error) {
	var found release
	err := r.get(ctx, r.url("/releases/tags/%s", url.PathEscape(tag)), &found)
	if isNotFound(err) { // Only the listing shows drafts.
		err = list(ctx, r.session, r.url("/releases"), func(listed release) bool {
			if listed.Tag == tag {
				found = listed
			}
			return found.ID == 0
		})
	}
	return found.port(), found.ID != 0, err
}

// edit names the commit only if GitHub lacks the tag. A workflow's token may not
// name a commit whose workflow files differ from the default branch's.
func (r releases) edit(ctx context.Context, content ports.GitHubReleaseContent, draft bool) releaseEdit {
	var held struct{ Ref string }
	if content.Commit != "" && r.get(ctx, r.url("/git/ref/tags/%s", url.PathEscape(content.Tag)), &held) == nil && held.Ref == "refs/tags/"+content.Tag {
		content.Commit = ""
	}
	return editOf(content, draft)
}

func (r releases) Draft(ctx context.Context, content ports.GitHubReleaseContent) (ports.GitHubRelease, error) {
	var made release
	err := r.write(ctx, http.MethodPost, r.url("/releases"), r.edit(ctx, content, true), &made)
	return made.port(), err
}

func (r releases) Publish(ctx context.Context, id int64, content ports.GitHubReleaseContent) (ports.GitHubRelease, error) {
	var edited release
	err := r.write(ctx, http.MethodPatch, r.url("/releases/%d", id), r.edit(ctx, content, false), &edited)
	return edited.port(), err
}

func (r releases) Assets(ctx context.Context, id int64) ([]ports.GitHubAsset, error) {
	var assets []ports.GitHubAsset
	err := list(ctx, r.session, r.url("/releases/%d/assets", id), func(listed asset) bool {
		found := ports.GitHubAsset{ID: listed.ID, Size: listed.Size, Name: listed.Name, Complete: listed.State == "uploaded"}
		if sum, isSHA256 := strings.CutPrefix(listed.Digest, "sha256:"); isSHA256 {
			found.SHA256 = sum
		}
		assets = append(assets, found)
		return true
	})
	return assets, err
}

func (r releases) Upload(ctx context.Context, to ports.GitHubRelease, name string, content *io.SectionReader) error {
	call := newRequest(http.MethodPost, to.UploadURL+"?name="+url.QueryEscape(name))
	call.contentType, call.body, call.timeout = octets, content, transferTimeout
	return r.do(ctx, call)
}

func (r releases) Download(ctx context.Context, assetID int64, to io.Writer) error {
	call := newRequest(http.MethodGet, r.url("/releases/assets/%d", assetID))
	call.accept, call.timeout = octets, transferTimeout
	call.read = func(response ports.WebResponse) error {
		_, err := io.Copy(to, response.Body)
		return err
	}
	return r.do(ctx, call)
}

func (r releases) DeleteAsset(ctx context.Context, assetID int64) error {
	if err := r.do(ctx, newRequest(http.MethodDelete, r.url("/releases/assets/%d", assetID))); !isNotFound(err) {
		return err
	}
	return nil
}
