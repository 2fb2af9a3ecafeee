package target

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/fault"
)

// scratchRelease holds, until the end of a deploy, an old folder that has no
// files worth a release.
const scratchRelease = 0

// Switched describes a switch that has happened.
type Switched struct {
	// Method is "exchange" or "rename".
	Method string
	// VersionText is the content of the live version file, or empty.
	VersionText string
}

// Adopts reports whether the live files are unknown to Homeboy, and so will be
// kept as a release of their own.
func (s *State) Adopts() bool {
	_, known := s.Live()
	return !known && !s.Vacant()
}

// Vacant reports whether the place has no files, apart from those that the server owns.
func (s *State) Vacant() bool { return len(s.live.items) == 0 }

// NextNumber is the number that a new release gets.
func (s *State) NextNumber() int {
	if s.Adopts() {
		return s.History.nextNumber() + 1
	}
	return s.History.nextNumber()
}

// Handover describes a switch that is about to happen.
type Handover struct {
	// Incoming is new, or a kept release. Should the client be lost after the
	// switch, this is the record that stands.
	Incoming Release
	// LiveVersion is the version that goes out.
	LiveVersion string
	// OverwriteDrift goes ahead even if files were edited since the survey.
	OverwriteDrift bool
	// Final, if nothing is left to prove, ends the deploy in the same round trip.
	Final *Ending
}

// Switch puts the stage live and keeps what was there. Once it has begun it is
// seen through, even if ctx ends.
func (l *Locked) Switch(ctx context.Context, handover Handover) (Switched, error) {
	if err := ctx.Err(); err != nil {
		return Switched{}, err
	}
	records, err := l.handOver(handover)
	if err != nil {
		return Switched{}, err
	}
	origin := ""
	if handover.Incoming.Kept {
		origin = strconv.Itoa(handover.Incoming.Number)
	}
	switching := []string{call("switch_over", strconv.Itoa(l.outgoing.Number), origin), l.Place.showLiveVersion()}
	if handover.Final != nil {
		records = append(records, l.lastRecords(*handover.Final)...)
		switching = append(switching, l.tidy(handover.Final.Keep)...)
	}
	request := steps(append(records, switching...)...)
	if len(l.live.owned) > 0 {
		request = steps("selective=yes", request)
	}
	if !handover.OverwriteDrift {
		request = "show_late_edits && { " + request + "; }"
	}
	reply, err := l.ask(context.WithoutCancel(ctx), request)
	if reply.has("late-edits") {
		names := strings.ReplaceAll(strings.TrimPrefix(reply.text("late-edits"), "./"), "\n./", ", ")
		return Switched{}, fault.New(fault.DeployDrift, "files in %s were written during the deploy: %s", l.Place.Dir, names).
			Hint("If the site writes them, list them under the component's preserve or volatile.")
	}
	return Switched{Method: reply.text("switched"), VersionText: reply.text("version")}, err
}

// handOver settles the records of both releases, and returns the calls that queue them.
func (l *Locked) handOver(handover Handover) ([]string, error) {
	edits, err := l.Edits()
	if err != nil {
		return nil, err
	}
	var records []string
	outgoing, known := l.Live()
	switch {
	case l.Vacant():
		outgoing = Release{Number: scratchRelease}
	case !known:
		outgoing = handover.Incoming
		outgoing.Number, outgoing.Turn = l.History.nextNumber(), l.History.nextTurn()
		outgoing.Version, outgoing.Commit = handover.LiveVersion, ""
		outgoing.Outcome, outgoing.Pinned, outgoing.Unsettled, outgoing.EditedAs = Adopted, true, false, ""
		records = append(records, call("record_survey", strconv.Itoa(outgoing.Number)))
	case len(edits) > 0 && outgoing.Unsettled && outgoing.EditedAs == "":
		// Most likely the work of its hooks, which must not be drift when it comes back.
		outgoing.Pinned, outgoing.Unsettled = outgoing.Pinned || len(edits.Only(Added, Modified)) > 0, false
		records = append(records, call("record_survey", strconv.Itoa(outgoing.Number)))
	case len(edits) > 0:
		outgoing.EditedAs = l.live.digest()
		// Nobody can tell whether its hooks or a person made these edits.
		outgoing.Pinned = outgoing.Pinned || (outgoing.Unsettled && len(edits.Only(Added, Modified)) > 0)
	}
	if outgoing.Kept = true; outgoing.Number != scratchRelease {
		records = append(records, l.note(outgoing))
	}
	l.outgoing, l.incoming = outgoing, handover.Incoming
	l.incoming.Kept, l.incoming.Turn = false, l.History.nextTurn()
	return append(records, l.note(l.incoming)), nil
}

