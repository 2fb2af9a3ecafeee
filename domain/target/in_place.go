package target

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"homeboy/domain/artifact"
)

// uploadPrefix starts the name of an upload's private folder.
const uploadPrefix = "homeboy-"

// UploadTo puts the artifact's one file into a fresh private folder under a
// staging path, which goes when the lock does. It returns the file's path there.
func (l *Locked) UploadTo(ctx context.Context, cargo *Cargo, stagingPath string) (uploaded string, sent int64, err error) {
	l.upload, l.uploaded = path.Join(stagingPath, uploadPrefix+newToken()), cargo
	l.RemoveOnLeaving(l.upload)
	_, sent, err = l.send(ctx, cargo, payload{sends: sendsOf(cargo, nil)}, steps(load("in_place"), call("make_upload_folder", l.upload)), "")
	return path.Join(l.upload, cargo.Entries[0].Path), sent, err
}

// Guard makes the twin a copy of what is live, before a command changes that in
// place. AcceptLive follows, whatever the command did, and then Publish or Undo.
// If the client is lost before either, the server puts the copy back.
func (l *Locked) Guard(ctx context.Context, handover Handover) error {
	old := l.book.listing(l.settleOutgoing(handover))
	want := maps.Clone(old)
	l.dropUnavailable(want)
	plan := l.planner(want, true)
	plan.owner = l.usualOwner()
	if _, err := l.restage(ctx, plan, nil); err != nil {
		return err
	}
	// The way back has the same needs as a switch to this copy.
	if _, err := (stepper{l.Place, l.live, l.seen.holder, listing{".": old["."]}, l.me, l.owner}).plan(); err != nil {
		l.warn("a failed install could not be taken back: %v", err)
	}
	next := l.handOver(handover)
	prepare := steps(load("in_place"), l.prepareSwitch(&next), l.flush("must_note"), call("aim_slot", l.slot(l.stage)))
	if !l.Exists() {
		prepare = steps(prepare, call("remove", l.stageRoot()))
	}
	// Until it is published, it stands as an install that was cut short.
	next.then.Releases[0].Outcome, next.then.Releases[0].Unsettled = Interrupted, true
	next.then.Releases[0].Digest, l.incoming.Digest = "", ""
	shipped := l.shippedOwned()
	l.log(change{Begin: &pending{
		Twin: l.stage, Preserve: l.Place.Preserve, Volatile: l.Place.Volatile, Staged: next.stagedNumber, Old: next.old, Then: next.then,
		Install: &install{Upload: l.upload, Shipped: eachOf(shipped, escape), Outgoing: l.outgoing.Number},
	}})
	undone := l.book.clone().add(change{End: switchUndone, Twins: map[string]*twin{l.stage: {Holds: next.old}}})
	_, err := l.ask(ctx, prepare, "unsave() "+block(call("discard", l.stageRoot()+".owned", l.stageRoot()+".shipped")),
		"abandon() "+block("unsave", l.removePacks(l.newPacks), "unstage"), "unsave",
		callOn(sorted(l.live.owned), "save_owned"), callOn(shipped, "save_shipped"), l.flush("must_note"),
		"abandon() "+block("stop KILL", returnOwned(shipped)+" && "+l.restoreCalls()+" && "+call("note", undone)))
	return err
}

// shippedOwned lists the preserved files that an install may write over.
func (l *Locked) shippedOwned() []string {
	if l.uploaded == nil || l.uploaded.Unpacked == nil {
		return sorted(l.live.owned)
	}
	var names []string
	for _, entry := range l.uploaded.Unpacked.Entries {
		if entry.Kind == artifact.File && within(l.live.owned, entry.Path) {
			names = append(names, entry.Path)
		}
	}
	return names
}

func returnOwned(shipped []string) string {
	return call("return_shipped", dotted(shipped)...) + " && return_owned"
}

// restoreCalls trade the copy in around what the server owns, with no help from the client.
func (l *Locked) restoreCalls() string {
	around := foldersAbove(l.live.owned)
	if len(around) == 0 {
		return call("trade", l.Place.name())
	}
	spared := map[string]string{}
	for _, name := range slices.Concat(sorted(around), sorted(l.live.owned)) {
		if name != "." {
			spared[path.Dir(name)] += "/" + path.Base(name) + "/"
		}
	}
	var calls []string
	for _, name := range sorted(around) {
		calls = append(calls, call("restore_folder", l.Place.step(name), spared[name]))
	}
	return strings.Join(calls, " && ")
}

