package target

import (
	"context"
	"maps"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/phrase"
)

// Switched describes a switch that has happened.
type Switched struct {
	// Method is "exchange" or "rename".
	Method string
	// VersionText is the content of the live version file, or empty.
	VersionText string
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
	// Final, if nothing is left to prove, ends the deploy, usually in the same round trip.
	Final *Ending
}

// Switch puts the stage live and keeps what was there. Once it has begun it is
// seen through, even if ctx ends.
func (l *Locked) Switch(ctx context.Context, handover Handover) (Switched, error) {
	if err := ctx.Err(); err != nil {
		return Switched{}, err
	}
	ctx = context.WithoutCancel(ctx)
	earlier := l.book.releases[handover.Incoming.Number]
	next := l.handOver(handover)
	next.final, next.checked = handover.Final, true
	next.prepare = l.prepareSwitch(&next)
	reply, err := l.trade(ctx, next)
	if reply.has("moved-on") {
		if err := l.lookAgain(ctx, reply, handover.OverwriteDrift); err != nil {
			return Switched{}, err
		}
		next.checked, next.prepare = false, ""
		reply, err = l.trade(ctx, next)
	}
	if err != nil {
		return Switched{}, err
	}
	switched := Switched{Method: "exchange", VersionText: reply.text("version")}
	if reply.text("switched") != "" || !l.Exists() || l.Place.File != "" {
		switched.Method = "rename"
	}
	if l.expected, l.beforeWork, l.stagedFiles = l.staged, l.staged, earlier.Files; l.left {
		return switched, nil
	}
	if edited := l.checkTwin(ctx, reply, next, !handover.OverwriteDrift); len(edited) > 0 {
		if _, err := l.goBack(ctx, earlier); err != nil {
			return Switched{}, err
		}
		return Switched{}, l.writtenMeanwhile(edited)
	}
	if handover.Final != nil {
		if err := l.Finish(ctx, *handover.Final); err != nil {
			l.warn("the release is live, but its record could not be closed: %v", err)
		}
	}
	return switched, nil
}

// handOver settles the records of both releases.
func (l *Locked) handOver(handover Handover) move {
	old := l.settleOutgoing(handover)
	l.incoming = l.book.releases[handover.Incoming.Number]
	l.incoming.Release, l.incoming.Files, l.incoming.Lock = handover.Incoming, 0, l.token
	l.incoming.Kept, l.incoming.Turn = false, max(l.History.nextTurn(), l.outgoing.Turn+1)
	if !handover.Incoming.Kept {
		// What is preserved is the server's from the start.
		arrived := l.staged
		if l.unprepared != nil {
			arrived = l.unprepared
		}
		shipped := arrived.only(func(name string, _ item) bool { return l.rules.judge(name).owned == "" })
		l.incoming.Record, l.incoming.Replaced = l.book.number(shipped, l.recordNumber()), l.outgoing.Number
		l.incoming.Digest = shipped.contentDigest()
	}
	if l.unprepared != nil {
		l.incoming.amend(l.book.number(l.withPreparation(l.book.listing(l.incoming.Record)), l.incoming.Record))
	}
	then := change{
		Releases: []storedRelease{l.incoming}, Twins: map[string]*twin{l.stage: {File: l.Place.File, Holds: old}},
		Standing: map[string]string{l.Place.File: l.stage},
	}
	if l.outgoing.Number != 0 {
		then.Releases = append(then.Releases, l.outgoing)
	}
	return move{staged: l.staged, stagedNumber: l.book.number(l.staged, l.incoming.Record), old: old, then: then}
}

