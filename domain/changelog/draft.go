package changelog

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/textfile"
	"homeboy/domain/version"
)

// Past is what a component has released.
type Past struct {
	// Current is the version in its files, and Tagged are those of its tags.
	Current string
	Tagged  []string
}

// Kept gives the changelogs that a release writes, and a remark on any that it
// leaves alone or does not start.
func (f Finder) Kept(ctx context.Context, dir string, of component.Component, past Past) (kept []Changelog, remark string, err error) {
	const manyMissed, severalTags = 3, 2
	main, err := f.Read(ctx, dir, of)
	if err != nil {
		return nil, "", err
	}
	kept = []Changelog{main}
	for _, other := range f.search(dir, of, main.labels) {
		if other.problem != nil && !main.Configured {
			return nil, "", other.problem
		}
		if other.standing() == withReleases && !f.sameFile(other.Path, main.Path) && other.keepsUp(main, past) {
			kept = append(kept, other)
		}
	}
	missed := slices.DeleteFunc(slices.Clone(past.Tagged), func(tagged string) bool {
		return version.IsPrerelease(tagged) || !version.Higher(tagged, main.newest())
	})
	const onlyNotes = "no changelog is written, and the notes go only to the publishers"
	switch {
	case main.Configured && len(kept) > 1:
		return kept[:1], fmt.Sprintf("%s lists releases too, but only the changelog_target %s is written; unset it to have both written", kept[1].File, main.File), nil
	case main.Configured:
	case !main.Exists && len(past.Tagged) >= severalTags:
		return nil, fmt.Sprintf("%s, since %d releases were tagged without one; to start one, run: homeboy changelog init %s", onlyNotes, len(past.Tagged), of.ID), nil
	case main.standing() == pointer:
		return nil, fmt.Sprintf("%s, since %s only says where the changes are listed; to write it, set it as changelog_target", onlyNotes, main.File), nil
	case main.standing() == fresh && main.readme && len(main.Sections) == 0 && len(past.Tagged) >= severalTags:
		return nil, fmt.Sprintf("%s, since %s lists none of the %d releases; to write it, set it as changelog_target", onlyNotes, main.File, len(past.Tagged)), nil
	case len(missed) >= manyMissed && len(main.Pending()) == 0:
		return nil, fmt.Sprintf("%s, since %s stops at %s, %d releases ago; to write it, set it as changelog_target", onlyNotes, main.File, main.newest(), len(missed)), nil
	}
	return kept, "", nil
}

func (f Finder) sameFile(a, b string) bool {
	realA, _ := f.Files.RealPath(a) // A file that is not there is like no other.
	realB, _ := f.Files.RealPath(b)
	return realA == realB
}

// keepsUp reports whether a second changelog has the last release, even if the main one has the coming one already.
func (c Changelog) keepsUp(main Changelog, past Past) bool {
	_, hasCurrent := c.release(past.Current)
	_, ahead := main.Ahead(past.Current)
	return hasCurrent || sameVersion(c.newest(), main.newest()) || ahead && sameVersion(c.newest(), main.releasedBefore(main.newest()))
}

// At reads the changelog again knowing the component's version, which tells a
// release that lacks its date from one that is still to come.
func (c Changelog) At(current string) Changelog {
	c.released = current
	c.Document = c.parse(c.Text())
	return c
}

// Rewritten gives the changelog with the content that another edit has left in its file.
func (c Changelog) Rewritten(content []byte) Changelog {
	text, _, _ := textfile.Open(content) // It was saved in this form.
	c.Document = c.parse(text)
	return c
}

// Commit is an entry that comes from a commit's title.
type Commit struct {
	Type Type
	Text string
}

// Draft is a release that is to be written into changelogs.
type Draft struct {
	Release

	// Previous is the version before it.
	Previous string
	// ComponentID goes into hints.
	ComponentID string
	// Automatic is true if the commits chose the version.
	Automatic bool
	// Commits gives the entries to add to the written ones, of which the last
	// were gathered from prereleases.
	Commits func(written []string, gathered int) []Commit
	// LastReleased, if set, gives a file as the last release left it, or nil.
	LastReleased func(path string) []byte
}

