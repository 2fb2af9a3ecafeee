package target

import (
	"context"
	"path"
	"strconv"

	"homeboy/domain/artifact"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// State is what a server says of a place.
type State struct {
	Place   Place
	History History
	// VersionText is the content of the place's version file, or empty.
	VersionText string
	// BaseMissing is true if the place's Base was not there.
	BaseMissing bool
	// Problem says why some of this could not be read.
	Problem error

	// stat is what ls -ldn prints, or empty if the place does not exist.
	stat string
	// records holds the unparsed listings of releases that have no kept files.
	records answer
	live    listing
}

// describe asks for all of a State but the live files.
func (p Place) describe() string { return steps("show_records", "show_target", p.showLiveVersion()) }

func parseState(place Place, reply answer) (State, error) {
	state := State{Place: place, VersionText: reply.text("version"), stat: reply.text("stat"), records: reply}
	state.BaseMissing = reply.has("no-base")
	if reply.has("closed") {
		return state, unreadable("no permission to enter %s", reply.text("closed"))
	}
	if reply.has("version-unreadable") {
		return state, unreadable("cannot read %s", path.Join(place.Dir, place.VersionFile))
	}
	var err error
	if state.History, err = parseHistory(reply); err != nil {
		return state, damaged(place, err)
	}
	return state, nil
}

func unreadable(format string, args ...any) *fault.Error {
	return fault.New(fault.RemoteCommandFailed, format, args...).Hint("Give the server's user permission to read it.")
}

func damaged(place Place, err error) error {
	return fault.New(fault.RemoteCommandFailed, "the deploy state in %s cannot be used: %w", place.stateDir(), err).
		Hint("Move that folder away. The next deploy then adopts what is live.")
}

// Exists reports whether there is anything at the place.
func (s *State) Exists() bool { return s.stat != "" }

// Listed reports whether the live files were hashed.
func (s *State) Listed() bool { return s.live.items != nil }

// Live returns the record of what is live, if Homeboy has one.
func (s *State) Live() (Release, bool) {
	live, known := s.History.Live(s.Place.File)
	return live, known && s.hasListing(live.Number)
}

func (s *State) hasListing(number int) bool { return s.records.has("record-" + strconv.Itoa(number)) }

// Record returns the listing of the live release, which is empty if there is none.
func (s *State) Record() (Record, error) {
	live, _ := s.Live()
	recorded, err := parseListing(s.records.text("record-" + strconv.Itoa(live.Number)))
	if err != nil {
		return Record{}, damaged(s.Place, err)
	}
	return Record{recorded}, nil
}

// Edits lists how the live files differ from the record of their release.
// With no record, or no listing, there are none.
func (s *State) Edits() (Differences, error) {
	if _, known := s.Live(); !known || !s.Listed() {
		return nil, nil
	}
	recorded, err := s.Record()
	if err != nil {
		return nil, err
	}
	return compare(recorded.files, s.live, s.Place), nil
}

// Losses narrows edits to those that shipping would destroy: files added or
// modified on the server, unless the artifact has the very same content.
func (s *State) Losses(edits Differences, shipped *artifact.Artifact) Differences {
	var losses Differences
	for _, edit := range edits.Only(Added, Modified) {
		if shipped != nil {
			if entry, found := shipped.Find(edit.Path); found && itemOf(entry).content == s.live.items[edit.Path].content {
				continue
			}
		}
		losses = append(losses, edit)
	}
	return losses
}

// Forecast says what shipping a tree or a single file would change.
func (s *State) Forecast(shipped *artifact.Artifact) Counts {
	return count(s.live, expect(shipped, s.Place))
}

// Inspection is one question for Inspect.
type Inspection struct {
	Place Place
	// VersionOnly reads nothing but the version file.
	VersionOnly bool
	// Files is given the state without its live files. It may narrow the place
	// to one file, and reports whether to list what is live. Nil means no.
	Files func(*State) bool
}

// Inspect reads places on one host, in at most two round trips. It takes no
// lock and writes nothing.
func Inspect(ctx context.Context, host ports.Host, inspections []Inspection) ([]State, error) {
	if len(inspections) == 0 {
		return nil, nil
	}
	talk := newConversation(host, readingScripts())
	defer talk.hangUp()
	requests := make([]string, len(inspections))
	for i, one := range inspections {
		if one.VersionOnly {
			requests[i] = steps(one.Place.aim(), one.Place.checkBase(), "show_access", one.Place.showLiveVersion())
			continue
		}
		// In a subshell, so that a place that fails leaves the others their answers.
		requests[i] = "(" + steps(one.Place.aim(), one.Place.checkBase(), "show_access", one.Place.describe()) + ")"
	}
	replies, err := talk.askEach(ctx, requests)
	if err != nil {
		return nil, err
	}
	states := make([]State, len(inspections))
	var wanted []*State
	for i, one := range inspections {
		state := &states[i]
		*state, err = parseState(one.Place, replies[i])
		if state.Problem = err; replies[i].has("failed") {
			state.Problem = fault.New(fault.RemoteCommandFailed, "%s", replies[i].text("failed"))
		}
		if state.Problem == nil && one.Files != nil && one.Files(state) {
			wanted = append(wanted, state)
		}
	}
	return states, listLive(ctx, talk, wanted)
}

func listLive(ctx context.Context, talk *conversation, states []*State) error {
	if len(states) == 0 {
		return nil
	}
	requests := make([]string, len(states))
	for i, state := range states {
		requests[i] = steps(state.Place.aim(), "show_live")
	}
	replies, err := talk.askEach(ctx, requests)
	for i, reply := range replies {
		state := states[i]
		if state.live, state.Problem = parseListing(reply.text("live")); reply.has("live-incomplete") {
			state.Problem = unreadable("cannot read all of %s", state.Place.Dir).
				Hint("Or list the paths that the server owns under the component's preserve.")
		}
	}
	return err
}
