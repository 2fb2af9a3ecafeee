package installer

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/fault"
)

const editsNamed = 5

// localFiles is what an installed extension holds beyond what was fetched.
type localFiles struct {
	// edits are the user's: files changed, deleted or added.
	edits []string
	// kept is what setup made or git ignores, which an update carries over.
	kept []string
	// unknown is true if nothing tells edits from the rest.
	unknown bool
}

func (l localFiles) refusal(id string) error {
	named := strings.Join(l.edits[:min(len(l.edits), editsNamed)], ", ")
	if len(l.edits) > editsNamed {
		named += " and more"
	}
	return fault.Invalid("force", "extension %q has local edits: %s", id, named).With(fault.Details{"id": id, "files": l.edits}).
		Hint("With --force the update replaces them, and keeps the earlier folder under backups/extension/.")
}

func (s Service) localFiles(ctx context.Context, dir string, recorded *receipt, got fetched) (local localFiles, err error) {
	if recorded == nil {
		return s.localWithoutReceipt(ctx, dir, got)
	}
	now, err := s.survey(dir, *recorded)
	if err != nil {
		return local, err
	}
	ignored, err := s.ignored(ctx, now.extra, got)
	if err != nil {
		return local, err
	}
	for name, recorded := range recorded.Files {
		if now.files[name] != recorded {
			local.edits = append(local.edits, name)
		}
	}
	for _, name := range now.extra {
		if under(name, recorded.Made) || slices.Contains(ignored, name) || isLitter(name) {
			local.kept = append(local.kept, name)
		} else {
			local.edits = append(local.edits, name)
		}
	}
	slices.Sort(local.edits)
	return local, nil
}

// isLitter knows what appears just by running or looking at an extension.
func isLitter(name string) bool {
	return slices.Contains([]string{"__pycache__", ".DS_Store", "Thumbs.db"}, filepath.Base(name))
}

// localWithoutReceipt serves what an older Homeboy installed: a clone, which git
// can judge, or one folder of it, which nothing can.
func (s Service) localWithoutReceipt(ctx context.Context, dir string, got fetched) (local localFiles, err error) {
	local.unknown = true
	if s.exists(filepath.Join(dir, ".git")) {
		if local.edits, err = s.Git.Departures(ctx, dir); err != nil {
			return local, err
		}
	}
	now, err := s.survey(dir, got.receipt)
	if err == nil {
		local.kept, err = s.ignored(ctx, now.extra, got)
	}
	return local, err
}

func (s Service) ignored(ctx context.Context, names []string, got fetched) ([]string, error) {
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return s.displaced(name, got) })
	if len(names) == 0 || got.receipt.Bundled != "" {
		return nil, nil
	}
	return s.Git.IgnoredAmong(ctx, got.Dir, names)
}

// displaced reports whether the new release has something at a path, or a file or link above it.
func (s Service) displaced(name string, got fetched) bool {
	for file := range got.receipt.Files {
		if strings.HasPrefix(name, file+"/") {
			return true
		}
	}
	return s.exists(filepath.Join(got.Dir, name))
}

// carryOver copies, since the earlier folder must stay whole until the update has succeeded.
func (s Service) carryOver(dir string, kept []string, got fetched) error {
	for _, name := range kept {
		if s.displaced(name, got) {
			continue
		}
		if err := s.Trees.CopyTree(filepath.Join(dir, name), filepath.Join(got.Dir, name)); err != nil {
			return fault.IO("carry over "+name, err)
		}
		got.receipt.Made = append(got.receipt.Made, name)
	}
	return s.writeReceipt(got.Dir, got.receipt)
}
