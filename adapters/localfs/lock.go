package localfs

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"homeboy/adapters/internal/filelock"
)

// Lock waits its turn for the lock of path. The system frees it if the process dies.
func (f *Files) Lock(ctx context.Context, path string) (unlock func(), err error) {
	if err := os.MkdirAll(f.lockDir, 0o700); err != nil {
		return nil, err
	}
	unlock, err = filelock.Patiently(ctx, filepath.Join(f.lockDir, fmt.Sprintf("%x.lock", sha256.Sum256([]byte(canonical(path))))))
	if err != nil {
		return nil, fmt.Errorf("lock %s: %w", path, err)
	}
	return unlock, nil
}

// canonical gives every spelling of a path one name, before and after it exists.
func canonical(path string) string {
	if target, err := followLinks(filepath.Clean(path)); err == nil {
		path = target
	}
	return resolveExisting(path)
}

// resolveExisting resolves the links in as much of a path as exists.
func resolveExisting(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(resolveExisting(parent), filepath.Base(path))
	}
	return path
}
