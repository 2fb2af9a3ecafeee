package target

import (
	"context"
	"path"
	"slices"
	"strings"
	"time"

	"homeboy/domain/fault"
)

// readLive parses a listing that starts with the live tree. An incomplete one is
// asked for again, without the exempt folders that may have been the cause.
func readLive(place Place, reply answer, cut string, again func(spared []string) (answer, error)) (report, *tree, error) {
	const tries = 3
	var spared []string
	for try := 1; ; try++ {
		listed, err := parseReport(reply.text("listing"), cut)
		if err != nil {
			return listed, nil, fault.New(fault.RemoteCommandFailed, "cannot list %s: %w", place.Dir, err).
				Hint("The server needs find, and ls or stat.")
		}
		live, rules := listed.copyAt(place, place.holder(), true), place.matcher()
		for name, found := range live.entries {
			if verdict := rules.judge(name); verdict.owned == name && found.kind == folder || verdict.exempt() && found.closed {
				spared = append(spared, name)
			}
		}
		if live.setApart(rules); !live.incomplete || try == tries {
			return listed, live, nil
		}
		if reply, err = again(spared); err != nil {
			return listed, nil, err
		}
	}
}

// hashUnknown asks for the hashes that a tree lacks, of the files that pass a test or of all.
func (t *tree) hashUnknown(place Place, wanted func(name string) bool) string {
	var names []string
	size, all := uint64(0), place.File == "" && len(t.owned)+len(t.volatile) == 0
	for name, found := range t.entries {
		switch {
		case found.kind != regular:
		case found.content == "" && (wanted == nil || wanted(name)):
			names, size = append(names, name), size+found.size
		default:
			all = false
		}
	}
	slices.Sort(names)
	return hashRequest(t.root, names, size, all)
}

// takeHashes returns the files whose hashes it has learnt.
func (t *tree) takeHashes(reply answer) (hashed []entry) {
	for name, hash := range hashesIn(reply, t.root) {
		if found := t.entries[name]; found.kind == regular {
			found.content = hash
			t.entries[name], hashed = found, append(hashed, found)
		}
	}
	return hashed
}

func (t *tree) requireReadable() error {
	const hint = "Or list the paths that the server owns under the component's preserve."
	for _, name := range sorted(t.entries) {
		if found := t.entries[name]; found.closed || (found.kind == regular && found.content == "") {
			return unreadable("cannot read all of %s: %s", t.root, name).Hint(hint)
		}
	}
	if t.incomplete {
		return unreadable("cannot read all of %s", t.root).Hint(hint)
	}
	return nil
}

// view is what one survey found.
type view struct {
	live *tree
	// twins holds each twin of the place by its name, if they were asked for.
	twins  map[string]*tree
	holder entry
	// lock carries the server's clock, and the owner that was claimed.
	lock entry
	// switched is when this target last switched, or zero.
	switched int64
}

// slot returns the folder that holds a twin.
func (l *Locked) slot(twin string) string {
	if strings.HasPrefix(twin, nearbyTwin) {
		return path.Join(l.Place.holder(), twin)
	}
	return path.Join(l.vault, twin)
}

func surveyCall(twins bool) string {
	if twins {
		return "survey twins"
	}
	return "survey"
}

// survey lists the live tree, and perhaps its twins, and learns the content of each file.
func (l *Locked) survey(ctx context.Context, twins bool) (view, error) {
	reply, err := l.ask(ctx, surveyCall(twins))
	if err != nil {
		return view{}, err
	}
	seen, err := l.readView(ctx, reply, twins)
	if err != nil {
		return seen, err
	}
	_, err = l.learn(ctx, seen, "")
	return seen, err
}

