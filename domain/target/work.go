package target

import (
	"context"
	"maps"
)

// Recording runs hooks, and adds what they change to the record of the live
// release. Whatever appears before or after them is drift. So is a new file of
// another user's, unless the hooks run as root and so could be anyone.
func (l *Locked) Recording(ctx context.Context, hooks func() error) error {
	if l.incoming.Number == 0 {
		return hooks()
	}
	ctx, before := context.WithoutCancel(ctx), l.beforeWork
	if before == nil {
		if seen, err := l.survey(ctx, false); err == nil {
			before = seen.live.listing("")
		} else {
			before = l.expected
		}
	}
	err := hooks()
	if !l.talk.hasEnded() {
		l.recordWork(ctx, before)
	}
	return err
}

// HooksChangedFiles reports whether the last Recording saw any change.
func (l *Locked) HooksChangedFiles() bool { return l.worked }

func (l *Locked) recordWork(ctx context.Context, before listing) {
	var seen view
	var err error
	// A busy site can take a file away between its listing and its hash.
	for range 2 {
		if seen, err = l.survey(ctx, false); err == nil {
			err = seen.live.requireReadable()
		}
		if err == nil {
			break
		}
	}
	if err != nil && !l.talk.hasEnded() {
		l.warn("could not record all that the hooks have changed, so it may show as drift: %v", err)
	}
	if seen.live == nil {
		return
	}
	record, after := maps.Clone(l.book.listing(l.incoming.Record)), seen.live.listing("")
	l.expected = maps.Clone(l.expected)
	for name, is := range after {
		foreign := before[name].kind == 0 && !l.me.controls(is.owner)
		if is.owner = ""; !is.sameContent(before[name]) && is.sameContent(is) && !foreign {
			record[name], l.expected[name] = is, is
		}
	}
	for name := range before.shipped(l.rules) {
		if after[name].kind == 0 && err == nil {
			delete(record, name)
			delete(l.expected, name)
		}
	}
	number := l.book.number(record, l.incoming.Record)
	l.worked, l.incoming.Unsettled = number != l.incoming.Record, false
	l.incoming.amend(number)
	l.log(change{Releases: []storedRelease{l.incoming}})
	l.talk.tell(l.flush("note"))
}