// note enters a release in the history, and returns the call that queues its record.
func (l *Locked) note(release Release) string {
	l.History = l.History.with(release)
	return release.record()
}

// Undo puts back what was live before the switch, and gives the release that it
// takes away an outcome. It returns the content of the live version file.
func (l *Locked) Undo(ctx context.Context, outcome Outcome) (string, error) {
	taken := l.incoming
	taken.Outcome, taken.Kept = outcome, l.Exists()
	calls := append(l.takeUnpublished(), l.note(taken))
	l.incoming, l.outgoing = l.outgoing, taken
	if l.incoming.Number != scratchRelease {
		l.incoming.Kept, l.incoming.Turn = false, l.History.nextTurn()
		calls = append(calls, l.note(l.incoming))
	}
	if l.Exists() {
		calls = append(calls, call("switch_over", strconv.Itoa(taken.Number), strconv.Itoa(l.incoming.Number)))
	} else {
		calls = append(calls, "withdraw")
	}
	reply, err := l.ask(context.WithoutCancel(ctx), append(calls, l.Place.showLiveVersion())...)
	return reply.text("version"), err
}

// Ending says how to close a deploy.
type Ending struct {
	// Outcome is that of the live release, and OutgoingOutcome that of the one
	// it replaced. An empty one stays as it is.
	Outcome, OutgoingOutcome Outcome
	// CommandsRan asks for a fresh listing, so that their work is no drift.
	CommandsRan bool
	// Keep is how many earlier good releases stay.
	Keep int
}

// Finish records the live release, prunes old ones and frees the lock.
func (l *Locked) Finish(ctx context.Context, ending Ending) error {
	_, err := l.ask(context.WithoutCancel(ctx), slices.Concat(l.lastRecords(ending), []string{"finish"}, l.tidy(ending.Keep))...)
	return err
}

func (l *Locked) lastRecords(ending Ending) []string {
	var calls []string
	if live := l.incoming; live.Number != scratchRelease {
		if ending.Outcome != "" {
			live.Outcome, live.Unsettled = ending.Outcome, false
		}
		calls = append(calls, l.note(live))
		// A fresh listing of a release that came back edited would hide the edits.
		if ending.CommandsRan && live.EditedAs == "" {
			calls = append(calls, call("record_live", strconv.Itoa(live.Number)))
		}
	}
	if ending.OutgoingOutcome != "" && l.outgoing.Number != scratchRelease {
		l.outgoing.Outcome = ending.OutgoingOutcome
		calls = append(calls, l.note(l.outgoing))
	}
	return calls
}

// tidy returns the calls that prune and unlock.
func (l *Locked) tidy(keep int) []string {
	var calls []string
	if len(l.live.volatile) > 0 {
		calls = append(calls, call("drop_volatile", strconv.Itoa(l.outgoing.Number)))
	}
	surplus := l.History.surplus(l.Place.File, keep, func(number int) bool {
		return l.hasListing(number) || number == l.outgoing.Number
	})
	return append(calls, call("prune", append(surplus, strconv.Itoa(scratchRelease))...), "leave", "say left")
}
