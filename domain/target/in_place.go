package target

import (
	"context"
	"path"
	"slices"
	"strconv"
)

// UploadTo puts the artifact's one file into a fresh private folder under a
// staging path, which goes when the lock does. It returns the file's path there.
func (l *Locked) UploadTo(ctx context.Context, cargo *Cargo, stagingPath string) (uploaded string, sent int64, err error) {
	name, folder := cargo.Entries[0].Path, path.Join(stagingPath, "homeboy-"+newToken())
	_, sent, err = l.send(ctx, cargo, payload{root: l.stageRoot(), sends: everything(cargo.Artifact).sends}, ":", call("hand_upload", name, folder))
	return path.Join(folder, name), sent, err
}

// Guard keeps a copy of what is live, before a command changes it in place.
// AcceptLive follows, whatever the command did, and then Publish or Undo. If
// the client is lost before either, the server puts the copy back.
func (l *Locked) Guard(ctx context.Context, handover Handover) error {
	var err error
	if l.unpublished, err = l.handOver(handover); err != nil {
		return err
	}
	_, err = l.ask(ctx, call("guard", strconv.Itoa(l.outgoing.Number)))
	return err
}

// AcceptLive takes what a command has left as the new release, with the paths
// that the server owns put back. With nil modes, owners and modes stay as they are.
func (l *Locked) AcceptLive(ctx context.Context, modes *Modes) (Staged, error) {
	calls := []string{"return_owned || fail 'cannot put the preserved paths back'"}
	if modes != nil {
		calls = append(calls, call("dress_live", l.newOwner(), modes.Folders, modes.Files))
	}
	calls = append(calls, call("show_installed", strconv.Itoa(l.incoming.Number)), l.Place.showLiveVersion())
	reply, err := l.ask(context.WithoutCancel(ctx), calls...)
	if err != nil {
		return Staged{}, err
	}
	return l.readStage(reply, 0)
}

// Publish records an install in place, after which a lost client no longer undoes it.
func (l *Locked) Publish(ctx context.Context) error {
	_, err := l.ask(context.WithoutCancel(ctx), append(l.takeUnpublished(), "finish")...)
	return err
}

func (l *Locked) takeUnpublished() []string {
	calls := slices.Clip(l.unpublished)
	l.unpublished = nil
	return calls
}
