package target

import (
	"context"
	"path"
	"slices"
	"strconv"
	"strings"
)

// Ending says how to close a deploy.
type Ending struct {
	// Outcome is that of the live release, and OutgoingOutcome that of the one
	// it replaced. An empty one stays as it is.
	Outcome, OutgoingOutcome Outcome
	// CommandsRan takes every change since the switch for their work, and so for
	// no drift. Recording is more exact.
	CommandsRan bool
	// Keep is how many earlier good releases stay.
	Keep int
}

// Finish records the live release, prunes old ones and frees the lock.
func (l *Locked) Finish(ctx context.Context, ending Ending) error {
	ctx = context.WithoutCancel(ctx)
	if ending.CommandsRan && l.incoming.Number != 0 {
		l.recordWork(ctx, l.expected)
	}
	_, err := l.ask(ctx, l.flush("note"), l.closing(l.book, ending))
	l.History = l.book.history()
	return err
}

// closing enters the end of a deploy in a ledger, and returns the calls that
// write it, tidy up and unlock. None of them can fail the deploy.
func (l *Locked) closing(book *ledger, ending Ending) string {
	last := l.lastRecords(book, ending)
	book.apply(last)
	last.Packs, last.Twins = map[string]int{}, map[string]*twin{}
	var doomed, calls []string
	for _, name := range l.sparePacks(book) {
		last.Packs[name], doomed = 0, append(doomed, l.slot(name))
	}
	for _, name := range sorted(book.twins) {
		if book.twins[name].File == l.Place.File && (name != l.stage || l.host.elsewhere) {
			last.Twins[name], calls = nil, append(calls, l.retire(name))
		}
	}
	for _, name := range l.entries {
		switch _, isTwin := l.book.twins[name]; {
		case isTwin || l.book.packs[name] != 0:
		case l.isLeftoverFolder(name):
			calls = append(calls, l.retire(name))
		case l.isLeftover(name):
			doomed = append(doomed, l.slot(name))
		}
	}
	line := book.add(last)
	if book.overgrown() {
		calls = append(calls, call("rewrite_log", book.compacted(l.sealsInUse)))
	} else if len(l.newSeals) > 0 {
		calls = append(calls, "may_spend=''", call("note", change{Seals: sealBytes(l.newSeals)}.line()))
	}
	lists := append([][]string{nil}, batches(append(doomed, l.oldCaches()...))...)
	for _, batch := range lists[1:max(1, len(lists)-1)] {
		calls = append(calls, call("discard", batch...))
	}
	calls = append(calls, call("leave", lists[len(lists)-1]...))
	return steps("if "+call("close_deploy", line)+"; then "+steps(calls...)+"; else leave; fi", "say left", "say end", "exit")
}

// lastRecords gives both releases their outcomes, and prunes.
func (l *Locked) lastRecords(book *ledger, ending Ending) change {
	var last change
	if live, known := book.releases[l.incoming.Number]; known && ending.Outcome != "" {
		live.Outcome, live.Unsettled, live.Lock = ending.Outcome, false, ""
		last.Releases = append(last.Releases, live)
	}
	if outgoing, known := book.releases[l.outgoing.Number]; known && ending.OutgoingOutcome != "" {
		outgoing.Outcome = ending.OutgoingOutcome
		last.Releases = append(last.Releases, outgoing)
	}
	book.apply(last)
	var pruned []int
	pruned, last.Forgotten = book.history().surplus(l.Place.File, ending.Keep)
	for _, number := range pruned {
		if release := book.releases[number]; release.Record != 0 || release.Files != 0 {
			release.Record, release.Files = 0, 0
			last.Releases = append(last.Releases, release)
		}
	}
	return last
}

// retire removes a folder of the vault, or a twin beside the target.
func (l *Locked) retire(name string) string {
	if l.precious[name] {
		found := path.Join(l.vault, "found."+l.token)
		return call("keep_found", l.slot(name), name) + " || " + call("warn", "files that belong to no release could not be moved to "+found+", and are in "+l.slot(name))
	}
	aside := "aside."
	if strings.HasPrefix(name, nearbyTwin) {
		aside = nearbyAside
	}
	return call("retire", l.slot(name), path.Join(path.Dir(l.slot(name)), aside+newToken()))
}

// isLeftoverFolder is true of a twin whose removal was cut short, and of format 1's own leftovers.
func (l *Locked) isLeftoverFolder(name string) bool {
	number, err := strconv.Atoi(strings.TrimSuffix(name, ".part"))
	_, known := l.book.releases[number]
	return strings.HasPrefix(name, "twin.") || name == "pruned" || name == "abandoned" || (err == nil && known)
}

// isLeftover is true of what is worth a silent try at removing.
func (l *Locked) isLeftover(name string) bool {
	return slices.Contains([]string{".tar", ".json", ".list", ".new", ".small"}, path.Ext(name)) ||
		strings.HasPrefix(name, "job.") || strings.HasPrefix(name, "aside.")
}

// oldCaches lists the volatile paths that have gone to the twin, or were set aside earlier.
func (l *Locked) oldCaches() []string {
	if l.host.elsewhere || l.precious[l.stage] {
		return nil
	}
	caches := map[string]bool{}
	var paths, setAside []string
	for name := range l.live.volatile {
		if caches[l.rules.judge(name).volatile] = true; isSetAside(name) {
			setAside = append(setAside, path.Join(l.live.root, name)) // this user may be able to remove it
		}
	}
	// A preserved path may still land in a folder that holds one.
	around := foldersAbove(l.live.owned)
	for _, name := range l.traded.paths {
		if top := l.rules.judge(name).volatile; top != "" && around[top] {
			delete(caches, top)
			paths = append(paths, name)
		}
	}
	return append(setAside, eachOf(append(paths, sorted(caches)...), func(name string) string { return path.Join(l.stageRoot(), name) })...)
}
