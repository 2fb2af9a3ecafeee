package target

import (
	"cmp"
	"context"
	"path"
	"strings"
	"time"

	"homeboy/domain/fault"
	"homeboy/domain/shell"
)

// open takes the lock, and learns all that a plan needs. In the usual case the
// listings come with the lock, and the hashes in one more round trip.
func (l *Locked) open(ctx context.Context, place Place) error {
	l.rules = place.matcher()
	surveys, probes := l.claim.Survey != NoSurvey, []string{"show_account"}
	if place.StatePath != "" || place.File != "" {
		probes = append(probes, "check_filesystem")
	}
	if beside := (Place{Dir: place.Dir}).stateDir(); beside != place.stateDir() {
		probes = append(probes, "[ ! -d "+shell.Quote(beside)+" ] || "+call("say", "other-state", beside))
	}
	if l.claim.Owner != "" && surveys {
		probes = append(probes, call("try_owner", l.claim.Owner))
	}
	describe := call("show_state", place.VersionFile)
	if surveys {
		describe = steps(describe, surveyCall(true), "hash_recent")
	}
	first, err := l.contend(ctx, place, steps(append(probes, describe)...))
	if err != nil {
		return err
	}
	if first.has("is-base") {
		return fault.New(fault.DeployBadTarget, "the target %s is really %s, which is the project's base path or above it", place.Dir, first.text("real-path")).
			Hint("A symbolic link leads there. Give the component's own folder as its remote_path.")
	}
	if err := l.readFirst(place, first); err != nil {
		return err
	}
	l.me = parseAccount(first.text("account"))
	l.host = abilities{zstd: first.has("has-zstd"), aclTools: first.has("has-acl-tools"), elsewhere: first.has("elsewhere")}
	// The vault's clock says nothing of files on another server.
	l.host.trustsTimes = !l.host.elsewhere && keepsChangeTimes(l.mounts, cmp.Or(first.text("real-path"), place.Dir))

	reply, caughtUp, err := l.catchUp(ctx, first, describe)
	if _, recorded := l.Live(); err == nil && !surveys && caughtUp && recorded {
		// What was interrupted may have left preserved paths in a twin.
		if reply, err = l.ask(ctx, surveyCall(true)); err == nil {
			err = l.readSurvey(ctx, reply)
		}
	}
	if err != nil || !surveys {
		return err
	}
	if err := l.readSurvey(ctx, reply); err != nil {
		return err
	}
	l.chooseOwner(first)
	if first.has("other-state") && len(l.History) == 0 {
		l.warn("state_path has no record of this target, so live edits were not noticed; its earlier releases are in %s", first.text("other-state"))
	}
	return cmp.Or(l.refuseUnsafe(first.text("real-path")), l.live.requireReadable())
}

// readFirst reads the answer that comes with the lock, or in place of it.
func (l *Locked) readFirst(place Place, reply answer) error {
	if err := l.read(place, reply); err != nil || !l.claim.NeedsBase {
		return err
	}
	return l.RequireBase()
}

// catchUp upgrades the state and finishes an interrupted switch. It returns the
// description of what there is then.
func (l *Locked) catchUp(ctx context.Context, reply answer, describe string) (_ answer, caughtUp bool, err error) {
	place := l.Place
	for ; reply.has("format1") || l.book.pending != nil; caughtUp = true {
		if reply.has("format1") {
			err = l.upgrade(ctx)
		} else {
			err = l.recoverEarlier(ctx)
		}
		if err != nil {
			return nil, false, err
		}
		if reply, err = l.ask(ctx, place.aim(), call("show_access", place.Base), describe); err != nil {
			return nil, false, err
		}
		if err := l.read(place, reply); err != nil {
			return nil, false, err
		}
		l.rules, l.progress, l.live = place.matcher(), progress{}, nil
	}
	if len(l.lost.Packs) > 0 {
		l.log(l.lost)
	}
	return reply, caughtUp, nil
}

// readSurvey learns the live files and the twins, and takes out of those whatever is not theirs.
func (l *Locked) readSurvey(ctx context.Context, reply answer) (err error) {
	if l.seen, err = l.readView(ctx, reply, true); err != nil {
		return err
	}
	l.seal(l.seen.live.takeHashes(reply), l.seen.lock.changed)
	findACLs := ""
	if l.host.aclTools && !l.book.acls {
		findACLs = callOn(sorted(l.touched()), "find_acls")
	}
	if reply, err = l.learn(ctx, l.seen, findACLs); err != nil {
		return err
	}
	if reply.has("has-acls") {
		l.log(change{ACLs: true})
	}
	var rescues []string
	for _, name := range sorted(l.seen.twins) {
		if l.book.twins[name].Inherited != 0 {
			l.log(l.inherit(name, l.seen.twins[name]))
		}
		if holds := l.book.twins[name].Holds; holds != 0 {
			rescues = append(rescues, l.findStrays(l.seen.twins[name], l.book.listing(holds)).rescue(false))
		}
	}
	if steps(rescues...) != "" {
		if err := l.rescue(ctx, rescues...); err != nil {
			return err
		}
		l.seen, err = l.survey(ctx, true)
	}
	l.live = l.seen.live
	return err
}

// touched returns the live files and folders that may have changed in any way
// since the last switch, which left the twin's access lists the same as theirs.
func (l *Locked) touched() map[string]bool {
	names := map[string]bool{}
	for name, found := range l.seen.live.entries {
		sameSecond := found.changed == l.seen.switched && found.changed%int64(time.Second) == 0
		unknown := !l.host.trustsTimes || l.Place.File != ""
		if (found.kind == regular || found.kind == folder) && (unknown || sameSecond || found.changed > l.seen.switched) {
			names[name] = true
		}
	}
	return names
}

// top is the name of the place itself in a listing.
func (p Place) top() string { return cmp.Or(p.File, ".") }

// refuseUnsafe turns down a target that a rename cannot replace.
func (l *Locked) refuseUnsafe(realPath string) error {
	name, wanted, noun := path.Join(l.Place.Dir, l.Place.File), folder, "folder"
	if l.Place.File != "" {
		wanted, noun = regular, "regular file"
	}
	switch found := l.live.entries[l.Place.top()].kind; found {
	case 0, wanted:
	case link:
		return fault.New(fault.DeployBadTarget, "%s is a symbolic link", name).
			Hint("Set remote_path to what it points at, or remove the link.")
	default:
		return fault.New(fault.DeployBadTarget, "%s is not a %s", name, noun).Hint("Check the component's remote_path.")
	}
	for _, one := range l.mounts {
		inside, found := strings.CutPrefix(one.dir+"/", realPath+"/")
		if found && realPath != "" && l.rules.judge(path.Clean(inside)).owned == "" {
			refusal := fault.New(fault.DeployBadTarget, "%s cannot be replaced, because a filesystem is mounted on %s", name, one.dir)
			if inside == "" {
				return refusal.Hint("Mount the folder above the target instead.")
			}
			return refusal.Hint("List %s under the component's preserve, and it stays where it is.", path.Clean(inside))
		}
	}
	return nil
}
