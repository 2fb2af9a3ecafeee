package target

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strconv"

	"homeboy/domain/artifact"
	"homeboy/domain/fault"
)

// Staged describes a complete new tree, or file, that is ready to go live.
type Staged struct {
	Counts    Counts
	BytesSent int64
	// Empty is true if it has no files or links at all.
	Empty bool
	// Removed lists the live files that it lacks.
	Removed Differences
	// VersionText is the content of its version file, if a command made it.
	VersionText string

	files listing
	place Place
}

// Lacks lists the files of a tree that are missing or different here. A nil tree has none.
func (s Staged) Lacks(tree *artifact.Artifact) Differences {
	if tree == nil {
		return nil
	}
	return compare(listingOf(tree).shipped(s.place.matcher()), s.files).Only(Modified, Deleted)
}

// Stage turns the twin into the artifact, with one stream of what the host lacks.
func (l *Locked) Stage(ctx context.Context, cargo *Cargo) (Staged, error) {
	want := l.placed(listingOf(cargo.Artifact), l.rootMode(cargo.modes))
	if err := errors.Join(l.refuseClash(want), l.refuseNoVersion(want)); err != nil {
		return Staged{}, err
	}
	sent, err := l.restage(ctx, l.planner(want, false), cargo)
	if err != nil {
		return Staged{}, err
	}
	l.warnOfLostOwner()
	return l.describeStage(sent), nil
}

// StageKept makes a kept release the stage, with each file checked against its hash.
func (l *Locked) StageKept(ctx context.Context, kept Release) (Staged, error) {
	stored, number := l.book.releases[kept.Number], strconv.Itoa(kept.Number)
	files := l.book.listing(stored.Files)
	if owner := files[l.Place.top()].owner; owner != "" && l.claim.Owner == "" {
		l.owner = owner
	}
	rootMode := files["."].mode
	if l.Exists() {
		rootMode = l.rootMode(Modes{})
	}
	want := l.placed(files, rootMode)
	if err := l.refuseClash(want); err != nil {
		return Staged{}, err
	}
	if missing := l.dropUnavailable(want); len(missing) > 0 || stored.Files == 0 {
		return Staged{}, fault.New(fault.DeployUnverified, "the kept files of release %s have changed since: %s", number, missing).
			Hint("Choose another release with --to, or deploy that version again.")
	}
	if edits := compare(l.book.listing(stored.Record).shipped(l.rules), files.shipped(l.rules)); len(edits) > 0 {
		l.warn("release %s returns with the edits that it had on the server: %s", number, edits)
	}
	// The way back may use the room that is held for it.
	l.talk.tell("may_spend=yes")
	if _, err := l.restage(ctx, l.planner(want, true), nil); err != nil {
		return Staged{}, err
	}
	return l.describeStage(0), nil
}

// placed fits a release to the live tree. The release's own copy of a preserved
// path is used only while the server has none.
func (l *Locked) placed(files listing, rootMode fs.FileMode) listing {
	want := files.only(func(name string, _ item) bool { return !within(l.live.owned, name) })
	if l.Place.File == "" {
		want["."] = item{kind: folder, mode: rootMode}
		want.addParents(files)
	}
	return want
}

// rootMode keeps the mode of the target folder itself, which is the site's
// choice and not the artifact's.
func (l *Locked) rootMode(modes Modes) fs.FileMode {
	if !l.Exists() {
		return modes.apply(usualFolder, true) &^ setgid
	}
	return modes.apply(l.live.entries["."].mode|0o700, true) &^ setgid
}

// dropUnavailable returns the wanted files that the server no longer has.
// Volatile ones are done without.
func (l *Locked) dropUnavailable(want listing) (missing Differences) {
	packed, sources := l.packed(true), l.sources()
	for _, name := range sorted(want) {
		is := want[name]
		switch {
		case !is.hasContent() || packed[keptAs(name, is)] != "":
		case slices.ContainsFunc(sources, func(from source) bool { return from.files[name].sameContent(is) }):
		case l.rules.judge(name).volatile != "":
			delete(want, name)
			l.warn("the release shipped volatile files that were not kept, and returns without them")
		default:
			missing = append(missing, Difference{name, Modified})
		}
	}
	return missing
}

// sources lists the live tree and then each twin.
func (l *Locked) sources() []source {
	sources := []source{{l.live.root, l.liveFiles()}}
	for _, name := range sorted(l.seen.twins) {
		sources = append(sources, source{l.seen.twins[name].root, l.seen.twins[name].listing("")})
	}
	return sources
}

