package target

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/phrase"
)

// newTwin names a twin that is to be made from nothing.
func (l *Locked) newTwin() string {
	if l.host.elsewhere {
		return nearbyTwin + newToken()
	}
	return "twin." + newToken()
}

// stageRoot is where the paths of the stage start.
func (l *Locked) stageRoot() string { return l.Place.root(l.slot(l.stage)) }

// chooseStage takes the standing twin if it can be patched. One that a lost
// deploy may still be writing to must never go live.
func (l *Locked) chooseStage(plan planner) (patch, *tree) {
	name := l.book.standing[l.Place.File]
	if found := l.seen.twins[name]; found != nil && !l.book.twins[name].Busy && !l.precious[name] && !l.host.elsewhere {
		if changes, possible := plan.patch(found); possible {
			l.stage = name
			return changes, found
		}
	}
	l.stage = l.newTwin()
	changes, _ := plan.patch(newTree(""))
	return changes, newTree(l.stageRoot())
}

// beginStage returns the calls that log the stage as busy, and say what a lost client should leave of it.
func (l *Locked) beginStage(packs map[string]int, made []string) string {
	_, stands := l.book.twins[l.stage]
	l.log(change{Twins: map[string]*twin{l.stage: {File: l.Place.File, Busy: true}}, Packs: packs})
	remove, after := call("discard", l.slot(l.stage)), change{Twins: map[string]*twin{l.stage: nil}}
	if stands {
		after.Twins[l.stage] = &twin{File: l.Place.File}
		paths := []string{l.unpackDir()}
		for _, name := range made {
			paths = append(paths, path.Join(l.stageRoot(), name))
		}
		remove = ""
		for _, batch := range batches(paths) {
			remove = steps(remove, call("discard", batch...))
		}
	}
	return steps(l.flush("must_note"), "unstage() "+block(remove, call("note", after.line())), "abandon() { unstage; }", call("use_slot", l.slot(l.stage)))
}

func (l *Locked) unpackDir() string { return path.Join(l.slot(l.stage), l.Place.name()+".unpacked") }

// restage makes the stage hold what is wanted. Files come from the live tree,
// and then from the artifact or, without one, from what is kept.
func (l *Locked) restage(ctx context.Context, plan planner, cargo *Cargo) (sent int64, err error) {
	changes, found := l.chooseStage(plan)
	if len(changes.fresh)+len(changes.removals) == 0 {
		dress := plan.dress(found.entries, nil)
		_, err = l.ask(ctx, call("use_slot", l.slot(l.stage)), callOn(append(dress.aclFolders, dress.aclFiles...), "copy_acls"),
			dress.calls(len(plan.want), "set_mode"), freshen(plan.want, l.live, l.seen.lock.changed, nil))
		l.staged = plan.want
		return 0, err
	}
	// A file that is about to be replaced is packed first, also one that is wanted again.
	displaced := func(name string, _ item) bool { return !changes.stays[name] }
	packCalls, packs := l.pack(l.needs(), displaced, source{found.root, found.listing("")})
	before := l.mustPack(packCalls, packs)
	if cargo == nil {
		before = steps("[ -z \"$may_spend\" ] || spend_reserve", before)
	}
	before = steps("require_lock", before, l.beginStage(packs, topmost(changes.fresh)))
	before = steps(before, noteRecent(plan.want, changes.fresh))
	delete(l.seen.twins, l.stage)

	if plan.asIs {
		l.makeUpForOwners(plan, changes.fresh)
	}
	fill := l.planFill(plan, changes, cargo != nil)
	known := maps.Clone(found.entries)
	for name := range changes.fresh {
		known[name] = fill.made[name]
	}
	dress := plan.dress(known, changes.fresh)
	before = steps(before, callOn(changes.removals, "remove"), callOn(fill.folders, "make_folders"), callOn(dress.aclFolders, "copy_acls"), l.fillCalls(fill))
	after := steps(callOn(dress.aclFiles, "copy_acls"), dress.calls(len(plan.want), "set_mode"),
		freshen(plan.want, l.live, l.seen.lock.changed, fill.sent), l.hashFresh(plan.want, changes.fresh, cargo))

	var reply answer
	if len(fill.sent) > 0 {
		reply, sent, err = l.send(ctx, cargo, payload{sends: sendsOf(cargo, fill.sent)}, before, after)
	} else {
		reply, err = l.ask(ctx, before, after)
	}
	if err != nil {
		return 0, err
	}
	l.staged = plan.want
	return sent, l.verifyStage(changes.fresh, hashesIn(reply, l.stageRoot()), cargo != nil)
}

