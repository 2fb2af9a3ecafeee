package publish

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

const (
	maxSends = 3
	// settleTime lets GitHub show what a broken request did.
	settleTime = 500 * time.Millisecond
)

// githubRun brings one release on GitHub to what is wanted, from whatever an earlier run left.
type githubRun struct {
	api     ports.GitHubReleases
	version string
	content ports.GitHubReleaseContent
	assets  assets

	release ports.GitHubRelease
	changed bool
	// newer is the tag of a release that keeps this one from being the latest.
	newer string
	// kept names public assets that differ from the files here.
	kept []string
	// hashes holds the SHA-256 of the assets that had to be downloaded, by id.
	hashes map[int64]string
}

func (r *githubRun) finish(ctx context.Context) error {
	r.hashes = map[int64]string{}
	if err := r.settle(ctx, "the draft", r.findRelease, r.draft); err != nil {
		return err
	}
	if !r.release.Draft {
		if err := r.checkPublic(ctx); err != nil || len(r.kept) > 0 {
			return err
		}
	}
	for _, wanted := range r.assets {
		err := r.settle(ctx, wanted.name,
			func(ctx context.Context) (bool, error) { return r.keepOrClear(ctx, wanted) },
			func(ctx context.Context) (bool, error) {
				return false, r.api.Upload(ctx, r.release, wanted.name, wanted.content)
			})
		if err != nil {
			return err
		}
	}
	if r.release.Draft {
		return r.publish(ctx)
	}
	return nil
}

// publish reads the draft afresh, since someone may have written in it during the uploads.
func (r *githubRun) publish(ctx context.Context) error {
	now, found, err := r.api.Find(ctx, r.content.Tag)
	if err != nil {
		return err
	}
	if found && now.ID == r.release.ID {
		r.release = now
	}
	content := keepingDraft(r.content, r.release)
	if r.newer, err = newerRelease(ctx, r.api, content.Tag, r.version); err != nil {
		return fmt.Errorf("could not tell whether it is the latest release: %w", err)
	}
	content.NotLatest, r.changed = r.newer != "", true
	r.release, err = r.api.Publish(ctx, r.release.ID, content)
	return err
}

// settle looks before and after each send, so that a lost answer never makes a second copy.
func (r *githubRun) settle(ctx context.Context, what string, look, send func(context.Context) (done bool, err error)) error {
	last := errors.New("what GitHub holds differs from what was sent")
	for sends := 0; ; sends++ {
		if done, err := look(ctx); done || err != nil {
			return err
		}
		if sends == maxSends {
			return fmt.Errorf("%s was sent %d times: %w", what, maxSends, last)
		}
		r.changed = true
		switch done, err := send(ctx); {
		case errors.Is(err, ports.ErrUnsettled):
			last = err
			select {
			case <-ctx.Done():
			case <-time.After(settleTime << sends):
			}
		case err != nil:
			return fmt.Errorf("%s: %w", what, err)
		case done:
			return nil
		}
	}
}

func (r *githubRun) findRelease(ctx context.Context) (found bool, err error) {
	r.release, found, err = r.api.Find(ctx, r.content.Tag)
	return found, err
}

func (r *githubRun) draft(ctx context.Context) (made bool, err error) {
	r.release, err = r.api.Draft(ctx, r.content)
	return err == nil, err
}

// checkPublic never lets a file change that people may have downloaded. A rebuilt
// archive seldom has the same bytes, so a public release that is whole stands as it is.
func (r *githubRun) checkPublic(ctx context.Context) error {
	held, err := r.api.Assets(ctx, r.release.ID)
	if err != nil {
		return err
	}
	var missing []string
	for _, wanted := range r.assets {
		at := slices.IndexFunc(held, func(a ports.GitHubAsset) bool { return a.Name == wanted.name && a.Complete })
		if at < 0 {
			missing = append(missing, wanted.name)
			continue
		}
		same, err := r.matches(ctx, held[at], wanted)
		if err != nil {
			return err
		}
		if !same {
			r.kept = append(r.kept, wanted.name)
		}
	}
	if len(r.kept) > 0 && len(missing) > 0 {
		return fmt.Errorf("the release is public, lacks %s, and holds a different %s: delete that at %s to have it replaced",
			strings.Join(missing, ", "), strings.Join(r.kept, ", "), r.release.URL)
	}
	return nil
}

// keepOrClear reports whether GitHub holds the asset, and deletes anything else that has its name.
func (r *githubRun) keepOrClear(ctx context.Context, wanted asset) (bool, error) {
	held, err := r.api.Assets(ctx, r.release.ID)
	at := slices.IndexFunc(held, func(a ports.GitHubAsset) bool { return a.Name == wanted.name })
	if err != nil || at < 0 {
		return false, err
	}
	if same, err := r.matches(ctx, held[at], wanted); same || err != nil {
		return same, err
	}
	return false, r.api.DeleteAsset(ctx, held[at].ID)
}

func (r *githubRun) matches(ctx context.Context, held ports.GitHubAsset, wanted asset) (bool, error) {
	if !held.Complete || held.Size != wanted.content.Size() {
		return false, nil
	}
	if held.SHA256 != "" {
		return held.SHA256 == wanted.sha256, nil
	}
	if r.hashes[held.ID] == "" {
		hash := sha256.New()
		if err := r.api.Download(ctx, held.ID, hash); err != nil {
			return false, err
		}
		r.hashes[held.ID] = hex.EncodeToString(hash.Sum(nil))
	}
	return r.hashes[held.ID] == wanted.sha256, nil
}

func (r *githubRun) response() jsondoc.Value {
	names := make([]string, len(r.assets))
	for i, a := range r.assets {
		names[i] = a.name
	}
	response := outcome(r.changed).With("url", jsondoc.NewString(r.release.URL)).With("assets", jsondoc.NewStrings(names))
	if r.newer != "" {
		response = response.With("newer_release", jsondoc.NewString(r.newer))
	}
	if len(r.kept) > 0 {
		response = response.With("warning", jsondoc.NewString("The release was already public, and keeps its own "+strings.Join(r.kept, ", ")+". The files here differ."))
	}
	return response
}
