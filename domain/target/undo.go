package target

import "context"

// Undo puts back what was live before the switch, and gives the release that it
// takes away an outcome. It returns the content of the live version file.
func (l *Locked) Undo(ctx context.Context, outcome Outcome) (string, error) {
	ctx = context.WithoutCancel(ctx)
	if err := l.Publish(ctx); err != nil {
		return "", err
	}
	taken := l.incoming
	if taken.Outcome = outcome; outcome != Failed {
		taken.Files = l.stagedFiles
		if !l.host.elsewhere {
			// The twin will be all that there is of it, with the work of its hooks.
			taken.Files = l.book.number(l.expected, taken.Record)
		}
	}
	return l.goBack(ctx, taken)
}

// goBack trades the twin in again. taken is the record that the live release
// gets; one without a number means that it never was.
func (l *Locked) goBack(ctx context.Context, taken storedRelease) (string, error) {
	back := move{goingBack: true, old: l.book.number(l.expected, l.incoming.Record), prepare: "going_back=yes may_spend=yes"}
	back.then = change{Releases: []storedRelease{taken}, Twins: map[string]*twin{l.stage: {File: l.Place.File, Holds: back.old}}}
	if taken.Number == 0 {
		back.then.Releases, back.then.Forgotten = nil, []int{l.incoming.Number}
	}
	restored := l.outgoing
	if restored.Number != 0 {
		restored.Files, restored.Turn = 0, l.History.nextTurn()
		back.then.Releases = append(back.then.Releases, restored)
	}
	l.planWayBack(ctx, &back)
	reply, err := l.trade(ctx, back)
	if err != nil {
		return "", err
	}
	l.incoming, l.outgoing, l.beforeWork = restored, taken, nil
	l.expected = l.book.listing(restored.Record)
	l.checkTwin(ctx, reply, back, false)
	return reply.text("version"), nil
}

// planWayBack looks afresh, since the site may have made preserved paths since
// the switch. If that is no use, the way back is the way that it came.
func (l *Locked) planWayBack(ctx context.Context, back *move) {
	holds := l.book.twins[l.stage].Holds
	came := l.traded
	back.staged, back.stagedNumber, back.steps = l.book.listing(holds), holds, &came
	seen, err := l.survey(ctx, true)
	if err != nil {
		return
	}
	l.live, l.seen = seen.live, seen
	found := seen.twins[l.stage]
	back.staged = found.listing("")
	back.stagedNumber = l.book.number(found.listing(l.usualOwner()).shipped(l.rules), holds)
	if plan, err := (stepper{l.Place, l.live, seen.holder, back.staged, l.me, l.owner}).plan(); err == nil && !l.live.incomplete {
		back.steps = &plan
	}
	if touch := freshen(back.staged.shipped(l.rules), l.live, seen.lock.changed, nil); touch != "" {
		back.prepare = steps(back.prepare, call("cd", found.root)+" && "+block(touch))
	}
}
