package checks

import (
	"cmp"
	"context"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"homeboy/domain/fault"
	"homeboy/domain/shell"
)

// chooseLintFiles sets the glob, and reports whether there is anything to lint.
func (r *run) chooseLintFiles(ctx context.Context, options LintOptions) (anything bool, err error) {
	if !options.ChangedOnly && cmp.Or(options.ChangedSince, options.File, options.Glob) == "" {
		err := r.chooseLintScope()
		return err == nil, err
	}
	glob := options.Glob
	if options.ChangedOnly || options.ChangedSince != "" {
		files, err := r.changedLintFiles(ctx, options)
		if err != nil {
			return false, err
		}
		if len(files) == 0 {
			r.hint("No changed files to lint.")
			return false, nil
		}
		switch list := r.globOf(files); {
		case len(list) <= maxVariableBytes:
			glob = list
		case options.Fix:
			return false, fault.Invalid("fix", "the names of the %d changed files are over the limit of %d KiB", len(files), maxVariableBytes>>10).
				Hint("Narrow them with --glob, or fix all files.")
		default:
			r.hint("The %d changed files are too many to name to a script, so unchanged ones were linted too.", len(files))
		}
	}
	r.set("HOMEBOY_LINT_GLOB", glob)
	return true, nil
}

func (r *run) chooseLintScope() error {
	files, all, err := r.narrowToScope(func(string) bool { return true })
	if len(files) == 0 {
		return err
	}
	glob := r.globOf(files)
	if len(glob) > maxVariableBytes {
		glob = r.globOf(r.byFolder(files, all))
	}
	r.passScope("HOMEBOY_LINT_GLOB", glob)
	return nil
}

// changedLintFiles keeps to the scope. A glob narrows them further.
func (r *run) changedLintFiles(ctx context.Context, options LintOptions) (files []string, err error) {
	if !doublestar.ValidatePattern(options.Glob) {
		return nil, fault.Invalid("glob", "%q is not a valid glob", options.Glob).Hint("Check that its brackets are closed.")
	}
	if options.ChangedOnly {
		files, err = r.Changed.Uncommitted(ctx, r.dir)
	} else {
		files, err = r.Changed.Since(ctx, r.dir, options.ChangedSince)
	}
	files = r.inScope(r.Changed.Existing(r.dir, files))
	root := filepath.ToSlash(r.dir)
	if glob := strings.TrimPrefix(options.Glob, "./"); glob != "" {
		files = slices.DeleteFunc(files, func(file string) bool {
			return !doublestar.MatchUnvalidated(glob, file) && !doublestar.MatchUnvalidated(glob, path.Join(root, file))
		})
	}
	return files, err
}

// globOf names files by their absolute paths.
func (r *run) globOf(files []string) string {
	paths := make([]string, len(files))
	for i, file := range files {
		paths[i] = path.Join(filepath.ToSlash(r.dir), file)
	}
	return shell.Braces(paths)
}
