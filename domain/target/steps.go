package target

import (
	"cmp"
	"io/fs"
	"path"
	"slices"

	"homeboy/domain/fault"
)

// stepPlan is a switch. Its paths are those of a listing.
type stepPlan struct {
	// paths trade places between the live tree and the stage, in order.
	paths []string
	// scaffold holds folders that the stage needs, to take what comes out.
	scaffold []string
	// unlocked holds the user's own read-only folders that trade places, and
	// opened the modes of those that stay and are made writable meanwhile.
	unlocked []string
	opened   map[string]fs.FileMode
}

// whole reports whether the switch is a single step, for the target itself.
func (p stepPlan) whole() bool { return len(p.paths) == 1 && p.paths[0] == "." }

// stepper finds the largest subtrees and files that differ and hold nothing of the server's.
type stepper struct {
	place  Place
	live   *tree
	holder entry
	staged listing
	me     account
	owner  string
}

func (s stepper) plan() (stepPlan, error) {
	plan := stepPlan{opened: map[string]fs.FileMode{}}
	fixed, differing := foldersAbove(s.live.owned), map[string]bool{s.place.top(): true}
	if len(fixed) > 0 {
		differing = s.differing()
	}
	units := largest(differing, fixed)
	// A folder that cannot be moved stays too, and what differs in it is traded.
	for again := len(fixed) > 0; again; units = largest(differing, fixed) {
		again = false
		for name := range units {
			if found := s.live.entries[name]; found.locked && !s.me.controls(found.owner) && s.staged[name].kind == folder {
				fixed[name], again = true, true
			}
		}
	}
	for _, name := range sorted(units) {
		if err := s.add(&plan, name); err != nil && units[name] {
			return plan, err
		}
	}
	// What is new comes first and what goes comes last, so that no file is ever
	// needed and missing. Caches follow, so that they hold nothing of the old release.
	rules := s.place.matcher()
	rank := func(name string) int {
		if rules.judge(name).volatile != "" {
			return 3
		}
		return map[[2]bool]int{{false, true}: 0, {true, true}: 1, {true, false}: 2}[[2]bool{s.found(name).kind != 0, s.staged[name].kind != 0}]
	}
	slices.SortStableFunc(plan.paths, func(a, b string) int { return cmp.Compare(rank(a), rank(b)) })
	if s.place.File == "" {
		plan.scaffold = slices.DeleteFunc(sorted(foldersAbove(setOf(plan.paths))), func(name string) bool { return s.staged[name].kind == folder })
	}
	return plan, nil
}

// found returns a live path. A volatile one may be known by its name alone.
func (s stepper) found(name string) entry {
	if found, volatile := s.live.volatile[name]; volatile {
		found.kind = cmp.Or(found.kind, folder)
		return found
	}
	return s.live.entries[name]
}

// differing returns each path that differs, and whether in more than mode and owner.
func (s stepper) differing() map[string]bool {
	differing := map[string]bool{}
	for name, found := range s.live.entries {
		wanted := s.staged[name]
		if !found.sameContent(wanted) || found.mode != wanted.mode || !s.me.satisfied(found.owner, cmp.Or(wanted.owner, s.owner)) {
			differing[name] = !found.sameContent(wanted)
		}
	}
	for name := range s.staged {
		if _, isLive := s.live.entries[name]; !isLive && !within(s.live.owned, name) {
			differing[name] = true
		}
	}
	for name := range s.live.volatile {
		if !isSetAside(name) {
			differing[name] = true
		}
	}
	return differing
}

// largest widens each path to the topmost folder above it that is not fixed.
func largest(differing, fixed map[string]bool) map[string]bool {
	units := map[string]bool{}
	for name, essential := range differing {
		if fixed[name] {
			continue
		}
		for name != "." && !fixed[path.Dir(name)] && len(fixed) > 0 {
			name = path.Dir(name)
		}
		units[name] = units[name] || essential
	}
	return units
}

// add checks the permissions that trading a path takes, which are also those of the way back.
func (s stepper) add(plan *stepPlan, name string) error {
	found, parent, parentPath := s.found(name), s.found(path.Dir(name)), path.Join(s.live.root, path.Dir(name))
	if name == s.place.top() {
		parent, parentPath = s.holder, s.place.holder()
	}
	_, volatile := s.live.volatile[name]
	full := path.Join(s.live.root, name)
	switch {
	case parent.locked && (name == s.place.top() || !s.me.controls(parent.owner)):
		return notPermitted(full, parentPath)
	case parent.mode&sticky != 0 && found.owner != "" && !s.me.controls(parent.owner) && !s.me.controls(found.owner):
		return fault.New(fault.DeployBadTarget, "no permission to replace %s, which is another user's in a folder with the sticky bit", full).
			Hint(untouched).Hint("Deploy as its owner, or run chmod -t on %s.", parentPath)
	case found.locked && s.me.controls(found.owner) && found.owner != "":
		plan.unlocked = append(plan.unlocked, name)
	case found.locked && !volatile: // a cache is renamed where it lies
		return notPermitted(full, full)
	}
	if plan.paths = append(plan.paths, name); parent.locked {
		plan.opened[path.Dir(name)] = parent.fullMode()
	}
	return nil
}

func notPermitted(replaced, folder string) error {
	return fault.New(fault.DeployBadTarget, "no permission to replace %s, since the server's user cannot write to %s", replaced, folder).
		Hint(untouched).
		Hint("Let that user's group write there and below it (chmod -R g+w), or deploy as its owner. If the site owns what is in it, list it under the component's preserve.")
}
