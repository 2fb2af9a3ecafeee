//go:build unix

package filelock

import (
	"context"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"homeboy/ports"
)

// Folder locks a folder, or fails with fs.ErrNotExist. The lock is on the
// folder itself, so it leaves nothing and works where nothing can be written.
func Folder(ctx context.Context, path string, mode Mode) (unlock func(), err error) {
	return acquire(ctx, flock.New(path, flock.SetFlag(os.O_RDONLY)), waiter{
		path: path, queue: filepath.Join(path, ".lock"+queueSuffix), mode: mode, patience: ports.StoreWait,
	})
}
