package target

import (
	"context"
	"errors"
	"path"
	"strconv"
	"strings"

	"homeboy/domain/artifact"
	"homeboy/domain/fault"
)

// Modes holds chmod modes that are applied over the artifact's own. An empty
// one changes nothing.
type Modes struct {
	Folders, Files string
}

// Staged describes a complete new tree, or file, that is ready to go live.
type Staged struct {
	Counts    Counts
	BytesSent int64
	// Empty is true if it has no files or links at all.
	Empty bool
	// Removed lists the live files that it lacks.
	Removed Differences
	// VersionText is the content of its version file, or empty.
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

// Stage builds the artifact beside the target, from the files that the host has
// and one stream of those that it lacks, and checks every hash there.
func (l *Locked) Stage(ctx context.Context, cargo *Cargo, modes Modes) (Staged, error) {
	prefix := "new/"
	if l.Place.File == "" {
		prefix += l.Place.name() + "/"
	}
	if err := l.refuseClash(cargo.Artifact); err != nil {
		return Staged{}, err
	}
	plan := cargo.plan(prefix, l.live)
	reply, sent, err := l.send(ctx, cargo, plan, call("reuse", octal(cargo.usualMode(plan))), l.completeStage(modes))
	if err != nil {
		return Staged{}, err
	}
	staged, err := l.readStage(reply, sent)
	if err != nil {
		return staged, err
	}
	if wrong := compare(expect(cargo.Artifact, l.Place), l.staged, l.Place); len(wrong) > 0 {
		return staged, fault.New(fault.DeployUploadFailed, "the staged files do not match the artifact: %s", wrong).
			Hint("The live files were not touched. If something was writing to them meanwhile, deploy again.")
	}
	return staged, nil
}

// StageDir is where Upload puts a file that is to be unpacked.
func (l *Locked) StageDir() string { return path.Join(l.workDir, "new", l.Place.name()) }

// Upload puts the artifact's one file, with a prefix before its name, into the
// empty stage. It returns the bytes sent.
func (l *Locked) Upload(ctx context.Context, cargo *Cargo, prefix string) (int64, error) {
	_, sent, err := l.send(ctx, cargo, cargo.plan("new/"+l.Place.name()+"/"+prefix, listing{}))
	return sent, err
}

// AcceptStage takes what a command has made of an upload as the new tree.
func (l *Locked) AcceptStage(ctx context.Context, upload string, sent int64, modes Modes) (Staged, error) {
	reply, err := l.ask(ctx, call("drop_upload", upload), l.completeStage(modes))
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

func (l *Locked) send(ctx context.Context, cargo *Cargo, plan packing, then ...string) (answer, int64, error) {
	packed, err := cargo.pack(ctx, plan)
	if err != nil {
		return nil, 0, err
	}
	request := steps(append([]string{call("receive", strconv.FormatInt(packed.size, 10))}, then...)...)
	reply, err := l.talk.upload(ctx, request, packed.content())
	if err != nil && !errors.Is(err, context.Canceled) {
		return nil, 0, fault.New(fault.DeployUploadFailed, "%s", err).Hint("The live files were not touched.")
	}
	l.Warnings = append(l.Warnings, reply["warning"]...)
	return reply, packed.size, err
}

func (l *Locked) completeStage(modes Modes) string {
	versionFolder := `"$work/new/$name"`
	if l.Place.File != "" {
		versionFolder = `"$work/new"`
	}
	return steps(
		call("dress", l.claim.Owner, l.rootMode(), modes.Folders, modes.Files),
		call("show_stage", strconv.Itoa(l.NextNumber())),
		l.Place.showVersion(versionFolder),
	)
}

func (l *Locked) readStage(reply answer, sent int64) (Staged, error) {
	var err error
	l.staged, err = parseListing(reply.text("staged"))
	return Staged{
		Counts: count(l.live, l.staged), BytesSent: sent, VersionText: reply.text("version"),
		Removed: compare(l.live, l.staged, l.Place).Only(Deleted), Empty: len(l.staged.items) == 0, files: l.staged, place: l.Place,
	}, err
}

// rootMode keeps the mode of the target folder itself, which is the site's
// choice and not the artifact's.
func (l *Locked) rootMode() string {
	if len(l.stat) < len("drwxr-xr-x") {
		return "755"
	}
	letters := strings.NewReplacer("-", "", "s", "xs", "S", "s", "t", "x", "T", "")
	return "u=rwx,g=" + letters.Replace(l.stat[4:7]) + ",o=" + letters.Replace(l.stat[7:10])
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