// settleOutgoing makes the record of what is live, and returns the listing of its files.
func (l *Locked) settleOutgoing(handover Handover) int {
	live, known := l.Live()
	edits, _ := l.Edits() // the records have been read
	files := l.live.listing(l.usualOwner())
	if top, exists := l.live.entries[l.Place.top()]; exists {
		files[l.Place.top()] = top.item // with the owner that the rest go by
	}
	recorded := l.book.listing(l.recordNumber())
	maps.Copy(files, recorded.only(func(name string, _ item) bool { return l.rules.judge(name).volatile != "" }))
	outgoing := l.book.releases[live.Number]
	number := l.book.number(files, l.recordNumber())
	written := len(edits.Only(Added, Modified)) > 0
	switch {
	case l.Vacant():
		l.outgoing = storedRelease{}
		return number
	case !known:
		outgoing = storedRelease{Record: number, Release: Release{
			Number: l.History.nextNumber(), Turn: l.History.nextTurn(), Component: handover.Incoming.Component, File: l.Place.File,
			Version: handover.LiveVersion, Who: handover.Incoming.Who, When: handover.Incoming.When, Outcome: Adopted, Pinned: true,
			Digest: files.contentDigest(),
		}}
	case len(edits) > 0 && outgoing.Unsettled && outgoing.EditedAs == "":
		// Most likely the work of its hooks, which must not be drift when it comes back.
		outgoing.Pinned, outgoing.Unsettled = outgoing.Pinned || written, false
		outgoing.amend(number)
	case len(edits) > 0:
		// Nobody can tell whether the hooks of an unsettled release or a person made these edits.
		outgoing.EditedAs, outgoing.Pinned = files.digest(), outgoing.Pinned || (outgoing.Unsettled && written)
	}
	if outgoing.Files, outgoing.EditedVersion = number, ""; handover.LiveVersion != outgoing.Version {
		outgoing.EditedVersion = handover.LiveVersion
	}
	l.outgoing = outgoing
	return number
}

// prepareSwitch returns the calls that save what the kept releases would lose by
// a switch in either direction, and hold room for the way back.
func (l *Locked) prepareSwitch(next *move) string {
	live := l.liveFiles()
	needs := slices.DeleteFunc(l.needs(), func(one need) bool { return one.release == l.incoming.Number })
	volatile := func(name string, _ item) bool { return l.rules.judge(name).volatile != "" }
	outgoing := l.book.listing(l.outgoing.Files)
	if !l.host.elsewhere {
		outgoing = outgoing.only(volatile) // the twin will hold the rest
	}
	needs = append(needs, need{l.outgoing.Number, outgoing}, need{l.incoming.Number, l.staged.only(volatile)})
	atRisk := func(name string, is item) bool {
		return l.host.elsewhere || !l.staged[name].sameContent(is) || !live[name].sameContent(is)
	}
	calls, packs := l.pack(needs, atRisk, append([]source{{l.stageRoot(), l.staged}}, l.sources()...)...)
	l.keepAlso(packs)
	next.then.Packs = l.newPacks
	reserve := ""
	if l.outgoing.Number != 0 || next.final == nil {
		reserve = `[ -n "$may_spend" ] || fill_reserve || ` + call("give_up", "cannot hold room for a rollback in "+l.Place.stateDir()+": No space left on device, or over a quota")
	}
	return steps("require_lock", "abandon() "+block(l.removePacks(l.newPacks), "unstage"), l.mustPack(calls, packs), reserve)
}

// lookAgain takes in what has happened to the live tree since the survey.
func (l *Locked) lookAgain(ctx context.Context, reply answer, overwrite bool) error {
	now, err := l.readView(ctx, reply, false)
	if err != nil {
		return err
	}
	l.recall(now.live, l.live)
	if _, err := l.learn(ctx, now, ""); err != nil {
		return err
	}
	edits := slices.DeleteFunc(compare(l.liveFiles(), now.live.listing("")).Only(Added, Modified), func(edit Difference) bool {
		return now.live.entries[edit.Path].sameContent(l.staged[edit.Path])
	})
	if len(edits) > 0 && !overwrite {
		return l.writtenMeanwhile(edits.Paths())
	}
	l.live, l.seen.holder = now.live, now.holder
	return l.refuseClash(l.staged)
}

func (l *Locked) writtenMeanwhile(names []string) error {
	return fault.New(fault.DeployDrift, "files in %s were written during the deploy: %s", l.Place.Dir, phrase.FirstFew(names)).
		Hint("If the site writes them, list them under the component's preserve or volatile.")
}

// checkTwin looks in what has just been traded out for writes of the last instant.
// With leaveEdits it returns those that are not preserved, and else it saves them.
func (l *Locked) checkTwin(ctx context.Context, reply answer, done move, leaveEdits bool) (edited []string) {
	if reply.has("as-seen") {
		return nil
	}
	found, err := l.readTwin(ctx, reply, l.live)
	if err == nil {
		late := l.findStrays(found, l.book.listing(done.old), done.staged)
		if leaveEdits {
			edited, late.added, late.modified = slices.Concat(late.added, late.modified), nil, nil
		}
		err = l.rescue(ctx, late.rescue(done.goingBack))
	}
	if err != nil {
		l.precious[l.stage] = true
		l.warn("could not tell whether files were written during the switch: %s", strings.TrimSuffix(err.Error(), "."))
	}
	return edited
}