func (l *Locked) readView(ctx context.Context, reply answer, twins bool) (view, error) {
	listed, live, err := readLive(l.Place, reply, l.talk.cut, func(spared []string) (answer, error) {
		delete(reply, "hashes "+l.Place.Dir) // they are older than the new listing
		return l.ask(ctx, l.Place.aim(spared...), surveyCall(twins))
	})
	if err != nil {
		return view{}, err
	}
	seen := view{
		live: live, twins: map[string]*tree{}, holder: listed.things[strings.TrimSuffix(l.Place.holder(), "/")+"/"],
		lock: listed.things[path.Join(l.Place.stateDir(), "lock."+l.token)], switched: listed.things[path.Join(l.vault, "switched")].changed,
	}
	seen.holder.locked = reply.has("locked-holder")
	for name, described := range l.book.twins {
		if twins && described.File == l.Place.File {
			seen.twins[name] = listed.copyAt(l.Place, l.slot(name), false)
			seen.twins[name].incomplete = seen.twins[name].incomplete || slices.Contains(reply["locked-slot"], l.slot(name))
		}
	}
	return seen, nil
}

// learn fills in the content of each file, by its seal or else by its hash. It
// sends one more request along with that for the hashes.
func (l *Locked) learn(ctx context.Context, seen view, more string) (answer, error) {
	likely := []listing{l.book.listing(l.recordNumber()), l.staged}
	for name := range seen.twins {
		likely = append(likely, l.book.listing(l.book.twins[name].Holds))
	}
	l.unseal(seen.live, likely)
	trees, requests := []*tree{seen.live}, []string{more, seen.live.hashUnknown(l.Place, nil)}
	for name, found := range seen.twins {
		l.unseal(found, likely)
		trees, requests = append(trees, found), append(requests, found.hashUnknown(l.Place, l.worthHashing(l.book.listing(l.book.twins[name].Holds))))
	}
	if steps(requests...) == "" {
		return answer{}, nil
	}
	reply, err := l.ask(ctx, requests...)
	for _, one := range trees {
		l.seal(one.takeHashes(reply), seen.lock.changed)
	}
	return reply, err
}

// worthHashing spares a twin's caches, but for the files that it should hold.
func (l *Locked) worthHashing(holds listing) func(string) bool {
	return func(name string) bool { return holds[name].kind != 0 || !l.rules.judge(name).exempt() }
}

// unseal gives each file the content that one of some listings has for it, if a seal vouches for that.
func (l *Locked) unseal(in *tree, likely []listing) {
	for name, found := range in.entries {
		if found.kind != regular || found.content != "" || found.changed == 0 || !l.host.trustsTimes {
			continue
		}
		for _, files := range likely {
			if hash := files[name].content; files[name].kind == regular && l.book.seals[sealOf(found, hash)] {
				found.content = hash
				in.entries[name], l.sealsInUse[sealOf(found, hash)] = found, true
				break
			}
		}
	}
}

// seal notes files that have just been hashed. One that changed in the second in
// which it was listed could change again with no trace, so it is hashed next time too.
func (l *Locked) seal(hashed []entry, now int64) {
	for _, found := range hashed {
		if second := int64(time.Second); l.host.trustsTimes && found.changed != 0 && found.changed/second < now/second {
			one := sealOf(found, found.content)
			l.book.seals[one], l.newSeals[one], l.sealsInUse[one] = true, true, true
		}
	}
}

// showsChanges reports whether a write to a file, since the survey, would show
// in a listing. With times in whole seconds, one in the same second would not.
func (l *Locked) showsChanges(found entry) bool {
	whole := found.changed%int64(time.Second) == 0
	return l.host.trustsTimes && found.changed != 0 && (!whole || found.changed < l.seen.lock.changed)
}

func (l *Locked) showsEveryChange(in *tree) bool {
	for _, found := range in.entries {
		if found.kind == regular && !l.showsChanges(found) {
			return false
		}
	}
	return true
}

// recall gives each file the content that it had in an earlier tree of this same
// deploy, if it shows no change since.
func (l *Locked) recall(in, earlier *tree) {
	for name, found := range in.entries {
		if was := earlier.entries[name]; found.kind == regular && l.showsChanges(was) && sealOf(found, "") == sealOf(was, "") {
			found.content = was.content
			in.entries[name] = found
		}
	}
}
