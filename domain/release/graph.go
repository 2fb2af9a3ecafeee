package release

import (
	"slices"
	"strings"

	"homeboy/domain/fault"
)

// arrange puts configured steps in the order in which they run.
func arrange(steps []Step) ([]Step, []error) {
	if problems := checkNames(steps); len(problems) > 0 {
		_, cycle := sortByNeeds(steps)
		return nil, append(problems, cycle...)
	}
	ordered, problems := sortByNeeds(commitBeforeTags(steps))
	if len(problems) > 0 {
		return nil, problems
	}
	if ordered, problems = buildBeforePublic(ordered); len(problems) > 0 {
		return nil, problems
	}
	return ordered, checkTagsHoldVersion(ordered)
}

// buildBeforePublic makes each public step need the builds that would run after it.
func buildBeforePublic(ordered []Step) ([]Step, []error) {
	for i, step := range ordered {
		for _, later := range ordered[i+1:] {
			if !step.isPublic() || later.work.kind != kindBuild {
				continue
			}
			ordered[i].Needs = including(ordered[i].Needs, later.ID)
			if _, cycle := sortByNeeds(ordered); len(cycle) > 0 {
				return nil, []error{badStep("step %q would make the release public before the build has passed: step %q must not wait for it", step.ID, later.ID)}
			}
		}
	}
	return sortByNeeds(ordered)
}

func badStep(format string, args ...any) error {
	return fault.Invalid("release.steps", format, args...)
}

func indexOfID(steps []Step, id string) int {
	return slices.IndexFunc(steps, func(step Step) bool { return step.ID == id })
}

func indexOfKind(steps []Step, kinds ...kind) int {
	return slices.IndexFunc(steps, func(step Step) bool { return slices.Contains(kinds, step.work.kind) })
}

func checkNames(steps []Step) (problems []error) {
	for i, step := range steps {
		switch {
		case strings.TrimSpace(step.ID) == "":
			problems = append(problems, badStep("step %d has an empty id", i+1))
		case indexOfID(steps, step.ID) < i:
			problems = append(problems, badStep("duplicate step id %q", step.ID))
		case step.work.kind == kindVersion && indexOfKind(steps, kindVersion) < i:
			problems = append(problems, badStep("step %q is a second version step, and a release has one version", step.ID))
		}
		for _, need := range step.Needs {
			if indexOfID(steps, need) < 0 {
				problems = append(problems, badStep("step %q needs the unknown step %q", step.ID, need))
			}
		}
	}
	return problems
}

// commitBeforeTags makes each tag step need the commit step, which it adds if there is none.
func commitBeforeTags(listed []Step) []Step {
	steps := slices.Clone(listed)
	tag := indexOfKind(steps, kindTag)
	if tag < 0 {
		return steps
	}
	if indexOfKind(steps, kindCommit) < 0 {
		commit := builtIn(kindCommit)
		commit.ID, commit.Needs = freeID(steps, commit.ID), steps[tag].Needs
		if version := indexOfKind(steps, kindVersion); version >= 0 {
			commit.Needs = including(commit.Needs, steps[version].ID)
		}
		steps = slices.Insert(steps, tag, commit)
	}
	commit := steps[indexOfKind(steps, kindCommit)]
	for i, step := range steps {
		if step.work.kind == kindTag {
			steps[i].Needs = including(step.Needs, commit.ID)
		}
	}
	return steps
}

func freeID(steps []Step, id string) string {
	for indexOfID(steps, id) >= 0 {
		id += "_"
	}
	return id
}

// including adds to a list what it lacks, and leaves the original alone.
func including(list []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(slices.Clip(list), item)
		}
	}
	return list
}

// sortByNeeds takes, again and again, the first listed step that waits for no other.
func sortByNeeds(steps []Step) (ordered []Step, problems []error) {
	waiting := slices.Clone(steps)
	firstUnmet := func(step Step) int {
		return slices.IndexFunc(waiting, func(other Step) bool { return slices.Contains(step.Needs, other.ID) })
	}
	for len(waiting) > 0 {
		next := slices.IndexFunc(waiting, func(step Step) bool { return firstUnmet(step) < 0 })
		if next < 0 {
			var trail []string
			step := waiting[0]
			for ; !slices.Contains(trail, step.ID); step = waiting[firstUnmet(step)] {
				trail = append(trail, step.ID)
			}
			cycle := slices.Concat(trail[slices.Index(trail, step.ID):], []string{step.ID})
			return nil, []error{badStep("the steps form a cycle: %s", strings.Join(cycle, " needs "))}
		}
		ordered = append(ordered, waiting[next])
		waiting = slices.Delete(waiting, next, next+1)
	}
	return ordered, nil
}

// checkTagsHoldVersion refuses an order that would tag a commit without the new version.
func checkTagsHoldVersion(ordered []Step) []error {
	version, tag := indexOfKind(ordered, kindVersion), indexOfKind(ordered, kindTag)
	if version < 0 || tag < 0 || version < tag && indexOfKind(ordered[version:tag], kindCommit) >= 0 {
		return nil
	}
	return []error{badStep("step %q would tag before the new version is committed: make the commit step need %q", ordered[tag].ID, ordered[version].ID)}
}

func withoutKinds(ordered []Step, kinds ...kind) []Step {
	return without(ordered, func(step Step) bool { return slices.Contains(kinds, step.work.kind) })
}

// without drops steps from an ordered plan. Whatever needed one inherits its needs.
func without(ordered []Step, unwanted func(Step) bool) (kept []Step) {
	dropped := map[string][]string{}
	for _, step := range ordered {
		var needs []string
		for _, need := range step.Needs {
			inherited, gone := dropped[need]
			if !gone {
				inherited = []string{need}
			}
			needs = including(needs, inherited...)
		}
		if step.Needs = needs; unwanted(step) {
			dropped[step.ID] = needs
		} else {
			kept = append(kept, step)
		}
	}
	return kept
}
