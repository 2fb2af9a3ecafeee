package deploy

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/artifact"
	"homeboy/domain/fault"
	"homeboy/domain/target"
	"homeboy/domain/unified"
	"homeboy/ports"
)

// origin says where in a checkout the shipped files come from.
type origin struct {
	tracked map[string]bool
	// folders holds the candidates, from the one that has most of the shipped files.
	folders []string
}

// findOrigin compares the shipped paths with those that git tracks. A build may
// ship the checkout itself, one folder of it such as src, or a mix.
func (r *run) findOrigin(ctx context.Context, j *job, shipped []string) origin {
	found := origin{tracked: map[string]bool{}}
	var tracked []string
	if j.source.dirErr == nil {
		tracked, _ = r.GitFiles.Tracked(ctx, j.source.dir) // outside git, paths are taken as they are
	}
	isShipped, votes := map[string]bool{}, map[string]int{".": 0}
	for _, name := range shipped {
		isShipped[name] = true
	}
	for _, name := range tracked {
		found.tracked[name] = true
		for folder, rest, more := ".", name, true; more; {
			if isShipped[rest] {
				votes[folder]++
			}
			var top string
			top, rest, more = strings.Cut(rest, "/")
			folder = path.Join(folder, top)
		}
	}
	found.folders = slices.SortedFunc(maps.Keys(votes), func(a, b string) int {
		if votes[a] != votes[b] {
			return votes[b] - votes[a]
		}
		return len(a) - len(b)
	})
	return found
}

// of returns the checkout's path for a shipped one.
func (o origin) of(name string) string {
	for _, folder := range o.folders {
		if candidate := path.Join(folder, name); o.tracked[candidate] {
			return candidate
		}
	}
	return path.Join(o.folders[0], name)
}

// showEdit compares a live file with what was deployed. The server keeps only
// the hash of that, so the content is sought on this machine.
func (r *run) showEdit(ctx context.Context, of *editedTarget, edit *Edit, live []byte) {
	var deployed []byte
	if edit.Change != target.Added {
		var exact bool
		if deployed, exact = r.deployedContent(ctx, of, edit.Path); !exact {
			edit.Note = "the deployed content is not on this machine, so this compares with the checkout"
		}
	}
	edit.Diff = unified.Diff("deployed/"+edit.Path, "live/"+edit.Path, string(deployed), string(live))
}

func (r *run) deployedContent(ctx context.Context, of *editedTarget, name string) (content []byte, exact bool) {
	if of.source.dirErr != nil {
		return nil, false
	}
	dir, local := of.source.dir, of.origin.of(name)
	// Each place is only a candidate, which the hash accepts or not.
	current, _ := r.Files.ReadFile(filepath.Join(dir, local), target.MaxFetch)
	if of.record.Holds(name, current) {
		return current, true
	}
	if live, _ := of.state.Live(); live.Commit != "" {
		if committed, _ := r.GitFiles.FileAt(ctx, dir, live.Commit, local); of.record.Holds(name, committed) {
			return committed, true
		}
	}
	if cargo := r.sources.load(ctx, of.source, of.cargoKey()).cargo; cargo != nil {
		if built, _ := cargo.Inside().Text(name, target.MaxFetch); of.record.Holds(name, []byte(built)) {
			return []byte(built), true
		}
	}
	return current, false
}

// requireClean makes sure that git can show, and undo, whatever a pull writes.
func (r *run) requireClean(ctx context.Context, checkout *source) error {
	if checkout.dirErr != nil {
		return checkout.dirErr
	}
	switch status, err := r.Git.Status(ctx, checkout.dir); {
	case errors.Is(err, ports.ErrNotRepository):
		return fault.Invalid("pull", "--pull needs a git repository, and %s is not in one", checkout.dir).Hint("See the edits with --diff.")
	case err != nil:
		return err
	case status.Dirty():
		return fault.Invalid("pull", "--pull needs a clean working tree, and %s has uncommitted changes", checkout.dir).
			Hint("Commit or stash them first.")
	}
	return nil
}

func (r *run) pullEdit(of *editedTarget, edit *Edit, live []byte) error {
	local := of.origin.of(edit.Path)
	if edit.Note = r.obstacle(of, local); edit.Note != "" {
		return nil
	}
	if edit.Change == target.Added && of.origin.tracked[local] {
		edit.Note = "not pulled: the checkout has its own " + local + ", which was not shipped"
		return nil
	}
	file := artifact.Resolve(of.source.dir, filepath.FromSlash(local))
	if current, err := r.Files.ReadFile(file, target.MaxFetch); err == nil && !of.record.Holds(edit.Path, current) && string(current) != string(live) {
		edit.Note = "the checkout differed from what was deployed, so git diff also shows those changes undone"
	}
	if err := r.Files.WriteFile(file, live, 0o644); err != nil {
		return fault.IO("write "+file, err)
	}
	edit.PulledTo = file
	return nil
}

// obstacle says why a path that the server named must not be written here.
func (r *run) obstacle(of *editedTarget, local string) string {
	if !filepath.IsLocal(local) || slices.ContainsFunc(strings.Split(local, "/"), func(part string) bool { return strings.EqualFold(part, ".git") }) {
		return "not pulled: the path lies outside the checkout's own files"
	}
	for step := local; step != "."; step = path.Dir(step) {
		switch info, err := r.Files.Lstat(filepath.Join(of.source.dir, step)); {
		case err != nil:
		case info.Mode().Type() == fs.ModeSymlink || info.IsDir() == (step == local):
			return "not pulled: " + step + " is in the way in the checkout"
		case step == local && !of.origin.tracked[local]:
			return "not pulled: git ignores " + local + ", so overwriting it could not be undone"
		}
	}
	return ""
}