// Write gives each changelog with the release in it. One that has no entries of
// its own takes those that were written by hand in another.
func (r Draft) Write(logs []Changelog) ([]Document, error) {
	written := make([]Document, len(logs))
	source := max(slices.IndexFunc(logs, r.prepared), 0)
	var err error
	if written[source], err = r.write(logs[source], nil); err != nil {
		return nil, err
	}
	section, _ := written[source].release(r.Version)
	for at, log := range logs {
		var notes []note
		if at == source {
			continue
		} else if !r.prepared(log) && r.prepared(logs[source]) {
			notes = written[source].notesOf(section)
		}
		if written[at], err = r.write(log, notes); err != nil {
			return nil, err
		}
	}
	return written, nil
}

func (r Draft) prepared(log Changelog) bool {
	return log.FinalizedAt(r.Version) || len(log.Pending()) > 0
}

func (r Draft) write(log Changelog, notes []note) (Document, error) {
	d := log.Document
	d.owner = cmp.Or(r.ComponentID, d.owner)
	if d.FinalizedAt(r.Version) {
		return d, nil
	}
	if err := log.writable(); err != nil {
		return d, err
	}
	if newest, ahead := d.Ahead(r.Previous); ahead && !sameVersion(newest, r.Version) {
		return d, fault.Invalid("changelog", "the changelog is at %s, ahead of the version %s, in %s", newest, r.Previous, log.File).
			Hint("Move that section's entries under %q, or release exactly %s.", log.Label, newest)
	}
	next, style := d.nextFor(r.Version), d.habits()
	standing := d.standingNext(r.Release, r.keptNext(log))
	if standing != nil && d.vacant(next) {
		d = d.replace(next.bodyStart(), d.contentEnd(next.bodyStart(), next.End)) // What it holds stays with the standing section.
	}
	// A section that is titled with this very version is as its author wants it, unless the commits chose the version.
	complete := sameVersion(next.planned, r.Version) && !d.vacant(next)
	if notes == nil && (!complete || r.Automatic) {
		d, notes = r.fromCommits(d)
	}
	d, _, err := d.add(style, notes)
	if err != nil {
		return d, err
	}
	if len(d.Pending()) == 0 && !complete {
		return d, fault.Invalid("changelog", "there is nothing to announce: the changelog has no entries under %q, and there are no new commits", log.Label).
			Hint("Add an entry with: homeboy changelog add %s MESSAGE", cmp.Or(d.owner, "COMPONENT"))
	}
	return d.finalize(r.Release, standing)
}

// keptNext gives the body of the empty next section that the last release left, or nil if it left none.
func (r Draft) keptNext(log Changelog) []string {
	if r.LastReleased == nil || len(log.Pending()) == 0 {
		return nil
	}
	content := r.LastReleased(log.Path)
	if bytes.Count(content, []byte("\n")) > maxLines {
		return nil
	}
	earlier := log.Rewritten(content)
	if next, found := earlier.Next(); found && next.planned == "" && earlier.vacant(next) {
		return earlier.body(next)
	}
	return nil
}

// fromCommits gives what the commits say and, for a final release, adds what its prereleases said.
func (r Draft) fromCommits(d Document) (_ Document, notes []note) {
	written := len(d.Pending())
	if !version.IsPrerelease(r.Version) && version.IsPrerelease(r.Previous) {
		d = d.WithPrereleases()
	}
	for _, commit := range r.Commits(d.Pending(), len(d.Pending())-written) {
		notes = append(notes, note{kind: commit.Type, text: d.asText(oneLine(commit.Text))})
	}
	return d, notes
}

// asText keeps a title's HTML from being rendered. Inside backticks it is text already.
func (d Document) asText(title string) string {
	if d.plainText || !strings.Contains(title, "<") {
		return title
	}
	return regexp.MustCompile("``.+?``|`[^`]+`|<[A-Za-z/!?]").ReplaceAllStringFunc(title, func(found string) string {
		if found[0] == '<' {
			return "&lt;" + found[1:]
		}
		return found
	})
}

// Notes gives the notes of a release that has no changelog.
func (r Draft) Notes() (string, error) {
	written, err := r.write(Changelog{Document: Parse("", []string{defaultLabel}), Label: defaultLabel}, nil)
	return written.Notes(), err
}
