// Package changelog finds, reads and edits the changelogs of components.
package changelog

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"homeboy/domain/catalog"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/domain/textfile"
	"homeboy/ports"
)

const (
	maxFileSize  = 16 << 20
	maxLines     = 250_000
	defaultFile  = "docs/CHANGELOG.md"
	defaultLabel = "Unreleased"
)

// Finder finds and reads changelogs.
type Finder struct {
	Catalog *catalog.Catalog
	Files   ports.FileReader
}

// Location is where a component's changelog is, or would be made.
type Location struct {
	// File is as changelog_target would give it, and Path is absolute.
	File, Path string
	// Configured is true if changelog_target names it.
	Configured, Exists bool
}

// Changelog is a component's changelog. One that does not exist yet has no sections.
type Changelog struct {
	Location
	Document

	// Label is the title for a new next section.
	Label string
	// Original is the file's content, or nil if there is no file.
	Original []byte

	form textfile.Form
	// problem is why the file could not be read.
	problem error
}

// Encode gives the content of the file for an edited document, in the file's
// own encoding. A file in a code page, which cannot be told from its bytes,
// takes new text only in ASCII.
func (c Changelog) Encode(edited Document) ([]byte, error) {
	if !utf8.ValidString(c.Text()) {
		known := map[string]bool{}
		for _, line := range c.Lines {
			known[strings.TrimSpace(line)] = true
		}
		for _, line := range edited.Lines {
			if line = strings.TrimSpace(line); !known[line] && utf8.RuneCountInString(line) != len(line) {
				return nil, fault.Invalid("changelog", "%s is not UTF-8, so it cannot take %q", c.Path, line).Hint("Save it as UTF-8, or keep to ASCII.")
			}
		}
	}
	return c.form.Save(edited.Text()), nil
}

// Locate finds the changelog of a component that lives in dir. Of several, it is the one with the newest release.
func (f Finder) Locate(dir string, of component.Component) Location {
	if of.ChangelogTarget != "" {
		found := f.locate(dir, of.ChangelogTarget)
		found.Configured = true
		return found
	}
	if logs := f.search(dir, of, []string{cmp.Or(of.ChangelogNextSectionLabel, defaultLabel)}); len(logs) > 0 {
		return logs[0].Location
	}
	return f.locate(dir, defaultFile)
}

// LocateAll finds every file that a release of the component may write as a changelog.
func (f Finder) LocateAll(dir string, of component.Component) []Location {
	places := []Location{f.Locate(dir, of)}
	if of.ChangelogTarget != "" {
		return places
	}
	for at, log := range f.search(dir, of, []string{cmp.Or(of.ChangelogNextSectionLabel, defaultLabel)}) {
		if at > 0 && log.standing() == withReleases {
			places = append(places, log.Location)
		}
	}
	return places
}

func (f Finder) locate(dir, file string) Location {
	path := filepath.FromSlash(file)
	if !filepath.IsAbs(path) {
		path = filepath.Join(dir, path)
	}
	_, err := f.Files.Stat(path)
	return Location{File: file, Path: path, Exists: !errors.Is(err, fs.ErrNotExist)}
}

// Read reads the changelog of a component that lives in dir. That it is missing
// is an error only if changelog_target names it.
func (f Finder) Read(ctx context.Context, dir string, of component.Component) (Changelog, error) {
	log, err := f.readAt(ctx, f.Locate(dir, of), of)
	if err == nil && log.Configured && !log.Exists {
		err = fault.Invalid("changelog_target", "the changelog of %q does not exist: %s", of.ID, log.Path).
			Hint("Make it with `homeboy changelog init %s`, or name another: homeboy component set %[1]s --changelog-target FILE", of.ID)
	}
	return log, err
}

func (f Finder) readAt(ctx context.Context, place Location, of component.Component) (Changelog, error) {
	labels, err := f.labels(ctx, of)
	if err != nil {
		return Changelog{}, err
	}
	log, err := f.open(place, labels)
	log.owner = of.ID
	return log, err
}

func (f Finder) open(place Location, labels []string) (Changelog, error) {
	const tooLarge = "Move its older releases into another file, such as CHANGELOG-old.md."
	ending := strings.ToLower(filepath.Ext(place.File))
	style := dialect{labels: labels, readme: isReadme(place.File), plainText: ending == ".rst" || ending == ".txt" && !isReadme(place.File)}
	log := Changelog{Location: place, Document: style.parse(""), Label: labels[0]}
	if !log.Exists {
		return log, nil
	}
	data, err := f.Files.ReadFile(log.Path, maxFileSize)
	if errors.Is(err, ports.ErrTooLarge) {
		return log, fault.Invalid("changelog", "%s is larger than the limit of %d MiB for a changelog", log.Path, maxFileSize>>20).Hint(tooLarge)
	} else if err != nil {
		return log, fault.IO("read "+log.Path, err)
	}
	text, form, err := textfile.Open(data)
	if err != nil {
		return log, fault.Invalid("changelog_target", "cannot read %s: %v", log.Path, err)
	}
	if strings.Count(text, "\n")+strings.Count(text, "\r")-strings.Count(text, "\r\n") > maxLines {
		return log, fault.Invalid("changelog", "%s is longer than the limit of %d lines for a changelog", log.Path, maxLines).Hint(tooLarge)
	}
	log.Document, log.Original, log.form = log.parse(text), data, form
	return log, nil
}

// labels lists the titles of the next section, starting with the one to write.
func (f Finder) labels(ctx context.Context, of component.Component) ([]string, error) {
	_, users, err := f.Catalog.ComponentProjects(ctx, of.ID)
	if err != nil && !fault.Is(err, fault.ConfigNotFound) { // One that only its folder describes has no projects.
		return nil, err
	}
	var only project.Project
	if len(users) == 1 {
		only = users[0]
	}
	label := cmp.Or(of.ChangelogNextSectionLabel, only.ChangelogNextSectionLabel, defaultLabel)
	return slices.Concat([]string{label}, of.ChangelogNextSectionAliases, only.ChangelogNextSectionAliases, []string{defaultLabel, "Next"}), nil
}
