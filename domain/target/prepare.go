package target

import (
	"context"
	"maps"
)

// Preparing runs hooks between the staging and the switch. What they change in
// the stage goes live with it, and into the record.
func (l *Locked) Preparing(ctx context.Context, hooks func() error) error {
	if err := l.exposeStage(ctx); err != nil {
		return err
	}
	if err := hooks(); err != nil {
		return err
	}
	slot := l.slot(l.stage)
	reply, err := l.ask(ctx, call("use_slot", slot), call("show_twin", slot))
	if err != nil {
		return err
	}
	found, err := l.readTwin(ctx, reply, nil)
	if err == nil {
		err = found.requireReadable()
	}
	if err != nil {
		return err
	}
	now, preserved := found.listing(""), map[string]bool{}
	for name, is := range now {
		if within(l.live.owned, name) {
			preserved[name] = true
			delete(now, name)
		} else {
			is.owner = l.staged[name].owner
			now[name] = is
		}
	}
	if len(preserved) > 0 {
		l.warn("the server keeps its own %s, so what the hooks wrote there in the stage is dropped", topmost(preserved)[0])
		if _, err := l.ask(ctx, callOn(topmost(preserved), "remove")); err != nil {
			return err
		}
	}
	l.unprepared, l.staged = l.staged, now
	return l.refuseClash(now)
}

// exposeStage saves what the kept releases need of the stage. Commands may then do
// anything to it, also after a lost link, so one that does not go live is removed whole.
func (l *Locked) exposeStage(ctx context.Context) error {
	live := l.liveFiles()
	notLive := func(name string, is item) bool { return !live[name].sameContent(is) }
	calls, packs := l.pack(l.needs(), notLive, source{l.stageRoot(), l.staged})
	l.log(change{Twins: map[string]*twin{l.stage: {File: l.Place.File, Busy: true}}, Packs: packs})
	gone := change{Twins: map[string]*twin{l.stage: nil}}
	_, err := l.ask(ctx, "require_lock", l.mustPack(calls, packs), l.flush("must_note"),
		"unstage() "+block(call("discard", l.slot(l.stage)), call("note", gone.line())), "abandon() { unstage; }")
	return err
}

// withPreparation returns a record with what Preparing's hooks changed.
func (l *Locked) withPreparation(record listing) listing {
	record = maps.Clone(record)
	for name, is := range l.staged {
		if !is.sameContent(l.unprepared[name]) && l.rules.judge(name).owned == "" {
			record[name] = is
		}
	}
	for name := range l.unprepared {
		if l.staged[name].kind == 0 {
			delete(record, name)
		}
	}
	return record
}
