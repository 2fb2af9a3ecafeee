package build

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"homeboy/domain/component"
	"homeboy/domain/fspath"
)

// RemoveDependencies deletes the cleanup_paths of a component's extensions, such
// as node_modules. It never reaches outside the component's folder.
func (b *Builder) RemoveDependencies(ctx context.Context, of component.Component) error {
	recipe, err := b.recipe(ctx, of)
	if err != nil {
		return err
	}
	var problems []error
	for _, ext := range recipe.linked {
		for _, name := range ext.Build.CleanupPaths {
			if err := b.removeInside(recipe.dir, name); err != nil {
				problems = append(problems, fmt.Errorf("%s: %w", name, err))
			}
		}
	}
	return errors.Join(problems...)
}

func (b *Builder) removeInside(dir, name string) error {
	outside := errors.New("it is not inside the component's folder")
	if name = filepath.Clean(name); !filepath.IsLocal(name) || name == "." {
		return outside
	}
	root, err := b.Files.RealPath(dir)
	if err != nil {
		return err
	}
	parent, err := b.Files.RealPath(filepath.Join(root, filepath.Dir(name)))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	if !fspath.Holds(root, parent) {
		return outside
	}
	return b.Files.RemoveAll(filepath.Join(parent, filepath.Base(name)))
}
