package release

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"

	"homeboy/domain/changelog"
	"homeboy/domain/phrase"
	"homeboy/domain/version"
	"homeboy/ports"
)

func (r *release) changelogs() changelog.Finder {
	return changelog.Finder{Catalog: r.Catalog, Files: r.Files}
}

// readNotes takes the notes from the changelog as it is. A release that writes
// none keeps those that it drafted.
func (r *release) readNotes(ctx context.Context) error {
	log, err := r.changelogs().Read(ctx, r.dir, r.component)
	if r.journal.Notes == "" || r.journal.Bumped.ChangelogFinalized {
		r.journal.Notes = log.Notes()
	}
	return err
}

func (r *release) draftChangelog(ctx context.Context) error {
	tagged, err := r.taggedVersions(ctx)
	if err != nil {
		return err
	}
	logs, remark, err := r.changelogs().Kept(ctx, r.dir, r.component, changelog.Past{Current: r.journal.Previous, Tagged: tagged})
	if err != nil || r.journal.Version == "" {
		return err
	}
	if remark != "" {
		r.warn("%s", remark)
	}
	// A link compares what the notes cover, which for a final release includes its prereleases.
	since := cmp.Or(r.history.covered.LatestTag, r.history.fresh.LatestTag)
	draft := changelog.Draft{
		Release:  changelog.Release{Version: r.journal.Version, Day: r.Clock(), Tag: r.journal.Tag, PreviousTag: since},
		Previous: r.journal.Previous, ComponentID: r.component.ID, Automatic: r.journal.Automatic, Commits: r.commitNotes,
		LastReleased: func(path string) []byte { return r.atLatestTag(ctx, path) },
	}
	if len(logs) == 0 {
		r.journal.Notes, err = draft.Notes()
		return err
	}
	if listed, _ := logs[0].LatestRelease(); r.releasedUnbumped(ctx, listed.Version) {
		draft.Previous = listed.Version
	}
	return r.draftLogs(draft, logs)
}

// releasedUnbumped reports whether a version was tagged although the files never got it.
func (r *release) releasedUnbumped(ctx context.Context, listed string) bool {
	if !version.Higher(listed, r.journal.Previous) || !version.Higher(r.journal.Version, listed) {
		return false
	}
	tag, _ := r.checkout().TagFor(ctx, listed) // If git cannot tell, the changelog counts as ahead.
	commit, _ := r.resolveIfKnown(ctx, tagRef(tag))
	return commit != ""
}

func (r *release) draftLogs(draft changelog.Draft, logs []changelog.Changelog) error {
	var names []string
	for at, log := range logs {
		// A WordPress readme is a version target too.
		if bumped := r.rewriteOf(r.gitName(log.Path)); bumped >= 0 {
			log = log.Rewritten(r.journal.Rewrites[bumped].After)
		}
		if draft.Previous != r.journal.Version {
			log = log.At(draft.Previous)
		}
		logs[at], names = log, append(names, log.File)
	}
	documents, err := draft.Write(logs)
	if err != nil {
		return err
	}
	r.journal.Notes, r.journal.Bumped.ChangelogPath, r.journal.Bumped.ChangelogFinalized = documents[0].Notes(), logs[0].Path, true
	for at, log := range logs {
		content, err := log.Encode(documents[at])
		if err != nil {
			return err
		}
		if documents[at].Text() != log.Text() {
			r.journal.Bumped.ChangelogChanged = true
			r.addRewrite(rewrite{File: r.gitName(log.Path), Created: !log.Exists, Before: log.Original, After: content})
		}
	}
	if main := logs[0]; len(logs) > 1 || main.Exists && !main.Configured && !strings.EqualFold(filepath.Base(main.File), "CHANGELOG.md") {
		r.warn("the notes go where the last release is listed: %s", phrase.FirstFew(names))
	}
	return nil
}

// atLatestTag gives nil for a file that cannot be read there, which then shows no habit.
func (r *release) atLatestTag(ctx context.Context, path string) []byte {
	history, able := r.Git.(ports.GitFiles)
	if !able || r.history.fresh.LatestTag == "" {
		return nil
	}
	commit, err := r.Git.Resolve(ctx, r.dir, tagRef(r.history.fresh.LatestTag))
	if err != nil {
		return nil
	}
	content, _ := history.FileAt(ctx, r.root, commit, r.gitName(path))
	return content
}

// commitNotes gives what the commits add to the entries, of which some were gathered from prereleases.
func (r *release) commitNotes(entries []string, gathered int) (notes []changelog.Commit) {
	commits := r.history.covered
	if gathered > 0 {
		commits = r.history.fresh
	}
	for _, note := range commits.Notes(entries, r.journal.Automatic || len(entries) == gathered) {
		notes = append(notes, changelog.Commit{Type: changelog.Type(note.Type), Text: note.Text})
	}
	return notes
}

func (r *release) taggedVersions(ctx context.Context) (versions []string, err error) {
	releases, err := r.checkout().Releases(ctx)
	for _, tag := range releases {
		versions = append(versions, tag.Version)
	}
	return versions, err
}

// releaseFiles names those that may be uncommitted, and join the release commit.
func (r *release) releaseFiles() (names []string) {
	for _, log := range r.changelogs().LocateAll(r.dir, r.component) {
		names = append(names, r.gitName(log.Path))
	}
	for _, site := range r.Versions.Sites(r.dir, r.component) {
		names = including(names, r.gitName(site.FullPath), r.gitName(filepath.Join(filepath.Dir(site.FullPath), cargoLock)))
	}
	return names
}
