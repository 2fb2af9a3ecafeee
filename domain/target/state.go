package target

import (
	"errors"
	"path"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/artifact"
	"homeboy/domain/fault"
)

// State is what a server says of a place.
type State struct {
	Place   Place
	History History
	// VersionText is the content of the place's version file, or empty.
	VersionText string
	// BaseMissing is true if the place's Base was not there.
	BaseMissing bool
	// MissingParent is the topmost folder above the place that was not there, if
	// any, and Siblings names the folders beside it.
	MissingParent string
	Siblings      []string
	// Problem says why some of this could not be read.
	Problem error

	exists bool
	// busy is true if a deploy holds the lock, or has left a switch half done.
	busy bool
	// vault is the folder of the log, and entries holds the names in it.
	vault   string
	entries []string
	book    *ledger
	// lost is what the log does not know yet: that someone has deleted packs.
	lost   change
	mounts []mount
	// editedVersions holds the version files of trees that format 1 kept with edits.
	editedVersions answer
	// live is nil until the live files have been hashed.
	live *tree
}

func (s *State) read(place Place, reply answer) error {
	s.Place, s.book, s.vault, s.entries = place, newLedger(), reply.text("vault"), reply["entry"]
	s.exists, s.BaseMissing, s.editedVersions = reply.has("exists"), s.BaseMissing || reply.has("no-base"), reply
	if reply.has("no-parent") {
		s.MissingParent, s.Siblings = reply.text("no-parent"), reply["sibling"]
	}
	shown := splitFiles(reply.text("files"), path.Join(s.vault, "log"), mountsFile, reply.text("version-path"))
	s.VersionText, s.mounts = shown[2]+reply.text("version"), parseMounts(shown[1])
	if reply.has("closed") {
		return unreadable("no permission to enter %s", reply.text("closed"))
	}
	if reply.has("version-unreadable") {
		return unreadable("cannot read %s", path.Join(place.Dir, place.VersionFile))
	}
	book, err := parseLedger(shown[0])
	if reply.has("format1") {
		book, _, err = parseFormat1(reply)
	} else if len(s.entries) > 0 && !slices.Contains(s.entries, "log") {
		err = errors.New("its log is missing")
	}
	if err != nil {
		return damaged(place, err)
	}
	s.book = book
	s.lost = s.lostPacks()
	s.book.apply(s.lost)
	s.History = s.book.history()
	return nil
}

// splitFiles cuts up what head prints of several files, some of which may be
// missing. Only the last can hold a line that looks like a heading.
func splitFiles(text string, names ...string) []string {
	contents, previous := make([]string, len(names)), new(string)
	for i, name := range names {
		heading := "\n==> " + name + " <==\n"
		if before, after, found := strings.Cut(text, heading); found && !strings.Contains(before, "\n==> ") {
			*previous, previous, text = before, &contents[i], after
		}
	}
	*previous = text
	return contents
}

func unreadable(format string, args ...any) *fault.Error {
	return fault.New(fault.RemoteCommandFailed, format, args...).Hint("Give the server's user permission to read it.")
}

func damaged(place Place, err error) error {
	return fault.New(fault.RemoteCommandFailed, "the deploy state in %s cannot be used: %w", place.stateDir(), err).
		Hint("Move that folder away. The next deploy then adopts what is live.")
}

// RequireBase fails if the place's Base was not there.
func (s *State) RequireBase() error {
	if !s.BaseMissing {
		return nil
	}
	return fault.New(fault.DeployBadTarget, "the base path %s does not exist", s.Place.Base).
		Hint("Correct the project's base_path, or make that folder if the site is new.")
}

// Exists reports whether there is anything at the place.
func (s *State) Exists() bool { return s.exists }

// Busy reports whether Inspect found a deploy at work.
func (s *State) Busy() bool { return s.busy }

// DigestOf identifies a release's files as they arrived. It is empty for one that
// was recorded without a digest, and has been pruned since.
func (s *State) DigestOf(release Release) string {
	if number := s.book.releases[release.Number].arrival(); release.Digest == "" && number != 0 {
		return s.book.listing(number).contentDigest()
	}
	return release.Digest
}

// Listed reports whether the live files were hashed.
func (s *State) Listed() bool { return s.live != nil }

// Live returns the record of what is live, if Homeboy has one.
func (s *State) Live() (Release, bool) {
	live, known := s.History.Live(s.Place.File)
	return live, known && s.book != nil && s.book.releases[live.Number].Record != 0
}

// recordNumber is that of the live release's listing, or zero.
func (s *State) recordNumber() int {
	if live, known := s.Live(); known {
		return s.book.releases[live.Number].Record
	}
	return 0
}

// Record returns the listing of the live release, which is empty if there is none.
func (s *State) Record() (Record, error) {
	if number := s.recordNumber(); number != 0 {
		return Record{s.book.listing(number).shipped(s.Place.matcher())}, nil
	}
	return Record{}, nil
}

// liveFiles lists what is live, apart from what is preserved or volatile.
func (s *State) liveFiles() listing {
	if s.live == nil {
		return nil
	}
	return s.live.listing("")
}

// Edits lists how the live files differ from the record of their release.
// With no record, or no listing, there are none.
func (s *State) Edits() (Differences, error) {
	if _, known := s.Live(); !known || !s.Listed() {
		return nil, nil
	}
	recorded, err := s.Record()
	return compare(recorded.files, s.liveFiles()), err
}

// Losses narrows edits to those that shipping would destroy: files added or
// modified on the server, unless the artifact has the very same content.
func (s *State) Losses(edits Differences, shipped *artifact.Artifact) Differences {
	return slices.DeleteFunc(edits.Only(Added, Modified), func(edit Difference) bool {
		if shipped == nil || s.live == nil {
			return false
		}
		entry, found := shipped.Find(edit.Path)
		return found && itemOf(entry).sameContent(s.live.entries[edit.Path].item)
	})
}

// Forecast says what shipping a tree or a single file would change.
func (s *State) Forecast(shipped *artifact.Artifact) Counts {
	return count(s.liveFiles(), listingOf(shipped).shipped(s.Place.matcher()))
}

// Adopts reports whether the live files are unknown to Homeboy, and so will be
// kept as a release of their own.
func (s *State) Adopts() bool {
	_, known := s.Live()
	return !known && !s.Vacant()
}

// Vacant reports whether the place has no files, apart from those that the server owns.
func (s *State) Vacant() bool { return s.liveFiles().isEmpty() }

// NextNumber is the number that a new release gets.
func (s *State) NextNumber() int {
	if s.Adopts() {
		return s.History.nextNumber() + 1
	}
	return s.History.nextNumber()
}

// KeptVersion returns the version that a kept release's files have, which is not
// the one deployed if they were edited. find reads it from a version file.
func (s *State) KeptVersion(kept Release, find func(content string) string) string {
	for _, version := range []string{kept.EditedVersion, find(s.editedVersions.text("version-" + strconv.Itoa(kept.Number)))} {
		if version != "" {
			return version
		}
	}
	return kept.Version
}
