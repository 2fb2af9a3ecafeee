package release

import (
	"bytes"
	"context"

	"homeboy/domain/changelog"
	"homeboy/domain/fault"
	"homeboy/domain/textfile"
	"homeboy/domain/version"
)

func (r *release) changelogs() changelog.Finder {
	return changelog.Finder{Catalog: r.Catalog, Files: r.Files}
}

// readNotes takes the notes from the changelog as it is.
func (r *release) readNotes(ctx context.Context) error {
	log, err := r.changelogs().Read(ctx, r.dir, r.component)
	r.journal.Notes = log.Notes()
	return err
}

func (r *release) draftChangelog(ctx context.Context) error {
	log, err := r.changelogs().Read(ctx, r.dir, r.component)
	if err != nil || r.journal.Version == "" {
		return err
	}
	r.journal.Bumped.ChangelogPath, r.journal.Bumped.ChangelogFinalized = log.Path, true
	if log.FinalizedAt(r.journal.Version) {
		r.journal.Notes = log.Notes()
		return nil
	}
	if newest, ahead := log.Ahead(r.journal.Previous); ahead {
		return fault.Invalid("changelog", "the changelog is at %s, ahead of the version %s", newest, r.journal.Previous).
			Hint("Move that section's entries under %q, or release exactly %s.", log.Label, newest)
	}
	document, err := r.withNotes(r.afterTargets(log))
	if err != nil {
		return err
	}
	if len(document.Pending()) == 0 {
		return fault.Invalid("changelog", "there is nothing to announce: the changelog has no entries under %q, and there are no new commits", log.Label).
			Hint("Add an entry with: homeboy changelog add %s MESSAGE", r.component.ID)
	}
	if document, _, err = document.Finalize(r.journal.Version, r.Clock()); err != nil {
		return err
	}
	content, err := log.Encode(document)
	if err != nil {
		return err
	}
	r.journal.Notes, r.journal.Bumped.ChangelogChanged = document.Notes(), !bytes.Equal(content, log.Original)
	r.addRewrite(rewrite{File: r.gitName(log.Path), Created: !log.Exists, Before: log.Original, After: content})
	return nil
}

// afterTargets gives the changelog with the new version in it, if it is also a
// version target, as a WordPress readme may be.
func (r *release) afterTargets(log changelog.Changelog) changelog.Document {
	at := r.rewriteOf(r.gitName(log.Path))
	if at < 0 {
		return log.Document
	}
	text, _, _ := textfile.Open(r.journal.Rewrites[at].After) // it was just saved in that form
	labels := []string{log.Label}
	if next, found := log.Next(); found {
		labels = append(labels, next.Title)
	}
	return changelog.Parse(text, labels)
}

// withNotes adds what the commits say and, for a final release, what its prereleases said.
func (r *release) withNotes(document changelog.Document) (changelog.Document, error) {
	written, commits := len(document.Pending()), r.history.covered
	if !version.IsPrerelease(r.journal.Version) && version.IsPrerelease(r.journal.Previous) {
		if document = document.WithPrereleases(); len(document.Pending()) > written {
			commits = r.history.fresh
		}
	}
	for _, note := range commits.Notes(document.Pending(), r.journal.Automatic || written == 0) {
		var err error
		if document, _, err = document.Add(changelog.Type(note.Type), note.Text); err != nil {
			return document, err
		}
	}
	return document, nil
}
