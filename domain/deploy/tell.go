package deploy

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/fleet/notify"
	"homeboy/domain/phrase"
)

// tell notifies of a run that has ended. failure is what stopped the whole of it, if anything did.
func (r *run) tell(ctx context.Context, command string, done plan, failure error) {
	if r.request.Check || r.request.DryRun {
		return
	}
	var sites []notify.Site
	for _, site := range done.sites {
		if told, concerned := r.toldOf(site, failure); concerned {
			sites = append(sites, told)
		}
	}
	title := map[string]string{"deploy": "Deploy", "promote": "Promotion", "rollback": "Rollback"}[command]
	if len(done.named) > 0 {
		title += " of " + phrase.FirstFew(done.named)
	}
	r.Notifier.Tell(ctx, notify.Run{Command: command, Title: title, Sites: sites})
}

// toldOf sums a site up. One that had nothing to ship is not concerned.
func (r *run) toldOf(of *site, failure error) (told notify.Site, concerned bool) {
	result := r.projectResult(of)
	told = notify.Site{ProjectID: of.project.ID, Outcome: notify.Failure, Detail: result.Error}
	switch {
	case result.Status == Failed:
		if slices.ContainsFunc(result.Results, func(result Result) bool { return result.RolledBack }) {
			told.Detail = "rolled back: " + told.Detail
		}
		return told, true
	case len(of.jobs) == 0:
		return told, false
	case result.Status == Skipped:
		told.Outcome = notify.Skipped
		return told, true
	case failure != nil:
		told.Detail = fault.From(failure).Message
		return told, true
	}
	var live []string
	for _, shipped := range result.Results {
		live = append(live, strings.TrimSpace(shipped.ID+" "+string(cmp.Or(shipped.RemoteVersion, shipped.LocalVersion))))
	}
	told.Outcome, told.Detail = notify.Success, strings.Join(live, ", ")
	return told, len(live) > 0
}
