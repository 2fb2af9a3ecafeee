package release

import (
	"fmt"
	"maps"
	"slices"

	"homeboy/domain/extension"
)

// leftOut says why the plan lacks each step that a linked extension offers, unless a warning does.
func (r *release) leftOut() (reasons []string) {
	for _, ext := range r.linked {
		var offers []work
		if _, acts := ext.Action(publishAction); acts {
			offers = append(offers, work{action: publishAction})
		}
		for _, key := range slices.Sorted(maps.Keys(ext.ReleaseActions)) {
			offers = append(offers, work{entry: key})
		}
		for _, offer := range offers {
			if why := r.whyUnused(ext, offer); why != "" && !slices.Contains(r.warnings, why) {
				reasons = append(reasons, why)
			}
		}
	}
	return reasons
}

// noteUnpublished warns, since a run has no plan to show, and people count on a publisher.
func (r *release) noteUnpublished() {
	for _, ext := range r.linked {
		if _, listed := ext.ReleaseActions[string(kindPublish)]; !listed || r.journal.SkipPublish {
			continue
		}
		if why := r.whyUnused(ext, work{entry: string(kindPublish)}); why != "" {
			r.warn("%s", why)
		}
	}
}

// whyUnused gives "" for an action, or an entry of release_actions, that a step runs.
func (r *release) whyUnused(ext extension.Extension, offer work) string {
	name, action := "the action "+offer.action, offer.action
	if offer.entry != "" {
		name, action = "release_actions."+offer.entry, ext.ReleaseActions[offer.entry].Config.Get("action").Text()
	}
	runs := func(step Step) bool {
		return step.work.from == ext.ID && step.work.entry == offer.entry || action != "" && step.work.action == action && step.work.extension.ID == ext.ID
	}
	why := "no step in the component's release.steps asks for it"
	switch _, acts := ext.Action(publishAction); {
	case r.journal.GitOnly, slices.ContainsFunc(r.steps, runs):
		return ""
	case r.journal.SkipPublish && (offer.packs() || offer.publishes()):
		why = "--skip-publish leaves it out"
	case len(r.config.Steps) == 0 && offer.publishes() && acts:
		why = "its action " + publishAction + " runs instead"
	}
	return fmt.Sprintf("%s of %q does not run: %s", name, ext.ID, why)
}
