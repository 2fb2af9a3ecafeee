package target

import (
	"io/fs"
	"maps"
	"path"
	"slices"
	"time"
)

// planner works out how a twin becomes a release.
type planner struct {
	want listing
	live *tree
	me   account
	// owner gets the items that have none.
	owner string
	// setgid says whether the folder above the target hands its group on.
	setgid bool
	// acls is true if access lists must be copied, and touched names the live
	// paths whose lists the twin may lack.
	acls    bool
	touched map[string]bool
	// asIs prefers a twin's own files to exact owners and times. It is for one
	// that holds a release already.
	asIs bool
}

// patch turns a twin into the wanted release.
type patch struct {
	// stays holds the twin's paths that are right already, and fresh the wanted ones that are not.
	stays, fresh map[string]bool
	// removals go first. They name no path under another.
	removals []string
}

// patch reports false if the user could not change the twin so.
func (p planner) patch(twin *tree) (patch, bool) {
	plan, doomed := patch{stays: map[string]bool{}, fresh: map[string]bool{}}, map[string]bool{}
	around := foldersAbove(p.live.owned)
	possible := !twin.incomplete
	for name, found := range twin.entries {
		wanted := p.want[name]
		switch plan.stays[name] = p.stays(name, found); {
		case plan.stays[name]:
			// A folder that cannot be written to cannot be moved either.
			possible = possible && !found.closed && (!found.locked || p.asIs && name != "." && !around[name] && !around[path.Dir(name)])
		case found.kind == folder && (wanted.kind == folder || found.closed || found.locked):
			possible = false
		default:
			possible = possible && !twin.entries[path.Dir(name)].locked
			if found.kind != regular || wanted.kind != regular { // tar replaces a file with a file by itself
				doomed[name] = true
			}
		}
	}
	for name := range p.want {
		if !plan.stays[name] {
			plan.fresh[name] = true
			possible = possible && !twin.entries[path.Dir(name)].locked
		}
	}
	plan.removals = topmost(doomed)
	return plan, possible
}

func (p planner) stays(name string, found entry) bool {
	wanted, live := p.want[name], p.live.entries[name]
	unchanged := live.sameContent(wanted)
	switch {
	case !found.sameContent(wanted):
		return false
	case found.kind == regular && found.inode != 0 && found.inode == live.inode:
		return false
	case p.asIs:
		return p.me.controls(found.owner) || found.mode == wanted.mode || found.kind == folder
	case found.kind == regular && unchanged && found.modified != live.modified:
		return false // its time would go back and forth with each switch
	case p.me.controls(found.owner):
		return true
	case name == "." && userOf(found.owner) != userOf(live.owner):
		return false // so would the target's owner
	}
	return unchanged && found.mode == wanted.mode && p.me.satisfied(found.owner, p.ownerOf(wanted)) && (!p.acls || !p.touched[name])
}

func (p planner) ownerOf(wanted item) string {
	if wanted.owner == "" {
		return p.owner
	}
	return wanted.owner
}

// wantsSetgid gives a folder the bit that it has in the live tree, or would inherit there.
func (p planner) wantsSetgid(name string) bool {
	for ; ; name = path.Dir(name) {
		if found := p.live.entries[name]; found.kind == folder {
			return found.setgid
		}
		if name == "." {
			return p.setgid
		}
	}
}

func (p planner) fullMode(name string) fs.FileMode {
	return entry{item: p.want[name], setgid: p.want[name].kind == folder && p.wantsSetgid(name)}.fullMode()
}

// dressing lists the paths whose access list, owner or mode must be set.
type dressing struct {
	aclFolders, aclFiles []string
	// owners and modes hold paths by the argument of chown or chmod.
	owners, modes map[string][]string
}

// dress compares each wanted path with what is known of it in the stage. A path
// of which nothing is known has everything set.
func (p planner) dress(known map[string]entry, fresh map[string]bool) dressing {
	plan := dressing{owners: map[string][]string{}, modes: map[string][]string{}}
	for _, name := range sorted(p.want) {
		wanted, found := p.want[name], known[name]
		if !fresh[name] && !p.me.controls(found.owner) {
			continue
		}
		copiesACL := p.acls && wanted.kind != link && p.live.entries[name].kind == wanted.kind && (fresh[name] || p.touched[name])
		switch {
		case copiesACL && wanted.kind == folder:
			plan.aclFolders = append(plan.aclFolders, name)
		case copiesACL:
			plan.aclFiles = append(plan.aclFiles, name)
		}
		given := !p.me.satisfied(found.owner, p.ownerOf(wanted))
		if given {
			owner := p.me.canGive(p.ownerOf(wanted))
			plan.owners[owner] = append(plan.owners[owner], name)
		}
		// An access list changes the mode, and a new owner clears its special bits.
		mode := p.fullMode(name)
		disturbed := copiesACL || (p.acls && fresh[name]) || (mode&specialModes != 0 && (given || fresh[name]))
		if wanted.kind != link && (disturbed || found.kind == 0 || found.fullMode() != mode) {
			plan.modes[octal(mode)] = append(plan.modes[octal(mode)], name)
		}
	}
	return plan
}

// calls sets owners and then modes. With all given, chown needs no list.
func (d dressing) calls(all int, setMode string) string {
	var calls []string
	for _, owner := range sorted(d.owners) {
		if names := d.owners[owner]; len(names) == all && names[0] == "." {
			calls = append(calls, call("give", owner, "-R", "--", owner, "."))
		} else {
			calls = append(calls, callOn(names, "give", owner, "--", owner))
		}
	}
	for _, mode := range sorted(d.modes) {
		calls = append(calls, callOn(d.modes[mode], setMode, mode))
	}
	return steps(calls...)
}

// freshen returns the call that makes each changed file newer than the live one.
// Those in justWritten are newer already, unless that is from this very second.
func freshen(want listing, live *tree, now int64, justWritten map[string]bool) string {
	const furthest = 60 // seconds; a later time is another machine's mistake
	now /= int64(time.Second)
	changed, newest := map[string]bool{}, int64(0)
	for name, wanted := range want {
		if found := live.entries[name]; wanted.kind == regular && wanted.content != "" && !found.sameContent(wanted) {
			if changed[name] = true; found.kind == regular && found.modified < now+furthest {
				newest = max(newest, found.modified)
			}
		}
	}
	if now != 0 && newest >= now {
		return callOn(sorted(changed), "freshen", time.Unix(newest+1, 0).UTC().Format("200601021504.05"))
	}
	maps.DeleteFunc(changed, func(name string, _ bool) bool { return justWritten[name] })
	return callOn(slices.Sorted(maps.Keys(changed)), "freshen", "")
}

// foldersAbove returns every folder that has one of some paths under it.
func foldersAbove(paths map[string]bool) map[string]bool {
	above := map[string]bool{}
	for name := range paths {
		for name != "." && !above[path.Dir(name)] {
			name = path.Dir(name)
			above[name] = true
		}
	}
	return above
}
