package release

import (
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"net/url"
	"path/filepath"
	"time"

	"homeboy/domain/fault"
)

const (
	journalFormat  = 1
	maxJournalSize = 256 << 20
	// lockPatience outlasts a process that is just ending.
	lockPatience = 300 * time.Millisecond
)

// journal is all that it takes to finish a release. It is written before the
// first step and after each, in the git folder, and removed after the last.
type journal struct {
	Format   int    `json:"format"`
	Previous string `json:"previous_version"`
	Version  string `json:"version"`
	Bump     string `json:"bump"`
	// Automatic is true if the commits chose the bump.
	Automatic bool   `json:"automatic,omitempty"`
	Tag       string `json:"tag"`
	Notes     string `json:"notes"`
	Branch    string `json:"branch"`
	// Base is HEAD before the release, and Commit the release commit once it is made.
	Base        string `json:"base"`
	Commit      string `json:"commit,omitempty"`
	SkipPublish bool   `json:"skip_publish,omitempty"`
	// GitOnly marks the recovery of a version that was put in the files by other means.
	GitOnly bool `json:"git_only,omitempty"`

	Rewrites []rewrite `json:"rewrites,omitempty"`
	// Files go into the release commit, and Made are what other steps left in the
	// tree. Staged were in the index at the start. All are relative to the git root.
	Files  []string `json:"files,omitempty"`
	Made   []string `json:"made,omitempty"`
	Staged []string `json:"staged,omitempty"`
	// Bumped is the data of the version step.
	Bumped versionData `json:"bumped"`

	// Done holds the ids of the finished steps, and Hooks the finished commands by event.
	Done      []string                `json:"done,omitempty"`
	Hooks     map[string][]hookResult `json:"hooks,omitempty"`
	Artifacts []artifact              `json:"artifacts,omitempty"`
	// Packed holds the artifacts' files, so that their loss is noticed.
	Packed []string `json:"packed,omitempty"`
	// Public is set before the first step that others can see.
	Public bool `json:"public,omitempty"`
	// Undone marks a release that was taken back, except for files of its hooks or its build.
	Undone bool `json:"undone,omitempty"`
}

// rewrite is a file that the version step changes.
type rewrite struct {
	// File is relative to the git root, so that the checkout may move.
	File    string `json:"file"`
	Created bool   `json:"created,omitempty"`
	Before  []byte `json:"before"`
	After   []byte `json:"after"`
}

func journalPath(gitDir, componentID string) string {
	return filepath.Join(gitDir, "homeboy", "release-"+url.QueryEscape(componentID)+".json")
}

// lock keeps other releases of the component away. The system frees it if the process dies.
func (r *release) lock(ctx context.Context) (unlock func(), err error) {
	if r.request.DryRun {
		return func() {}, nil
	}
	patient, cancel := context.WithTimeout(ctx, lockPatience)
	defer cancel()
	unlock, err = r.Files.Lock(patient, r.journalPath)
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, fault.Invalid("release", "another release of %q is running", r.component.ID).Hint("Wait for it to end.")
	}
	return unlock, err
}

func (r *release) readJournal() (left journal, found bool, err error) {
	content, err := r.Files.ReadFile(r.journalPath, maxJournalSize)
	if errors.Is(err, fs.ErrNotExist) {
		return left, false, nil
	} else if err != nil {
		return left, false, fault.IO("read the release journal", err)
	}
	err = json.Unmarshal(content, &left)
	switch {
	case left.Format > journalFormat:
		return left, false, fault.Invalid("release", "the release journal %s has format %d, and this Homeboy reads up to %d", r.journalPath, left.Format, journalFormat).
			Hint("Finish the release with the newer Homeboy that started it.")
	case err != nil || left.Format < 1 || left.Version == "":
		return left, false, fault.Invalid("release", "the release journal %s is damaged", r.journalPath).
			Hint("Delete it. Then `%s` commits, tags and pushes the version in the files, but publishes nothing.", r.recoverCommand())
	}
	return left, true, nil
}

func (r *release) saveJournal() error {
	r.journal.Format = journalFormat
	content, err := json.Marshal(r.journal)
	if err == nil {
		err = r.Files.WriteFile(r.journalPath, content, 0o600)
	}
	if err != nil {
		return fault.IO("write the release journal", err)
	}
	return nil
}

func (r *release) removeJournal() {
	if err := r.Files.RemoveAll(r.journalPath); err != nil {
		r.warn("could not remove the release journal: %v", err)
	}
}
