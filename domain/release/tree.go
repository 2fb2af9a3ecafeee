package release

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// except gives the paths that are not among others.
func except(paths, others []string) []string {
	known := make(map[string]bool, len(others))
	for _, other := range others {
		known[other] = true
	}
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return known[path] })
}

// among gives the paths that are also among others.
func among(paths, others []string) []string { return except(paths, except(paths, others)) }

// gitName names a file as git's status does: from the root, with links resolved.
func (r *release) gitName(path string) string {
	name, _ := filepath.Rel(r.root, r.realPath(path)) // both are absolute
	return filepath.ToSlash(name)
}

// realPath resolves the links in as much of a path as exists.
func (r *release) realPath(path string) string {
	if resolved, err := r.Files.RealPath(path); err == nil {
		return resolved
	}
	if folder := filepath.Dir(path); folder != path {
		return filepath.Join(r.realPath(folder), filepath.Base(path))
	}
	return path
}

func (r *release) pathOf(gitName string) string {
	return filepath.Join(r.root, filepath.FromSlash(gitName))
}

// stamps describes each uncommitted file of the repository well enough to see it being written.
func (r *release) stamps(ctx context.Context) (map[string]string, error) {
	status, err := r.Git.Status(ctx, r.root)
	stamps := map[string]string{}
	for _, name := range status.Uncommitted() {
		stamps[name] = "absent"
		if info, err := r.Files.Lstat(r.pathOf(name)); err == nil {
			stamps[name] = fmt.Sprint(info.ModTime().UnixNano(), info.Size(), info.Mode())
		}
	}
	return stamps, err
}

// watch adds to a list the files that work changes or makes. That keeps
// whatever else is uncommitted out of the release.
func (r *release) watch(ctx context.Context, list *[]string, work func() error) error {
	before, err := r.stamps(ctx)
	if err != nil {
		return err
	}
	failure := work()
	after, err := r.stamps(context.WithoutCancel(ctx))
	for name, stamp := range after {
		if before[name] != stamp {
			*list = append(*list, name)
		}
	}
	*list = slices.Compact(slices.Sorted(slices.Values(*list)))
	return cmp.Or(failure, err)
}

func firstFew(names []string) string {
	const shown = 10
	if len(names) > shown {
		names = append(names[:shown:shown], fmt.Sprintf("%d more", len(names)-shown))
	}
	return strings.Join(names, ", ")
}
