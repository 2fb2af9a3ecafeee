package target

import (
	"context"
	"io/fs"
	"maps"
	"path"
	"slices"

	"homeboy/domain/fault"
)

// recoverEarlier settles the switch of a deploy whose shell was killed. That
// may have been for another file of the same folder.
func (l *Locked) recoverEarlier(ctx context.Context) error {
	begun := l.book.pending
	l.Place.File, l.Place.Preserve, l.Place.Volatile = begun.File, begun.Preserve, begun.Volatile
	l.rules, l.stage = l.Place.matcher(), begun.Twin
	if _, err := l.ask(ctx, l.Place.aim(), "may_spend=yes"); err != nil {
		return err
	}
	var err error
	if begun.Install != nil {
		err = l.undoInstall(ctx, *begun)
	} else {
		_, err = l.finishSwitch(ctx)
	}
	if err != nil {
		return err
	}
	_, err = l.ask(ctx, l.flush("must_note"), "may_spend='' going_back=''", "unstage() { :; }")
	return err
}

// finishSwitch tells from the files themselves how far the pending switch got.
// One that has moved anything is finished, and any other is given up.
func (l *Locked) finishSwitch(ctx context.Context) (done bool, err error) {
	begun := *l.book.pending
	paths := eachOf(begun.Steps, unescape)
	around := stepPlan{paths: paths, opened: map[string]fs.FileMode{}}
	for name, mode := range begun.Opened {
		around.opened[unescape(name)] = mode
	}
	if _, err := l.ask(ctx, l.aroundTrade(around), call("aim_slot", l.slot(l.stage)), "before_trade",
		call("finish_trades", eachOf(paths, l.Place.step)...), "after_trade"); err != nil {
		return false, err
	}
	// What the twin should hold is what is worth hashing in it.
	l.book.twins[l.stage] = twin{File: begun.File, Holds: begun.Staged}
	seen, err := l.survey(ctx, true)
	if err != nil {
		return false, err
	}
	left, started := remainingSteps(paths, l.rules, sides{
		staged: l.book.listing(begun.Staged), old: l.book.listing(begun.Old), twin: seen.twins[l.stage].listing(""), live: seen.live.listing(""),
	})
	if !started && !begun.Resumed {
		l.log(change{End: switchUndone, Twins: map[string]*twin{l.stage: {File: begun.File, Holds: begun.Staged}}})
		_, err := l.ask(ctx, l.flush("must_note"))
		return false, err
	}
	request := l.flush("must_note")
	begun.Steps, begun.Resumed = eachOf(left, escape), true
	reply, err := l.ask(ctx, request, l.switchCall(l.book.add(change{Begin: &begun}), l.book.add(change{End: switchDone}), "", left), "must_note ''")
	if l.History = l.book.history(); err == nil && !reply.has("switched") {
		err = advise(fault.New(fault.RemoteCommandFailed, "cannot finish an interrupted switch of %s: %s", l.Place.Dir, reply.text("refused")).
			Hint("The target is partly old and partly new. Any command finishes it, once the cause is gone."))
	}
	return err == nil, err
}

// sides holds both sides of a switch as they were before it, and as they are.
type sides struct{ staged, old, twin, live listing }

// remainingSteps returns the paths that are yet to be traded, and whether any has been.
func remainingSteps(paths []string, rules *matcher, all sides) (left []string, started bool) {
	steps := setOf(paths)
	staged, old, twin, live := byStep(all.staged, steps), byStep(all.old, steps), byStep(all.twin, steps), byStep(all.live, steps)
	alike := func(a, b listing) bool { return maps.EqualFunc(a.shipped(rules), b.shipped(rules), item.sameContent) }
	left = slices.DeleteFunc(slices.Clone(paths), func(name string) bool {
		if alike(staged[name], old[name]) {
			// Only modes, or preserved and volatile paths, tell the sides apart.
			return !maps.EqualFunc(twin[name], staged[name], func(a, b item) bool { return a.sameContent(b) && a.mode == b.mode })
		}
		waits := alike(twin[name], staged[name])
		started = started || (!waits && !alike(live[name], old[name]))
		return !waits
	})
	return left, started
}

// byStep cuts a listing into the parts that lie under each step.
func byStep(files listing, steps map[string]bool) map[string]listing {
	parts := map[string]listing{}
	for name, is := range files {
		step := name
		for step != "." && !steps[step] {
			step = path.Dir(step)
		}
		if parts[step] == nil {
			parts[step] = listing{}
		}
		parts[step][name] = is
	}
	return parts
}
