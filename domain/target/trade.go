package target

import (
	"context"
	"io/fs"
	"path"
	"slices"
	"strings"

	"homeboy/domain/fault"
)

// move is one trade between the stage and the live tree.
type move struct {
	// staged lists the stage. stagedNumber and old are the log's listings of both sides.
	staged            listing
	stagedNumber, old int
	// then is what the log says once it is done.
	then change
	// prepare comes first, and may give up.
	prepare string
	// checked has the server stop, and say "moved-on", if the live tree is not as surveyed.
	checked bool
	// goingBack is for a release that is being taken back.
	goingBack bool
	// steps, if set, are taken in place of planned ones.
	steps *stepPlan
	final *Ending
}

// trade carries out a move. Its answer has the version file and, unless it says
// "as-seen", a listing of what came out.
func (l *Locked) trade(ctx context.Context, next move) (answer, error) {
	plan, err := stepper{l.Place, l.live, l.seen.holder, next.staged, l.me, l.owner}.plan()
	if next.steps != nil {
		plan, err = *next.steps, nil
	}
	if err != nil {
		return nil, err
	}
	note := "must_note"
	if next.goingBack {
		note = "note"
	}
	request := steps(next.prepare, l.flush(note), l.fitStage(plan, next), l.aroundTrade(plan))

	begun := l.book.clone()
	begin := begun.add(change{Begin: &pending{
		Twin: l.stage, File: l.Place.File, Preserve: l.Place.Preserve, Volatile: l.Place.Volatile,
		Steps: eachOf(plan.paths, escape), Opened: escapeKeys(plan.opened), Staged: next.stagedNumber, Old: next.old, Then: next.then,
	}})
	done, undone := begun.clone(), begun.clone()
	switching := l.switchCall(begin, done.add(change{End: switchDone}), undone.add(change{End: switchUndone}), plan.paths)
	closed, afterwards := done, l.showTraded(plan)
	if plan.whole() && !next.goingBack && l.showsEveryChange(l.live) {
		asSeen := "say as-seen"
		if next.final != nil {
			closed = done.clone()
			asSeen = steps(asSeen, l.closing(closed, *next.final))
		}
		afterwards = "if " + call("is_as_seen", l.slot(l.stage)) + "; then " + asSeen + "; else " + afterwards + "; fi"
	}
	switching += " && " + block(l.Place.showLiveVersion(), afterwards)
	if next.checked {
		switching = `if is_as_seen "$holder"; then ` + switching + "; else say moved-on; survey; fi"
	}
	reply, err := l.ask(ctx, request, switching)
	switch l.traded = plan; {
	case err != nil || reply.has("moved-on"):
		return reply, err
	case reply.has("unsure"):
		l.use(begun)
		return l.settleUnsure(ctx, plan)
	case reply.has("refused"):
		l.use(undone)
		return nil, refusedSwitch(l.Place, reply.text("refused"))
	case l.left:
		l.use(closed)
	default:
		l.use(done)
	}
	return reply, nil
}

func (l *Locked) use(book *ledger) { l.book, l.History = book, book.history() }

func (l *Locked) switchCall(begin, done, undone string, paths []string) string {
	return steps(call("aim_slot", l.slot(l.stage)), call("switch_over", append([]string{begin, done, undone}, eachOf(paths, l.Place.step)...)...))
}

func refusedSwitch(place Place, complaint string) error {
	return advise(fault.New(fault.RemoteCommandFailed, "cannot replace %s: %s", path.Join(place.Dir, place.File), strings.TrimSpace(complaint)).
		Hint("The live files are as they were."))
}

// settleUnsure goes on from a switch whose program was killed.
func (l *Locked) settleUnsure(ctx context.Context, plan stepPlan) (answer, error) {
	switch done, err := l.finishSwitch(ctx); {
	case err != nil:
		return nil, err
	case !done:
		return nil, refusedSwitch(l.Place, "the program that does it was killed")
	}
	return l.ask(ctx, l.Place.showLiveVersion(), l.showTraded(plan))
}

// fitStage makes the folders that will take what comes out, and removes the
// release's own copy of a preserved path that the site has made meanwhile.
func (l *Locked) fitStage(plan stepPlan, next move) string {
	inStage := func(name string) string { return path.Join(l.stageRoot(), name) }
	var calls []string
	for _, batch := range batches(eachOf(plan.scaffold, inStage)) {
		if next.goingBack {
			calls = append(calls, call("mkdir", append([]string{"-p"}, batch...)...)+" || { spend_reserve; "+call("make_folders", batch...)+"; }")
		} else {
			calls = append(calls, call("make_folders", batch...))
		}
	}
	for _, name := range sorted(l.live.owned) {
		if next.staged[name].kind != 0 && !next.goingBack {
			calls = append(calls, call("remove", inStage(name)))
		}
	}
	return steps(calls...)
}

// aroundTrade defines what the server does just before and after the trade.
func (l *Locked) aroundTrade(plan stepPlan) string {
	inLive := func(name string) string { return path.Join(l.Place.root(l.Place.holder()), name) }
	var before, after []string
	if names := slices.Concat(plan.unlocked, sorted(plan.opened)); len(names) > 0 {
		before = append(before, call("chmod", append([]string{"u+w"}, eachOf(names, inLive)...)...))
	}
	volatile := slices.DeleteFunc(slices.Clone(plan.paths), func(name string) bool { return l.rules.judge(name).volatile == "" })
	caches := "//" + strings.Join(eachOf(volatile, l.Place.step), "//") + "//"
	for _, name := range sorted(plan.opened) {
		after = append(after, call("chmod", octal(plan.opened[name]), inLive(name)))
	}
	return steps(assign("caches", caches), assign("aside", nearbyAside+newToken()+"."), "before_trade() "+block(before...), "after_trade() "+block(after...))
}

// showTraded lists the twin. A rename changes a file's time, so the traded ones are hashed.
func (l *Locked) showTraded(plan stepPlan) string {
	files := slices.DeleteFunc(slices.Clone(plan.paths), func(name string) bool { return l.live.entries[name].kind != regular })
	return steps(call("show_twin", l.slot(l.stage)), hashRequest(l.stageRoot(), files, 0, false))
}

func escapeKeys(modes map[string]fs.FileMode) map[string]fs.FileMode {
	escaped := map[string]fs.FileMode{}
	for name, mode := range modes {
		escaped[escape(name)] = mode
	}
	return escaped
}