func (l *Locked) planner(want listing, asIs bool) planner {
	return planner{
		want: want, live: l.live, me: l.me, owner: l.owner, setgid: l.seen.holder.setgid,
		acls: l.book.acls && l.host.aclTools, touched: l.touched(), asIs: asIs,
	}
}

func (l *Locked) describeStage(sent int64) Staged {
	live, staged := l.liveFiles(), l.staged.shipped(l.rules)
	return Staged{
		Counts: count(live, staged), BytesSent: sent, Removed: compare(live, staged).Only(Deleted),
		Empty: staged.isEmpty(), files: staged, place: l.Place,
	}
}

// warnOfLostOwner is for a user who takes over files that cannot be given back.
func (l *Locked) warnOfLostOwner() {
	if l.me.controls(l.owner) && l.me.canGive(l.owner) != "" {
		return
	}
	lost := l.Vacant()
	for name, is := range l.staged {
		found := l.live.entries[name]
		lost = lost || (found.owner == l.owner && found.hasContent() && !found.sameContent(is))
	}
	if lost {
		l.warnOfOwner(l.owner + ": only root may")
	}
}

// refuseClash turns down a release that has a file where a preserved path
// needs a folder above it.
func (l *Locked) refuseClash(want listing) error {
	for _, above := range sorted(foldersAbove(l.live.owned)) {
		if want[above].hasContent() {
			return fault.New(fault.DeployBadArtifact, "%s holds preserved files, but in the release it is not a folder", path.Join(l.Place.Dir, above)).
				Hint("Move them on the server, or take them out of the component's preserve.")
		}
	}
	return nil
}

// refuseNoVersion catches an archive that is nested too deep, or is another component's.
func (l *Locked) refuseNoVersion(want listing) error {
	name, isLive := l.Place.versionIn(l.liveFiles())
	_, ships := l.Place.versionIn(want)
	nested := path.Join(l.Place.name(), path.Base(l.Place.VersionFile))
	switch {
	case ships || l.Place.File != "":
		return nil
	case !isLive && want[nested].hasContent() && !l.live.entries[nested].hasContent():
		return fault.New(fault.DeployBadArtifact, "the artifact has its version file at %s, one folder too deep", nested).Hint(untouched).
			Hint("A top folder is dropped only if nothing lies beside it. If this is meant, write that path in version_targets.")
	case !isLive:
		return nil
	}
	return fault.New(fault.DeployBadArtifact, "the artifact lacks %s, which is live and holds the version", name).Hint(untouched).
		Hint("Check that the build puts it at the top. If it should no longer ship, change version_targets or delete it on the server.")
}

// sendsOf marks the entries of an artifact that are named.
func sendsOf(cargo *Cargo, names map[string]bool) []bool {
	sends := make([]bool, len(cargo.Entries))
	for i, entry := range cargo.Entries {
		sends[i] = names == nil || names[entry.Path]
	}
	return sends
}

// send uploads a payload between two requests. Long ones go by themselves.
func (l *Locked) send(ctx context.Context, cargo *Cargo, wanted payload, before, after string) (answer, int64, error) {
	if wanted.compression = byGzip; l.host.zstd {
		wanted.compression = byZstd
	}
	packed, err := cargo.pack(ctx, wanted)
	if err == nil && len(before) >= longRequest {
		_, err = l.ask(ctx, before)
		before = ""
	}
	if err != nil {
		return nil, 0, err
	}
	request, later := steps(before, call("receive", strconv.FormatInt(packed.Size(), 10), wanted.compression)), after
	if len(after) < longRequest {
		request, later = steps(request, after), ""
	}
	reply, err := l.talk.upload(ctx, request, packed)
	if l.hear(reply); err == nil && later != "" {
		reply, err = l.ask(ctx, later)
	}
	if err != nil && !errors.Is(err, context.Canceled) && !fault.Is(err, fault.DeployUploadFailed) {
		return nil, 0, advise(fault.New(fault.DeployUploadFailed, "%s", err).Hint(untouched))
	}
	return reply, packed.Size(), err
}

// keepAlso adds to the packs that count once the switch has happened.
func (l *Locked) keepAlso(packs map[string]int) {
	if l.newPacks == nil {
		l.newPacks = map[string]int{}
	}
	maps.Copy(l.newPacks, packs)
}
