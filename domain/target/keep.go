package target

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A kept release is its listing. Each of its files is in a pack, which is a tar
// archive in the vault, or else in both the twin and the live tree. So a switch
// in either direction keeps it whole, and no edit of a live file can reach it.

// keptFile is one content at one path.
type keptFile struct {
	name, content string
	kind          kind
}

func keptAs(name string, is item) keptFile { return keptFile{name, is.content, is.kind} }

// need is the files of a release that must outlast what comes next.
type need struct {
	release int
	files   listing
}

// source is a tree from which files can be copied.
type source struct {
	root  string
	files listing
}

// needs lists the kept releases of the place. Pinned ones come first, so that
// the packs which stay for good hold nothing else.
func (l *Locked) needs() []need {
	var pinned, others []need
	for _, release := range slices.Backward(l.History) {
		one := need{release.Number, l.book.listing(l.book.releases[release.Number].Files)}
		switch {
		case !release.Kept || release.File != l.Place.File:
		case release.Pinned:
			pinned = append(pinned, one)
		default:
			others = append(others, one)
		}
	}
	return append(pinned, others...)
}

// packed says which pack holds each file. It can leave out the packs that are
// mostly of no more use, so that the rest is packed again and they can go.
func (l *Locked) packed(wornToo bool) map[keptFile]string {
	where, packs := map[keptFile]string{}, maps.Clone(l.book.packs)
	maps.Copy(packs, l.newPacks)
	for name, number := range packs {
		files := l.book.listing(number)
		if wornToo || l.newPacks[name] != 0 || 4*len(l.inUse(l.book, files)) >= len(files) {
			for path, is := range files {
				where[keptAs(path, is)] = name
			}
		}
	}
	return where
}

// pack returns the calls that save each needed file which is at risk and which
// one of the sources has, and the listings of the packs that they make.
func (l *Locked) pack(needs []need, atRisk func(name string, is item) bool, sources ...source) (calls []string, packs map[string]int) {
	packed, packs := l.packed(false), map[string]int{}
	for _, one := range needs {
		names := make([][]string, len(sources))
		for name, is := range one.files {
			if !is.hasContent() || !atRisk(name, is) || packed[keptAs(name, is)] != "" {
				continue
			}
			if at := slices.IndexFunc(sources, func(from source) bool { return from.files[name].sameContent(is) }); at >= 0 {
				names[at], packed[keptAs(name, is)] = append(names[at], name), "now"
			}
		}
		for at, from := range sources {
			slices.Sort(names[at])
			for _, batch := range batches(names[at]) {
				files, archive := listing{}, fmt.Sprintf("%d-%s.tar", one.release, newToken()[:8])
				for _, name := range batch {
					files[name] = item{kind: one.files[name].kind, content: one.files[name].content}
				}
				packs[archive] = l.book.number(files, 0)
				calls = append(calls, call("pack", append([]string{archive, from.root}, dotted(batch)...)...))
			}
		}
	}
	return calls, packs
}

// mustPack is for packs without which the deploy must not go on.
func (l *Locked) mustPack(calls []string, packs map[string]int) string {
	if len(calls) == 0 {
		return ""
	}
	return strings.Join(calls, " && ") + " || " + block(l.removePacks(packs), call("give_up", "cannot keep the files of earlier releases in "+l.Place.stateDir()))
}

func (l *Locked) removePacks(packs map[string]int) string {
	if len(packs) == 0 {
		return ""
	}
	return call("rm", append([]string{"-f"}, eachOf(sorted(packs), l.slot)...)...)
}

// inUse returns the files of a pack that some release needs.
func (l *Locked) inUse(book *ledger, pack listing) map[keptFile]bool {
	used := map[keptFile]bool{}
	live, _ := book.history().Live(l.Place.File)
	for _, release := range book.releases {
		for name, is := range pack {
			// What a live release shipped under volatile may be deleted at any time.
			mayVanish := release.Files == 0 && (release.File != l.Place.File || release.Number == live.Number && l.rules.judge(name).volatile != "")
			if book.listing(release.Files)[name].sameContent(is) || (mayVanish && book.listing(release.Record)[name].sameContent(is)) {
				used[keptAs(name, is)] = true
			}
		}
	}
	return used
}

// sparePacks names those that hold nothing which is needed and is not in a fuller one.
func (l *Locked) sparePacks(book *ledger) []string {
	used, share := map[string]map[keptFile]bool{}, map[string]float64{}
	for name, number := range book.packs {
		used[name] = l.inUse(book, book.listing(number))
		share[name] = float64(len(used[name])) / float64(len(book.listing(number)))
	}
	names := sorted(book.packs)
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(share[b], share[a]) })
	covered := map[keptFile]bool{}
	return slices.DeleteFunc(names, func(name string) bool {
		before := len(covered)
		maps.Copy(covered, used[name])
		return len(covered) > before
	})
}

// lostPacks notes the packs that someone has deleted, which gives up the
// releases that they are named for.
func (s *State) lostPacks() change {
	lost := change{Packs: map[string]int{}}
	for name := range s.book.packs {
		if slices.Contains(s.entries, name) {
			continue
		}
		lost.Packs[name] = 0
		prefix, _, _ := strings.Cut(name, "-")
		if number, err := strconv.Atoi(prefix); err == nil && s.book.releases[number].Files != 0 {
			release := s.book.releases[number]
			release.Files, release.Record = 0, 0
			lost.Releases = append(lost.Releases, release)
		}
	}
	return lost
}