// AcceptLive takes what a command has left as the new release, with the paths
// that the server owns put back. With nil modes, owners and modes stay as they are.
func (l *Locked) AcceptLive(ctx context.Context, modes *Modes) (Staged, error) {
	ctx = context.WithoutCancel(ctx)
	reply, err := l.ask(ctx, returnOwned(l.shippedOwned())+" || "+call("fail", "cannot put the preserved paths back; they are in "+l.slot(l.stage)),
		l.Place.showLiveVersion())
	if err != nil {
		return Staged{}, err
	}
	seen, err := l.survey(ctx, false)
	if err != nil {
		return Staged{}, err
	}
	l.staged = seen.live.listing(l.owner)
	if modes != nil && seen.live.entries["."].kind == folder {
		l.staged = withModes(seen.live, *modes)
		plan := l.planner(l.staged, true)
		plan.live, plan.acls = seen.live, false
		// chown must not be left to find the files, since it would find the server's too.
		if _, err := l.ask(ctx, call("cd", l.Place.Dir)+" && "+block(plan.dress(seen.live.entries, nil).calls(-1, "dress"))); err != nil {
			return Staged{}, err
		}
	}
	staged := l.describeStage(0)
	staged.VersionText = reply.text("version")
	return staged, seen.live.requireReadable()
}

// Publish records an install in place, after which a lost client no longer undoes it.
func (l *Locked) Publish(ctx context.Context) error {
	begun := l.book.pending
	if begun == nil || begun.Install == nil {
		return nil
	}
	ctx = context.WithoutCancel(ctx)
	l.expected, l.traded = l.staged, stepPlan{paths: []string{"."}}
	l.incoming.Record, l.incoming.Digest = l.book.number(l.staged, l.incoming.Record), l.staged.contentDigest()
	l.log(change{End: switchDone, Releases: []storedRelease{l.incoming}})
	// Older releases relied on files being in both trees, and either may go next.
	copied := l.book.listing(begun.Staged)
	needs := slices.DeleteFunc(l.needs(), func(one need) bool { return one.release == l.outgoing.Number })
	calls, packs := l.pack(needs, func(name string, is item) bool { return !l.staged[name].sameContent(is) }, source{l.stageRoot(), copied})
	reply, err := l.ask(ctx, "require_lock", "abandon() { :; }", "may_spend=yes", l.flush("note"), strings.Join(append(calls, "say packed"), " && "))
	if reply.has("packed") && len(packs) > 0 {
		l.log(change{Packs: packs})
		l.talk.tell(l.flush("note"))
	}
	return err
}

// undoInstall takes back an install whose shell was killed. What is live by now
// is kept as an interrupted release, since the site may have written to it since.
func (l *Locked) undoInstall(ctx context.Context, begun pending) error {
	request := steps(load("in_place"), call("aim_slot", l.slot(l.stage)),
		returnOwned(eachOf(begun.Install.Shipped, unescape))+" || "+call("fail", "cannot put the preserved paths back; they are in "+l.slot(l.stage)))
	if upload := begun.Install.Upload; strings.HasPrefix(path.Base(upload), uploadPrefix) {
		request = steps(request, call("discard", upload))
	}
	// A shell that was killed while it put the copy back has left some of the install in the twin.
	l.log(change{End: switchDone})
	reply, err := l.ask(ctx, request, l.flush("must_note"), call("show_access", l.Place.Base), surveyCall(true))
	if err != nil || begun.Install.Outgoing == 0 {
		return err
	}
	if err := l.readSurvey(ctx, reply); err != nil {
		return err
	}
	l.exists, l.owner = reply.has("exists"), l.usualOwner()
	outgoing, _ := l.History.Find(begun.Install.Outgoing)
	if _, err = l.StageKept(ctx, outgoing); err == nil {
		_, err = l.Switch(ctx, Handover{Incoming: outgoing, OverwriteDrift: true})
	}
	if err != nil && !l.talk.hasEnded() {
		l.warn("an interrupted install could not be taken back, and is still live: %v", err)
		_, err = l.ask(ctx, "abandon", "abandon() { :; }")
	}
	return err
}
