package target

import (
	"context"
	"errors"
	"io/fs"

	"homeboy/domain/fault"
)

// StageDir is where Upload puts a file that is to be unpacked.
func (l *Locked) StageDir() string {
	if l.stage == "" {
		l.stage = l.newTwin()
	}
	return l.stageRoot()
}

// Upload puts the artifact's one file, with a prefix before its name, into an
// empty stage. It returns the bytes sent.
func (l *Locked) Upload(ctx context.Context, cargo *Cargo, prefix string) (int64, error) {
	l.StageDir()
	before := l.beginStage(nil, nil)
	if l.book.acls && l.host.aclTools && l.Exists() {
		before = steps(before, "copy_acls .") // for new files to inherit
	}
	_, sent, err := l.send(ctx, cargo, payload{prefix: prefix, sends: sendsOf(cargo, nil)}, before, "")
	return sent, err
}

// AcceptStage takes what a command has made of an upload as the new tree.
func (l *Locked) AcceptStage(ctx context.Context, upload string, sent int64, modes Modes) (Staged, error) {
	slot := l.slot(l.stage)
	reply, err := l.ask(ctx, call("use_slot", slot), callOn([]string{upload}, "remove"), "chmod -R u+rwX . 2>/dev/null",
		call("show_version", l.stageRoot(), l.Place.VersionFile), call("show_twin", slot))
	if err != nil {
		return Staged{}, err
	}
	found, err := l.readTwin(ctx, reply, nil)
	if err == nil {
		err = found.requireReadable()
	}
	if err != nil {
		return Staged{}, err
	}
	want := l.placed(withModes(found, modes), l.rootMode(modes))
	if want.shipped(l.rules).isEmpty() {
		return Staged{}, fault.New(fault.DeployBadArtifact, "extract_command left no files in its folder").
			Hint("It must unpack {artifact} into the folder that it runs in, which is {targetDir}.")
	}
	if err := errors.Join(l.refuseClash(want), l.refuseNoVersion(want)); err != nil {
		return Staged{}, err
	}
	plan, unwanted := l.planner(want, true), map[string]bool{}
	for name := range found.entries {
		if plan.touched[name] = true; want[name].kind == 0 {
			unwanted[name] = true
		}
	}
	dress := plan.dress(found.entries, nil)
	if _, err := l.ask(ctx, call("use_slot", slot), callOn(topmost(unwanted), "remove"), callOn(append(dress.aclFolders, dress.aclFiles...), "copy_acls"),
		dress.calls(len(want), "set_mode"), freshen(want, l.live, l.seen.lock.changed, nil)); err != nil {
		return Staged{}, err
	}
	l.staged = want
	l.warnOfLostOwner()
	staged := l.describeStage(sent)
	staged.VersionText = reply.text("version")
	return staged, nil
}

// withModes lists what a command has made, with the modes that it should have.
// Nothing is left open to all unless modes asks for that.
func withModes(made *tree, modes Modes) listing {
	files := made.listing("")
	for name, is := range files {
		const others, everyone fs.FileMode = 0o002, 0o022
		if is.owner = ""; is.mode&others != 0 {
			is.mode &^= everyone
		}
		if is.kind != link {
			is.mode = modes.apply(is.mode, is.kind == folder)
		}
		if is.kind == folder {
			is.mode &^= setgid
		}
		files[name] = is
	}
	return files
}

// readTwin learns the stage from a listing of it. With before, that tree has
// just been traded into it, and only the traded paths are of interest.
func (l *Locked) readTwin(ctx context.Context, reply answer, before *tree) (*tree, error) {
	listed, err := parseReport(reply.text("listing"), l.talk.cut)
	if err != nil {
		return nil, fault.New(fault.RemoteCommandFailed, "cannot list %s: %w", l.stageRoot(), err)
	}
	found := listed.copyAt(l.Place, l.slot(l.stage), false)
	var wanted func(string) bool
	if before != nil {
		traded := setOf(l.traded.paths)
		for name := range found.entries {
			if !within(traded, name) {
				delete(found.entries, name)
			}
		}
		l.recall(found, before)
		found.takeHashes(reply)
		wanted = l.worthHashing(nil)
	}
	if request := found.hashUnknown(l.Place, wanted); request != "" {
		reply, err = l.ask(ctx, request)
		found.takeHashes(reply)
	}
	return found, err
}

func setOf(names []string) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}