// makeUpForOwners is for kept files that were another user's, and cannot be given
// back. Their group gets what their owner had, so that the site can still use them.
func (l *Locked) makeUpForOwners(plan planner, fresh map[string]bool) {
	var names []string
	for _, name := range sorted(fresh) {
		wanted := plan.want[name]
		owner := plan.ownerOf(wanted)
		if wanted.kind == link || l.me.controls(owner) || l.live.entries[name].sameContent(wanted) || l.rules.judge(name).exempt() {
			continue
		}
		if names = append(names, name); l.me.canGive(owner) != "" && userOf(owner) == groupOf(owner) {
			wanted.mode |= wanted.mode & 0o700 >> 3
			plan.want[name] = wanted
		}
	}
	if len(names) > 0 {
		l.warnOfOwner(plan.ownerOf(plan.want[names[0]]) + ", who had them: only root may; they are " + phrase.FirstFew(names))
	}
}

// noteRecent names a few fresh files for hash_recent.
func noteRecent(want listing, fresh map[string]bool) string {
	const most = 40
	if len(fresh) > most {
		return ""
	}
	var lines strings.Builder
	for _, name := range sorted(fresh) {
		if want[name].kind == regular && !strings.Contains(name, "\n") {
			lines.WriteString(name + "\n")
		}
	}
	return assign("recent", lines.String())
}

// fill says where each fresh path of the stage comes from.
type fill struct {
	folders []string
	sent    map[string]bool
	// copied holds paths by the root of their tree, and unpacked by their pack.
	copied, unpacked map[string][]string
	// made holds the mode and owner that a path arrives with, where those are certain.
	made map[string]entry
}

func (l *Locked) planFill(plan planner, changes patch, canSend bool) fill {
	from := fill{sent: map[string]bool{}, copied: map[string][]string{}, unpacked: map[string][]string{}, made: map[string]entry{}}
	packed, sources, mine := l.packed(true), l.sources(), l.newFilesOwner(plan)
	for _, name := range sorted(changes.fresh) {
		wanted, live := plan.want[name], l.live.entries[name]
		at := slices.IndexFunc(sources, func(one source) bool { return one.files[name].sameContent(wanted) })
		switch {
		case name == ".":
			from.made[name] = entry{item: item{owner: mine}}
		case wanted.kind == folder && (live.kind == folder || !canSend):
			from.folders, from.made[name] = append(from.folders, name), entry{item: item{owner: mine}}
		case at == 0:
			if !l.me.isRoot() {
				live.owner = mine
			}
			from.copied[l.live.root], from.made[name] = append(from.copied[l.live.root], name), live
		case canSend:
			wanted.owner = mine
			from.sent[name], from.made[name] = true, entry{item: wanted}
		case at > 0:
			from.copied[sources[at].root] = append(from.copied[sources[at].root], name)
		default:
			pack := packed[keptAs(name, wanted)]
			from.unpacked[pack] = append(from.unpacked[pack], name)
		}
	}
	return from
}

// newFilesOwner is who gets what the shell makes, or empty if a setgid folder leaves that in doubt.
func (l *Locked) newFilesOwner(plan planner) string {
	inherits := plan.setgid || (l.me.isRoot() && l.me.group != "0") || groupOf(l.owner) != l.me.group || l.Place.StatePath != ""
	for _, found := range l.live.entries {
		inherits = inherits || found.setgid
	}
	if inherits {
		return ""
	}
	return l.me.user + ":" + l.me.group
}

func (l *Locked) fillCalls(from fill) string {
	var calls []string
	for _, root := range sorted(from.copied) {
		calls = append(calls, callOn(from.copied[root], "copy_from", root))
	}
	for _, pack := range sorted(from.unpacked) {
		// Each tar has its own way to pick members by name, so a pack is unpacked whole.
		if names := from.unpacked[pack]; len(names) == len(l.book.listing(l.book.packs[pack])) {
			calls = append(calls, call("unpack", pack))
		} else {
			calls = append(calls, call("unpack", pack, l.unpackDir()), callOn(names, "copy_from", l.unpackDir()), call("remove", l.unpackDir()))
		}
	}
	return steps(calls...)
}

func (l *Locked) hashFresh(want listing, fresh map[string]bool, cargo *Cargo) string {
	var names []string
	size, all := uint64(0), l.Place.File == ""
	for _, name := range sorted(want) {
		if want[name].kind != regular {
			continue
		}
		if all = all && fresh[name]; !fresh[name] {
			continue
		}
		names, size = append(names, name), size+l.live.entries[name].size
		if cargo != nil && l.live.entries[name].size == 0 {
			entry, _ := cargo.Find(name)
			size += uint64(entry.Size)
		}
	}
	return hashRequest(l.stageRoot(), names, size, all)
}

func (l *Locked) verifyStage(fresh map[string]bool, hashes map[string]string, fromArtifact bool) error {
	want, found := l.staged.only(func(name string, is item) bool { return fresh[name] && is.kind == regular }), listing{}
	for name, hash := range hashes {
		found[name] = item{kind: regular, content: hash}
	}
	switch wrong := compare(want, found); {
	case len(wrong) == 0:
		return nil
	case fromArtifact:
		return fault.New(fault.DeployUploadFailed, "the staged files do not match the artifact: %s", wrong).Hint(untouched)
	default:
		return fault.New(fault.DeployUnverified, "the kept files have changed since: %s", wrong).Hint(untouched)
	}
}
