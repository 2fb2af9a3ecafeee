package ports

import (
	"context"
	"errors"
	"fmt"
	"io"
)

// GitHub reaches github.com or an Enterprise server. Its calls wait out short
// rate limits, and repeat what is safe to repeat. A refusal is a *GitHubError.
type GitHub interface {
	Releases(repository GitHubRepository) GitHubReleases
}

// GitHubRepository says where a repository is, and who asks.
type GitHubRepository struct {
	// APIURL is the root of the REST API, and Name is OWNER/NAME.
	APIURL, Name string
	// Token may be empty, for reading a public repository.
	Token Secret
}

// GitHubReleases is the releases of one repository.
type GitHubReleases interface {
	GitHubLatest
	// Find returns a tag's published release, else its draft.
	Find(ctx context.Context, tag string) (release GitHubRelease, found bool, err error)
	// Draft makes a draft. It may return ErrUnsettled.
	Draft(ctx context.Context, content GitHubReleaseContent) (GitHubRelease, error)
	// Publish gives a draft its content and makes it public.
	Publish(ctx context.Context, id int64, content GitHubReleaseContent) (GitHubRelease, error)
	Assets(ctx context.Context, id int64) ([]GitHubAsset, error)
	// Upload adds an asset. It may return ErrUnsettled.
	Upload(ctx context.Context, release GitHubRelease, name string, content *io.SectionReader) error
	Download(ctx context.Context, assetID int64, to io.Writer) error
	// DeleteAsset succeeds if the asset is already gone.
	DeleteAsset(ctx context.Context, assetID int64) error
}

// GitHubReleaseContent is what a release says.
type GitHubReleaseContent struct {
	Tag, Notes string
	// Commit is where GitHub puts the tag, if it lacks it.
	Commit     string
	Prerelease bool
	// Title defaults to the tag.
	Title string
	// NotLatest leaves the mark of the latest release where it is.
	NotLatest bool
}

// GitHubRelease is a release as GitHub holds it.
type GitHubRelease struct {
	ID                  int64
	Tag, URL, UploadURL string
	Draft               bool
	Title, Notes        string
	Prerelease          bool
}

// GitHubAsset is a file of a release.
type GitHubAsset struct {
	ID, Size int64
	Name     string
	// SHA256 is in hex, and empty on servers that do not report one.
	SHA256 string
	// Complete is false for what a broken upload left.
	Complete bool
}

// ErrUnsettled means that a request may or may not have taken effect, or that
// an earlier one did. Look before sending it again.
var ErrUnsettled = errors.New("the outcome is unknown")

// GitHubError is an answer that is not a success.
type GitHubError struct {
	Status  int
	Message string
	// RateLimited tells a limit that will pass from a lack of permission.
	RateLimited bool
}

func (e *GitHubError) Error() string {
	return fmt.Sprintf("GitHub answered %d: %s", e.Status, e.Message)
}
