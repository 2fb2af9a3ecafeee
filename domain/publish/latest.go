package publish

import (
	"context"
	"errors"
	"strings"

	"homeboy/domain/version"
	"homeboy/ports"
)

// series is what the tags of one component have around the version, leaving aside a "v".
type series struct{ prefix, suffix string }

func seriesOf(tag, number string) series {
	at := strings.LastIndex(tag, number)
	if at < 0 {
		return series{}
	}
	return series{strings.TrimSuffix(strings.ToLower(tag[:at]), "v"), strings.ToLower(tag[at+len(number):])}
}

// versionIn gives "" for a tag of another series.
func (s series) versionIn(tag string) string {
	rest, starts := strings.CutPrefix(strings.ToLower(tag), s.prefix)
	number, ends := strings.CutSuffix(strings.TrimPrefix(rest, "v"), s.suffix)
	if _, ordered := version.Compare(number, number); !starts || !ends || !ordered {
		return ""
	}
	return number
}

// newerRelease gives the tag of a release beside which this one is a backport, or "". The latest
// release decides, as someone may have chosen it, unless it is another component's.
func newerRelease(ctx context.Context, api ports.GitHubReleases, tag, number string) (string, error) {
	latest, err := api.Latest(ctx)
	if refusal, refused := errors.AsType[*ports.GitHubError](err); err != nil && (!refused || refusal.Status != 404) {
		return "", err
	}
	ours, rivals := seriesOf(tag, number), []ports.GitHubRelease{latest}
	if listing, lists := api.(ports.GitHubListing); lists && ours.versionIn(latest.Tag) == "" {
		if rivals, err = listing.All(ctx); err != nil {
			return "", err
		}
	}
	for _, rival := range rivals {
		if !rival.Draft && !rival.Prerelease && version.Higher(ours.versionIn(rival.Tag), number) {
			return rival.Tag, nil
		}
	}
	return "", nil
}
