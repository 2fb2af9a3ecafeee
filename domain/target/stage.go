package target

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"path"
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
	return compare(expect(tree, s.place), s.files, s.place).Only(Modified, Deleted)
}

// Stage turns the copy that the survey made into the artifact, with one stream
// of what the host lacks. The survey hashed the copy, and this hashes the rest.
func (l *Locked) Stage(ctx context.Context, cargo *Cargo) (Staged, error) {
	if err := l.refuseClash(cargo.Artifact); err != nil {
		return Staged{}, err
	}
	plan, plain := diff(cargo.Artifact, l.live), plainMode(cargo.Artifact)
	wanted := payload{root: l.stageRoot(), sends: plan.sends, lists: plan.lists(cargo.Artifact, l.Place, l.live.owned)}
	rootMode := ""
	if mode := l.rootMode(cargo.modes); mode != searchable(plain) && l.Place.File == "" {
		rootMode = octal(mode)
	}
	reply, sent, err := l.send(ctx, cargo, wanted, call("remove", plan.removals...), call("give", l.newOwner()),
		call("complete_stage", strconv.Itoa(l.NextNumber()), blanket(plain), rootMode))
	if err != nil {
		return Staged{}, err
	}
	if l.staged, err = l.live.after(string(wanted.lists["declared"]) + reply.text("hashes")); err != nil {
		return Staged{}, err
	}
	if wrong := compare(expect(cargo.Artifact, l.Place), l.staged, l.Place); len(wrong) > 0 {
		return Staged{}, fault.New(fault.DeployUploadFailed, "the staged files do not match the artifact: %s", wrong).
			Hint("The live files were not touched.")
	}
	return l.describeStage(reply, sent), nil
}

// stageRoot is where the paths of listings start, within the work folder.
func (l *Locked) stageRoot() string {
	if l.Place.File != "" {
		return "new/"
	}
	return "new/" + l.Place.name() + "/"
}

// newOwner is the claimed owner, or else that of what is live, or else that of
// the folder that will hold it.
func (l *Locked) newOwner() string {
	return cmp.Or(l.claim.Owner, ownerOf(l.stat), ownerOf(l.records.text("holder-stat")))
}

// StageDir is where Upload puts a file that is to be unpacked.
func (l *Locked) StageDir() string { return path.Join(l.workDir, "new", l.Place.name()) }

// Upload puts the artifact's one file, with a prefix before its name, into the
// empty stage. It returns the bytes sent.
func (l *Locked) Upload(ctx context.Context, cargo *Cargo, prefix string) (int64, error) {
	_, sent, err := l.send(ctx, cargo, payload{root: l.stageRoot(), prefix: prefix, sends: everything(cargo.Artifact).sends}, ":")
	return sent, err
}

// AcceptStage takes what a command has made of an upload as the new tree.
func (l *Locked) AcceptStage(ctx context.Context, upload string, sent int64, modes Modes) (Staged, error) {
	reply, err := l.ask(ctx, call("remove", upload), call("give", l.newOwner()),
		call("dress", octal(l.rootMode(Modes{})), modes.Folders, modes.Files),
		call("show_stage", strconv.Itoa(l.NextNumber())), l.Place.showVersion(`"$root"`))
	if err != nil {
		return Staged{}, err
	}
	staged, err := l.readStage(reply, sent)
	if err == nil && staged.Empty {
		err = fault.New(fault.DeployBadArtifact, "extract_command left no files in its folder").
			Hint("It must unpack {artifact} into the folder that it runs in, which is {targetDir}.")
	}
	return staged, err
}

// send uploads a payload, between one call and some others.
func (l *Locked) send(ctx context.Context, cargo *Cargo, wanted payload, first string, then ...string) (answer, int64, error) {
	if wanted.compression = byGzip; l.records.has("has-zstd") {
		wanted.compression = byZstd
	}
	packed, err := cargo.pack(ctx, wanted)
	if err != nil {
		return nil, 0, err
	}
	request := steps(append([]string{first, call("receive", strconv.FormatInt(packed.Size(), 10), wanted.compression)}, then...)...)
	reply, err := l.talk.upload(ctx, request, packed)
	if err != nil && !errors.Is(err, context.Canceled) {
		return nil, 0, fault.New(fault.DeployUploadFailed, "%s", err).Hint("The live files were not touched.")
	}
	l.Warnings = append(l.Warnings, reply["warning"]...)
	return reply, packed.Size(), err
}

func (l *Locked) readStage(reply answer, sent int64) (Staged, error) {
	var err error
	l.staged, err = parseListing(reply.text("staged"))
	return l.describeStage(reply, sent), err
}

func (l *Locked) describeStage(reply answer, sent int64) Staged {
	return Staged{
		Counts: count(l.live, l.staged), BytesSent: sent, VersionText: reply.text("version"),
		Removed: compare(l.live, l.staged, l.Place).Only(Deleted), Empty: len(l.staged.items) == 0, files: l.staged, place: l.Place,
	}
}

// rootMode keeps the mode of the target folder itself, which is the site's
// choice and not the artifact's.
func (l *Locked) rootMode(modes Modes) fs.FileMode {
	if !l.Exists() {
		return modes.apply(usualFolder, true)
	}
	return modes.apply(modeOf(l.stat)|0o700, true)
}

// refuseClash turns down an artifact that has a file where a preserved path
// needs a folder above it.
func (l *Locked) refuseClash(shipped *artifact.Artifact) error {
	for owned := range l.live.owned {
		for above := path.Dir(owned); above != "."; above = path.Dir(above) {
			if entry, found := shipped.Find(above); found && entry.Kind != artifact.Folder {
				return fault.New(fault.DeployBadArtifact, "%s is preserved, but in the artifact %s is not a folder", owned, above).
					Hint("Move it on the server, or take it out of the component's preserve.")
			}
		}
	}
	return nil
}

// StageKept makes a kept release the stage, having checked that its files are
// as they were when it was put away.
func (l *Locked) StageKept(ctx context.Context, kept Release) (Staged, error) {
	number := strconv.Itoa(kept.Number)
	reply, err := l.ask(ctx, call("show_kept", number))
	if err != nil {
		return Staged{}, err
	}
	staged, err := l.readStage(reply, 0)
	if err != nil {
		return staged, err
	}
	recorded, err := parseListing(reply.text("record-" + number))
	if err != nil {
		return staged, damaged(l.Place, err)
	}
	switch edits := compare(recorded, l.staged, l.Place); {
	case len(edits) == 0:
	case kept.EditedAs == l.staged.digest():
		l.Warnings = append(l.Warnings, "release "+number+" returns with the edits that it had on the server: "+edits.String())
	default:
		return staged, fault.New(fault.DeployUnverified, "the kept files of release %s have changed since: %s", number, edits).
			Hint("Choose another release with --to, or deploy that version again.")
	}
	return staged, nil
}
