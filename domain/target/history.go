package target

import (
	"slices"
	"time"
)

// Outcome says how a release ended.
type Outcome string

// The outcomes of a release.
const (
	// Deployed went live and passed its proof.
	Deployed Outcome = "deployed"
	// Adopted was on the server before Homeboy's first deploy there.
	Adopted Outcome = "adopted"
	// Failed went live, failed its proof and was taken back.
	Failed Outcome = "failed"
	// Interrupted went live, but its client was gone before the proof ended.
	Interrupted Outcome = "interrupted"
	// Running is live, and its deploy is still proving it. It is never stored.
	Running Outcome = "running"
	// RolledBack was left for an earlier release.
	RolledBack Outcome = "rolled_back"
)

// rememberedReleases is how many records outlast their files.
const rememberedReleases = 100

// Release is the record of one deploy.
type Release struct {
	Number int `json:"number"`
	// Turn rises each time a release goes live, so the highest is the live one.
	Turn      int    `json:"turn"`
	Component string `json:"component"`
	// File is set if the release is one file of the target.
	File    string    `json:"file,omitempty"`
	Version string    `json:"version,omitempty"`
	Commit  string    `json:"commit,omitempty"`
	Who     string    `json:"who"`
	When    time.Time `json:"when"`
	Outcome Outcome   `json:"outcome"`
	// Origin says where its files came from, and Digest identifies them as they
	// arrived. Older records have neither.
	Origin string `json:"origin,omitempty"`
	Digest string `json:"digest,omitempty"`
	// Replaced is the release that was live when it was deployed, or zero.
	Replaced int `json:"replaced,omitempty"`
	// Pinned releases hold files that exist nowhere else, and are never pruned.
	Pinned bool `json:"pinned,omitempty"`
	// Unsettled means that commands may have changed files since the listing.
	Unsettled bool `json:"unsettled,omitempty"`
	// EditedAs is the digest of the files when they were put away, if they had
	// been edited by then.
	EditedAs string `json:"edited_as,omitempty"`
	// EditedVersion is the version that the files had then, if that was another.
	EditedVersion string `json:"edited_version,omitempty"`
	// DBBackup is the dump that was made before it went live, on Who's machine.
	DBBackup string `json:"db_backup,omitempty"`
	// Kept is true if the server holds the files for a rollback.
	Kept bool `json:"-"`
}

func (r Release) good() bool { return r.Outcome == Deployed || r.Outcome == Adopted }

// Proven reports whether the release is good, and its record is final.
func (r Release) Proven() bool { return r.good() && !r.Unsettled }

// Repeats reports whether a kept release would bring back the files that another arrived with.
func (r Release) Repeats(other Release) bool {
	return r.Digest != "" && r.Digest == other.Digest && r.EditedAs == "" && (!other.Kept || other.EditedAs == "")
}

// History lists a target's releases, oldest first.
type History []Release

// Live returns the release that is live as the whole target, or as one file.
func (h History) Live(file string) (Release, bool) {
	var live Release
	for _, release := range h {
		if release.File == file && release.Outcome != Failed && release.Turn > live.Turn {
			live = release
		}
	}
	return live, live.Turn > 0 && !live.Kept
}

// Find returns the release with a number.
func (h History) Find(number int) (Release, bool) {
	if at := slices.IndexFunc(h, func(release Release) bool { return release.Number == number }); at >= 0 {
		return h[at], true
	}
	return Release{}, false
}

// wayBack orders releases from the newest, but for the one that the live one
// replaced. That comes first, since any between them were passed over on purpose.
func (h History) wayBack(live Release) History {
	ordered := slices.Clone(h)
	slices.Reverse(ordered)
	if at := slices.IndexFunc(ordered, func(release Release) bool { return release.Number == live.Replaced }); at > 0 {
		return slices.Concat(ordered[at:at+1], ordered[:at], ordered[at+1:])
	}
	return ordered
}

// copiesLast is the way back, with each release at the end that only repeats a
// good one: the live one, or a kept one that comes before it.
func (h History) copiesLast(live Release) History {
	var distinct, copies History
	for _, release := range h.wayBack(live) {
		repeats := func(other Release) bool {
			return other.good() && other.File == release.File && (other.Kept || other.Number == live.Number) && release.Repeats(other)
		}
		if release.Kept && (repeats(live) || slices.ContainsFunc(distinct, repeats)) {
			copies = append(copies, release)
		} else {
			distinct = append(distinct, release)
		}
	}
	return append(distinct, copies...)
}

// Previous returns the release that the live one replaced, if that is good and
// kept, and else the newest such one that is older than the live one. One with
// the same files as the live one is the last resort.
func (h History) Previous(file string) (Release, bool) {
	live, known := h.Live(file)
	earlier := slices.DeleteFunc(h.wayBack(live), func(release Release) bool {
		return release.File != file || !release.Kept || !release.good() || known && release.Number >= live.Number
	})
	if len(earlier) == 0 {
		return Release{}, false
	}
	differs := slices.IndexFunc(earlier, func(release Release) bool { return !known || !release.Repeats(live) })
	return earlier[max(differs, 0)], true
}

func (h History) nextNumber() int {
	if len(h) == 0 {
		return 1
	}
	return h[len(h)-1].Number + 1
}

func (h History) nextTurn() int {
	last := 0
	for _, release := range h {
		last = max(last, release.Turn)
	}
	return last + 1
}

// surplus returns the releases whose files can go, and those whose records can
// too. The newest keep good releases stay, and as many that were rolled back or
// interrupted. Copies go before any release that differs.
func (h History) surplus(file string, keep int) (pruned, forgotten []int) {
	live, _ := h.Live(file)
	room := map[bool]int{true: keep, false: keep}
	seen := 0
	for _, release := range h.copiesLast(live) {
		if release.File != file || release.Number == live.Number || (release.Pinned && release.Kept) {
			continue
		}
		switch seen++; {
		case release.Kept && release.Outcome != Failed && room[release.good()] > 0:
			room[release.good()]--
		case seen > rememberedReleases && !release.Kept:
			forgotten = append(forgotten, release.Number)
		default:
			pruned = append(pruned, release.Number)
		}
	}
	return pruned, forgotten
}
