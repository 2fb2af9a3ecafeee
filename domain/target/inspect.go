package target

import (
	"context"
	"slices"

	"homeboy/domain/fault"
	"homeboy/ports"
)

// Inspection is one question for Inspect.
type Inspection struct {
	Place Place
	// VersionOnly reads nothing but the version file.
	VersionOnly bool
	// Files is given the state without its live files. It may narrow the place
	// to one file, and reports whether to list what is live. Nil means no.
	Files func(*State) bool
}

// Inspect reads places on one host: their records in one round trip, and their
// files in two more. It takes no lock and writes nothing, unless it finds a
// switch that a killed deploy left unfinished.
func Inspect(ctx context.Context, host ports.Host, inspections []Inspection) ([]State, error) {
	if len(inspections) == 0 {
		return nil, nil
	}
	states, unfinished, err := inspect(ctx, host, inspections)
	if err != nil || len(unfinished) == 0 {
		return states, err
	}
	problems := map[int]error{}
	for _, i := range unfinished {
		problems[i] = Recover(ctx, host, inspections[i].Place)
	}
	if states, _, err = inspect(ctx, host, inspections); err != nil {
		return nil, err
	}
	for i, problem := range problems {
		if problem != nil && !fault.Is(problem, fault.DeployLocked) {
			states[i].Problem = fault.From(problem).Hint("A deploy was interrupted here, and could not be finished.")
		}
	}
	return states, nil
}

// Recover finishes or undoes whatever an interrupted deploy has left at a place.
func Recover(ctx context.Context, host ports.Host, place Place) error {
	locked, err := Lock(ctx, host, place, Claim{Who: "a recovery", Survey: NoSurvey})
	if err == nil {
		locked.Close()
	}
	return err
}

func inspect(ctx context.Context, host ports.Host, inspections []Inspection) (states []State, unfinished []int, err error) {
	scripts, requests := versionScripts, make([]string, len(inspections))
	for i, one := range inspections {
		requests[i] = steps(one.Place.aim(), call("show_access", one.Place.Base))
		if one.VersionOnly {
			requests[i] = steps(requests[i], one.Place.showLiveVersion())
			continue
		}
		// In a subshell, so that a place that fails leaves the others their answers.
		scripts, requests[i] = readingScripts, "("+steps(requests[i], "find_vault", "show_locks", call("show_state", one.Place.VersionFile))+")"
	}
	talk := newConversation(host, scripts())
	defer talk.hangUp()
	replies, err := talk.askEach(ctx, requests)
	if err != nil {
		return nil, nil, err
	}
	states = make([]State, len(inspections))
	var wanted []*State
	for i, one := range inspections {
		state, reply := &states[i], replies[i]
		if state.Problem = state.read(one.Place, reply); reply.has("failed") {
			state.Problem = advise(fault.New(fault.RemoteCommandFailed, "%s", reply.text("failed")))
		}
		state.noteRunning(reply["running"])
		if (state.book.pending != nil || reply.has("unfinished")) && !reply.has("running") {
			state.busy = true // until it has been recovered
			unfinished = append(unfinished, i)
		}
		if state.Problem == nil && one.Files != nil && one.Files(state) {
			wanted = append(wanted, state)
		}
	}
	return states, unfinished, hashLive(ctx, talk, wanted)
}

// noteRunning tells a release that is being proved from one whose proof was cut short.
func (s *State) noteRunning(locks []string) {
	s.busy = len(locks) > 0
	for i, release := range s.History {
		if release.Outcome == Interrupted && !release.Kept && slices.Contains(locks, s.book.releases[release.Number].Lock) {
			s.History[i].Outcome = Running
		}
	}
}

// hashLive reads every live file, whatever its times say.
func hashLive(ctx context.Context, talk *conversation, states []*State) error {
	if len(states) == 0 {
		return nil
	}
	requests := make([]string, len(states))
	for i, state := range states {
		requests[i] = steps(state.Place.aim(), "show_live")
	}
	replies, err := talk.askEach(ctx, requests)
	if err != nil {
		return err
	}
	trees := make([]*tree, len(states))
	for i, state := range states {
		again := func(spared []string) (answer, error) {
			return talk.ask(ctx, steps(state.Place.aim(spared...), "show_live"))
		}
		requests[i] = ":"
		if _, trees[i], state.Problem = readLive(state.Place, replies[i], talk.cut, again); state.Problem == nil {
			requests[i] = block(trees[i].hashUnknown(state.Place, nil))
		}
	}
	replies, err = talk.askEach(ctx, requests)
	for i, reply := range replies {
		if state := states[i]; state.Problem == nil {
			trees[i].takeHashes(reply)
			state.live, state.Problem = trees[i], trees[i].requireReadable()
		}
	}
	return err
}
