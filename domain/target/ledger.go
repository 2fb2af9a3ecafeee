package target

import (
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// ledger is what the lines of a log add up to.
type ledger struct {
	sequence int
	releases map[int]storedRelease
	twins    map[string]twin
	standing map[string]string
	packs    map[string]int
	acls     bool
	pending  *pending
	seals    map[seal]bool

	deltas map[int]delta
	// listings holds those that have been asked for. Nobody changes one.
	listings map[int]listing
	// unsaved holds the listings that go out with the next line.
	unsaved     map[int]delta
	lastListing int
	// size is that of the log in bytes, and longest that of its longest line.
	size, longest int
}

func newLedger() *ledger {
	return &ledger{
		releases: map[int]storedRelease{}, twins: map[string]twin{}, standing: map[string]string{}, packs: map[string]int{},
		seals: map[seal]bool{}, deltas: map[int]delta{}, listings: map[int]listing{0: {}}, unsaved: map[int]delta{},
	}
}

func parseLedger(log string) (*ledger, error) {
	book := newLedger()
	for line := range strings.SplitSeq(log, "\n") {
		switch next, whole := parseLine(line); {
		case !whole || (next.Sequence != 0 && next.Sequence <= book.sequence): // torn, or written again after being torn
		case next.Sequence > book.sequence+1:
			return nil, fmt.Errorf("line %d of its log is damaged", book.sequence+1)
		default:
			if err := book.check(next); err != nil {
				return nil, err
			}
			book.apply(next)
			book.longest = max(book.longest, len(line))
		}
	}
	// Added lines follow a newline. One that starts the log was written whole.
	if book.size = len(log); book.sequence == 0 && log != "" && log[0] != '\n' {
		return nil, errors.New("line 1 of its log is damaged")
	}
	return book, nil
}

// check refuses a line whose names would lead commands out of the vault or the target.
func (b *ledger) check(line change) error {
	for number, told := range line.Listings {
		_, known := b.deltas[told.Base]
		_, alongside := line.Listings[told.Base]
		if told.Base >= number || (told.Base != 0 && !known && !alongside) {
			return fmt.Errorf("listing %d of its log has no base", number)
		}
		if err := told.check(); err != nil {
			return err
		}
	}
	names, paths := slices.Concat(sorted(line.Twins), sorted(line.Packs), slices.Collect(maps.Values(line.Standing))), []string(nil)
	if begun := line.Begin; begun != nil {
		if err := b.check(begun.Then); err != nil {
			return err
		}
		names, paths = append(names, begun.Twin), eachOf(append(sorted(begun.Opened), begun.Steps...), unescape)
		if begun.File != "" {
			names = append(names, begun.File)
		}
		if begun.Install != nil {
			paths = append(paths, eachOf(begun.Install.Shipped, unescape)...)
		}
	}
	if slices.ContainsFunc(names, func(name string) bool { return name == "." || strings.Contains(name, "/") }) ||
		slices.ContainsFunc(append(paths, names...), func(name string) bool { return !isInside(name) }) {
		return errors.New("its log names a path outside it")
	}
	return nil
}

func (b *ledger) apply(line change) {
	b.sequence, b.acls = max(b.sequence, line.Sequence), b.acls || line.ACLs
	for number, told := range line.Listings {
		b.deltas[number], b.lastListing = told, max(b.lastListing, number)
	}
	if begun := b.pending; line.End != "" && begun != nil {
		if b.pending = nil; line.End == switchDone {
			b.apply(begun.Then)
		}
	}
	if line.Begin != nil {
		b.pending = line.Begin
	}
	for _, release := range line.Releases {
		b.releases[release.Number] = release
	}
	for _, number := range line.Forgotten {
		delete(b.releases, number)
	}
	for name, described := range line.Twins {
		if delete(b.twins, name); described != nil {
			b.twins[name] = *described
		}
	}
	maps.Copy(b.standing, line.Standing)
	maps.Copy(b.packs, line.Packs)
	maps.DeleteFunc(b.packs, func(_ string, files int) bool { return files == 0 })
	for rest := line.Seals; len(rest) >= 8; rest = rest[8:] {
		b.seals[seal(binary.LittleEndian.Uint64(rest))] = true
	}
}

// add applies a change, and returns the line that tells the server of it.
func (b *ledger) add(next change) string {
	next.Sequence, next.Listings, b.unsaved = b.sequence+1, b.unsaved, map[int]delta{}
	b.apply(next)
	line := next.line()
	b.size, b.longest = b.size+len(line), max(b.longest, len(line))
	return line
}

// clone is for lines that the server may or may not come to write.
func (b *ledger) clone() *ledger {
	other := *b
	other.releases, other.twins, other.standing = maps.Clone(b.releases), maps.Clone(b.twins), maps.Clone(b.standing)
	other.packs, other.unsaved = maps.Clone(b.packs), maps.Clone(b.unsaved)
	other.deltas, other.listings = maps.Clone(b.deltas), maps.Clone(b.listings)
	return &other
}

// listing returns the listing with a number, which is empty for zero.
func (b *ledger) listing(number int) listing {
	var chain []delta
	at := number
	for ; b.listings[at] == nil; at = b.deltas[at].Base {
		chain = append(chain, b.deltas[at])
	}
	if len(chain) > 0 {
		files := maps.Clone(b.listings[at])
		for _, told := range slices.Backward(chain) {
			told.applyTo(files)
		}
		b.listings[number] = files
	}
	return b.listings[number]
}

// number gives a listing a number. It is told as a change to one that is much like it.
func (b *ledger) number(files listing, like int) int {
	told := deltaOf(files, like, b.listing(like))
	switch size := len(told.Set) + len(told.Gone); {
	case size == 0 && like != 0:
		return like
	case size > len(files):
		told = deltaOf(files, 0, nil)
	}
	b.lastListing++
	b.deltas[b.lastListing], b.unsaved[b.lastListing], b.listings[b.lastListing] = told, told, files
	return b.lastListing
}

func (b *ledger) history() History {
	var history History
	for _, number := range slices.Sorted(maps.Keys(b.releases)) {
		stored := b.releases[number]
		stored.Kept = stored.Files != 0
		history = append(history, stored.Release)
	}
	return history
}

// overgrown reports whether most of the log is likely to be out of date.
func (b *ledger) overgrown() bool { return b.size > 2*b.longest+32<<10 }

// compacted returns one line that says the same as the whole log. Of the seals
// it has only those given.
func (b *ledger) compacted(seals map[seal]bool) string {
	fresh, numbers, like := newLedger(), map[int]int{0: 0}, 0
	carry := func(old, base int) int {
		if _, done := numbers[old]; !done {
			numbers[old] = fresh.number(b.listing(old), base)
		}
		return numbers[old]
	}
	all := change{Twins: map[string]*twin{}, Packs: map[string]int{}, Standing: b.standing, ACLs: b.acls, Seals: sealBytes(seals)}
	for _, release := range slices.Backward(b.history()) {
		stored := b.releases[release.Number]
		if stored.Record = carry(stored.Record, like); stored.Record != 0 {
			like = stored.Record
		}
		if stored.Files = carry(stored.Files, like); stored.Arrived != 0 {
			stored.Arrived = carry(b.releases[release.Number].arrival(), like)
		}
		all.Releases = append(all.Releases, stored)
	}
	for name, described := range b.twins {
		described.Holds = carry(described.Holds, like)
		all.Twins[name] = &described
	}
	for name, files := range b.packs {
		all.Packs[name] = carry(files, 0)
	}
	return fresh.add(all)
}

func sealBytes(seals map[seal]bool) []byte {
	var text []byte
	for one := range seals {
		text = binary.LittleEndian.AppendUint64(text, uint64(one))
	}
	return text
}
